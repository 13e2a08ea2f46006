// A moving string's loop is blended between designs, and must still be in tune.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { cents, energy, errorDb, render, seeded } from '../support/signals.js';
import { design } from './fidelity.js';
import {
  decibels,
  dsp,
  during,
  modelOf,
  partialNear,
  perform,
  pluckOnce,
  RATE,
} from './measure.js';

/** The largest gap in cents between the fundamental and `pitchAt(seconds)`, each over 6 periods or 5 ms. */
function worstCents(samples, pitchAt) {
  const phases = new Float64Array(samples.length);
  for (let n = 1; n < phases.length; n++) {
    phases[n] = phases[n - 1] + (2 * Math.PI * pitchAt(n / RATE)) / RATE;
  }
  const span = 2 * Math.PI * Math.max(6, Math.ceil(0.005 * pitchAt(0)));
  // The window runs on the asked phase, so that it leaves out the other partials at any pitch.
  function leadFrom(start) {
    let [re, im] = [0, 0];
    for (let n = phases.findIndex((phase) => phase >= start); phases[n] < start + span; n++) {
      const weight =
        Math.sin((Math.PI * (phases[n] - start)) / span) ** 4 * (phases[n] - phases[n - 1]);
      re += weight * samples[n] * Math.cos(phases[n]);
      im -= weight * samples[n] * Math.sin(phases[n]);
    }
    return Math.atan2(im, re);
  }
  const gaps = [];
  for (let start = phases[0.1 * RATE]; start + 1.5 * span < phases.at(-1); start += span / 2) {
    const gained = leadFrom(start + span / 2) - leadFrom(start);
    gaps.push(1200 * Math.log2(1 + Math.asin(Math.sin(gained)) / (span / 2)));
  }
  assert.ok(gaps.length > 3);
  return Math.max(...gaps.map(Math.abs));
}

/**
 * The swing starts with the block after the pluck. A loop's length sets the mean pitch of the last
 * pass round it, so the swing is heard half a pass early.
 */
function vibratoCents({ frequency, ...options }) {
  const { vibrato, vibratoRate = 5.5 } = options;
  const output = pluckOnce({ t60: 8, ...options }, 0.1 + 1.2 / vibratoRate + 9 / frequency, {
    frequency,
  });
  const swing = (time) =>
    2 ** ((vibrato * Math.sin(2 * Math.PI * vibratoRate * (time - 128 / RATE))) / 12);
  const periods = options.oddHarmonics ? 0.25 : 0.5;
  return worstCents(
    output,
    (time) => frequency * swing(time + periods / (frequency * swing(time))),
  );
}

test('vibrato keeps to the pitch asked for, on every key of a guitar', (t) => {
  const keys = Array.from({ length: 48 }, (_, i) => 82.4 * 2 ** (i / 12));
  const worst = Math.max(...keys.map((frequency) => vibratoCents({ frequency, vibrato: 0.3 })));
  t.diagnostic(`${worst.toFixed(2)} cent`);
  assertBelow(worst, ...published('performance', 'stays within # cent of the pitch'));
});

test('a slow, wide one stays within 1 cent, from E2 to E7, on stiff and dull strings', (t) => {
  const random = seeded(20);
  let worst = 0;
  for (let i = 0; i < 40; i++) {
    const options = {
      frequency: 82.4 * 2 ** (5 * random()),
      vibrato: 2 * random(),
      vibratoRate: 0.7,
      stiffness: 0.5 * random(),
      brightness: 2 * random() - 1,
      oddHarmonics: i % 3 === 0,
    };
    const gap = vibratoCents(options);
    assertBelow(gap, 1, JSON.stringify(options));
    worst = Math.max(worst, gap);
  }
  t.diagnostic(`${worst.toFixed(2)} cent`);
});

test('vibrato keeps the t60, also beside the shortest loop with dispersion and at the top of the range', () => {
  for (const frequency of [110, 1500, (0.97 * RATE) / 7, RATE / 4]) {
    const level = (vibrato) => {
      const output = perform({ t60: 2, vibrato, vibratoRate: 1 }, 1.1, (strings) =>
        strings.pluck({ frequency }),
      );
      const [low, high] = [1 - 12 / frequency, 1 + 12.1 / frequency];
      return partialNear(during(output, low, high), frequency, frequency).amplitude;
    };
    assertClose(decibels(level(0.1) / level(0)), 0, 0.3, `${frequency} Hz`);
  }
});

