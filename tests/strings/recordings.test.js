// Calibrates real notes, and measures recording and resynthesis in one way.

import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { assertAbout, publishedRow } from '../support/manual.js';
import { cents, hann } from '../support/signals.js';
import { pluckOnce } from './measure.js';

const design = await loadDesigner();
const SECONDS = 3;
const NOTES = [
  ['guitar-nylon-E2', 82.41, 'Nylon guitar E2'],
  ['guitar-nylon-G3', 196, 'Nylon guitar G3'],
  ['guitar-nylon-E4', 329.63, 'Nylon guitar E4'],
  ['harp-C5', 523.25, 'Harp C5'],
  ['piano-C3', 130.81, 'Upright piano C3'],
];

/** The complex amplitude at `frequency`, smoothed over 8 periods of the note, twice a period. */
function trackOf(samples, frequency, pitch, sampleRate) {
  const hop = Math.round(sampleRate / pitch / 2);
  const sums = {
    re: new Float64Array(samples.length / hop),
    im: new Float64Array(samples.length / hop),
  };
  const angle = (2 * Math.PI * frequency) / sampleRate;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let n = 0, re = 1, im = 0; n < hop * sums.re.length; n++) {
    sums.re[Math.floor(n / hop)] += samples[n] * re;
    sums.im[Math.floor(n / hop)] += samples[n] * im;
    const next = re * cos + im * sin;
    im = im * cos - re * sin;
    re = next;
  }
  const window = hann(Array(16).fill(1));
  const smooth = (x) =>
    x.slice(16).map((_, m) => window.reduce((sum, w, i) => sum + w * x[m + i], 0));
  return { re: smooth(sums.re), im: smooth(sums.im), step: hop / sampleRate };
}

/** The spectral peak of the first second, and a line through the level until it has fallen 30 dB. */
function measure(samples, near, pitch, sampleRate) {
  const { re, im, step } = trackOf(samples, near, pitch, sampleRate);
  const [x, y] = [re, im].map((part) => hann(part.subarray(0, Math.round(1 / step))));
  let peak = { height: 0, offset: 0 };
  for (const stride of [0.4, 0.02]) {
    const centre = peak.offset;
    for (let i = -20; i <= 20; i++) {
      const offset = centre + i * stride;
      let [a, b] = [0, 0];
      for (let m = 0; m < x.length; m++) {
        const angle = 2 * Math.PI * offset * m * step;
        a += x[m] * Math.cos(angle) + y[m] * Math.sin(angle);
        b += y[m] * Math.cos(angle) - x[m] * Math.sin(angle);
      }
      if (Math.hypot(a, b) > peak.height) peak = { height: Math.hypot(a, b), offset };
    }
  }
  const levels = re.map((_, m) => 20 * Math.log10(Math.hypot(re[m], im[m])));
  const top = Math.max(...levels);
  const line = levels.slice(
    levels.indexOf(top),
    levels.findLastIndex((level) => level > top - 30),
  );
  const moment = line.reduce((sum, level, m) => sum + level * (m - (line.length - 1) / 2), 0);
  const slope = (12 * moment) / (line.length ** 3 - line.length) / step;
  return { frequency: near + peak.offset, height: peak.height, t60: -60 / slope };
}

for (const [name, pitch, row] of NOTES) {
  test(`${name}: the eight strongest partials keep their pitch and decay`, needsData, (t) => {
    const { channels, sampleRate } = readRecording(`plucked/${name}.wav`);
    const { model, onset, partials } = design.fitString(channels[0], { sampleRate });
    assertClose(cents(model.notes[0].frequency, pitch), 0, 20);
    const recorded = channels[0].subarray(onset, onset + SECONDS * sampleRate);
    const played = pluckOnce({ model, sampleRate }, SECONDS);
    const pairs = partials
      .slice(0, 16)
      .map(({ frequency }) => measure(recorded, frequency, pitch, sampleRate))
      .sort((a, b) => b.height - a.height)
      .slice(0, 8)
      .map((wanted) => [wanted, measure(played, wanted.frequency, pitch, sampleRate)]);
    const worst = Math.max(...pairs.map(([a, b]) => Math.abs(cents(b.frequency, a.frequency))));
    const errors = pairs.map(([a, b]) => Math.abs(b.t60 / a.t60 - 1)).sort((a, b) => a - b);
    const median = (errors[3] + errors[4]) / 2;
    t.diagnostic(
      `${worst.toFixed(1)} cents at worst, median t60 error ${(100 * median).toFixed(1)} %`,
    );
    const [largestCents, medianPercent] = publishedRow('strings', 'Median t60 error', row);
    assertAbout(worst, largestCents, 'the largest error in cents', 0.1);
    assertAbout(100 * median, medianPercent, 'the median t60 error in %', 0.1);
  });
}
