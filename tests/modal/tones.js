// Measures of a held tone, for the tests and the benchmark of the bow.
import { modalPitch } from 'ringdown';
import { assertAbove, assertBelow } from '../support/assert.js';
import { power } from '../support/distance.js';
import { published } from '../support/manual.js';
import { cents, energy, hann, peak, render, spectrumAt } from '../support/signals.js';
import { dsp, RATE } from './support.js';

export const between = (samples, from, to) =>
  samples.subarray(Math.round(from * RATE), Math.round(to * RATE));

const WINDOW = hann(new Float64Array(0.2 * RATE).fill(1));

/** The RMS level in the 0.2 s from `time`. */
export function levelDb(samples, time) {
  const part = between(samples, time, time + 0.2);
  let sum = 0;
  for (let n = 0; n < part.length; n++) sum += WINDOW[n] * part[n] ** 2;
  return 10 * Math.log10((2 * sum) / WINDOW.length);
}

/** The strongest partial, by the largest bin of a long frame and then by the turn of its phase. */
export function strongestFrequency(samples) {
  const [size, lag] = [16384, 4096];
  const [first, second] = [0, lag].map((at) => hann(samples.subarray(at, at + size)));
  const powers = power(samples, size / 2, size, size);
  const near = (powers.indexOf(Math.max(...powers)) * RATE) / size;
  const [a, b] = [first, second].map((part) => spectrumAt(part, near, RATE));
  const turns =
    (Math.atan2(b.im, b.re) - Math.atan2(a.im, a.re)) / (2 * Math.PI) - (near * lag) / RATE;
  return near + ((turns - Math.round(turns)) * RATE) / lag;
}

/**
 * Of a tone of 3 s: when it comes within 3 dB of its last level, how far its level moves in the
 * last second, and how far its strongest partial lies from the nearest mode that rings for 50 ms.
 */
function toneOf(channels, modes) {
  const samples = channels.reduce((a, b) => (energy(a) > energy(b) ? a : b));
  const levels = Array.from({ length: 29 }, (_, i) => levelDb(samples, i / 10));
  const late = levels.slice(20);
  const frequency = strongestFrequency(between(samples, 2.5, 3));
  const ringing = modes.filter(({ t60 }) => t60 > 0.05);
  return {
    speaks: (levels.findIndex((level) => level > late.at(-1) - 3) + 1) / 10,
    wobbleDb: Math.max(...late) - Math.min(...late),
    levelDb: late.at(-1),
    peak: Math.max(...channels.map(peak)),
    frequency,
    cents: Math.min(...ringing.map((mode) => Math.abs(cents(frequency, mode.frequency)))),
  };
}

/** Bows a modal model on the bank. */
export function bankTone(model, stroke) {
  const bank = dsp.createModal({ sampleRate: RATE, model });
  bank.bow(stroke);
  const channels = render(bank, 3 * RATE);
  bank.dispose();
  return toneOf(channels, model.modes);
}

/** Bows a zone at its own note and velocity, or a modal model at its pitch. */
export function noteTone(model, zone) {
  const played = zone ? { ...model, zones: [zone] } : model;
  const note = zone?.note ?? 69 + 12 * Math.log2(modalPitch(model) / 440);
  const keys = dsp.createInstrument({ sampleRate: RATE, model: played, voices: 1 });
  keys.noteOn({ note, velocity: zone?.velocity ?? 1, articulation: 'bow' });
  const channels = render(keys, 3 * RATE, { channels: zone?.residues.length ?? 1 });
  keys.dispose();
  const modesOf = ({ frequencies, t60s }) =>
    Array.from(frequencies, (frequency, i) => ({ frequency, t60: t60s[i] }));
  return toneOf(channels, zone ? modesOf(zone) : model.modes);
}

/** Holds a tone to what the manual says of every preset. */
export function assertSteady(tone, label) {
  const [seconds] = published('exciters', 'speaks within # s');
  const [wobbleDb] = published('exciters', 'holds its level within # dB');
  const [offset] = published('exciters', 'within # cents of a mode');
  assertBelow(tone.speaks, seconds + 0.01, `${label}: seconds to speak`);
  assertBelow(tone.wobbleDb, wobbleDb, `${label}: dB of wobble`);
  assertBelow(tone.cents, offset, `${label}: cents from a mode`);
  assertAbove(tone.levelDb, -65, `${label}: dB`);
  assertBelow(tone.peak, 0.5, `${label}: the peak`);
}

/** How far the strongest partial of a bowed key lies from a harmonic of that key, in cents. */
function centsOffKey(model, note, force) {
  const options = { model, channels: 1, voices: 1, equalTemperament: true };
  const keys = dsp.createInstrument({ sampleRate: RATE, ...options });
  keys.noteOn({ note, force, articulation: 'bow' });
  const frequency = strongestFrequency(between(render(keys, 2 * RATE)[0], 1.5, 2));
  keys.dispose();
  const pitch = 440 * 2 ** ((note - 69) / 12);
  return cents(frequency, pitch * Math.max(1, Math.round(frequency / pitch)));
}

export const assertOnKey = (model, note, force) =>
  assertBelow(
    Math.abs(centsOffKey(model, note, force)),
    published('exciters', 'within # cents of a harmonic of its key')[0],
    `${model.name}, key ${note}: cents`,
  );