test('a string loses nothing as it crosses the length at which its loop gains a dispersion filter', () => {
  for (const sampleRate of [8000, 44100, 96000]) {
    for (const oddHarmonics of [false, true]) {
      const frequency = sampleRate / (oddHarmonics ? 14 : 7);
      // The first partial alone, which no reading between samples can scatter.
      const note = { frequency, t60: 8, damping: 0, oddHarmonics, pluck: { levelsDb: [-20] } };
      const lateDb = (options) => {
        const output = pluckOnce({ model: modelOf(note), sampleRate, ...options }, 1, {});
        return 10 * Math.log10(energy(during(output, 0.7, 1, sampleRate)));
      };
      for (const stiffness of [0, 1]) {
        for (const vibrato of [0.05, 1]) {
          const label = JSON.stringify({ sampleRate, oddHarmonics, stiffness, vibrato });
          assertClose(lateDb({ stiffness, vibrato }), lateDb({ stiffness }), 1, label);
        }
      }
    }
  }
});

test('measured partials keep their own pitch and decay while the pitch moves', () => {
  const partials = [
    { number: 2, frequency: 441, t60: 1 },
    { number: 5, frequency: 1098, t60: 0.7 },
  ];
  const model = modelOf({ frequency: 220, t60: 2, loop: { frequency: 220.2, t60: 5 }, partials });
  // The least vibrato keeps the pitch on its way after the bend.
  const output = perform({ model, vibrato: 1e-5 }, 0.8, (strings) => {
    strings.pluck({});
    strings.bend({ semitones: 1, duration: 0.05 });
  });
  const ratio = 2 ** (1 / 12);
  for (const { frequency, t60 } of [model.notes[0], ...partials]) {
    const heard = partialNear(during(output, 0.2, 0.6), ratio * frequency, 220);
    assertClose(cents(heard.frequency, ratio * frequency), 0, 0.2, `${frequency} Hz`);
    assertClose(heard.t60 / t60, 1, 0.05, `${frequency} Hz`);
  }
});

test('vibrato reaches its full depth on a fitted table', () => {
  const recording = pluckOnce({ t60: 8, brightness: -1 }, 1, { frequency: 220 });
  const { model } = design.fitString(recording, { sampleRate: RATE });
  const output = pluckOnce({ model, vibrato: 0.5, vibratoRate: 0.5 }, 0.6, {});
  const crest = 220 * 2 ** (0.5 / 12);
  assertClose(cents(partialNear(during(output, 0.44, 0.56), crest, 220).frequency, crest), 0, 1);
});

test('between its designs, the stiffest string is within 0.25 cent', () => {
  for (const frequency of [55, 220, 880, 3000]) {
    for (const tuning of [-0.25, 0.1, 7.25]) {
      // The least vibrato keeps the pitch on its way.
      const output = pluckOnce({ t60: 8, stiffness: 1, tuning, vibrato: 1e-5 }, 0.7, { frequency });
      const asked = frequency * 2 ** (tuning / 12);
      assertClose(
        cents(partialNear(during(output, 0.1, 1), asked, asked).frequency, asked),
        0,
        0.25,
      );
    }
  }
});

test('a control that is moved during vibrato is not undone by the kept loops', () => {
  const strings = dsp.createString({ sampleRate: RATE, t60: 4, vibrato: 0.02, vibratoRate: 10 });
  strings.pluck({ frequency: 440 });
  render(strings, RATE / 4);
  strings.decay.value = 0.25;
  const [output] = render(strings, RATE);
  assertClose(partialNear(during(output, 0.4, 1), 440, 440).t60, 1, 0.02);
});

test('the widest and fastest vibrato does not depend on how time is sliced', () => {
  const outputs = [9600, 100, 1].map((size) => {
    const strings = dsp.createString({ sampleRate: RATE, vibrato: 2, vibratoRate: 20 });
    for (const frequency of [16, 82, 700, 11900]) strings.pluck({ frequency });
    const output = new Float32Array(9600);
    for (let n = 0; n < output.length; n += size)
      strings.process([], [output.subarray(n, n + size)]);
    return output;
  });
  for (const output of outputs) assert.equal(errorDb(output, outputs[0]), -Infinity);
});
