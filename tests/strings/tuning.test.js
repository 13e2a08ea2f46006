import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { cents, hann, peak, spectrumAt } from '../support/signals.js';
import {
  decibels,
  during,
  levelsOf,
  modelOf,
  partialNear,
  pluckOnce,
  RATE,
  stiffPartial,
} from './measure.js';

const RATES = [44100, 48000, 96000];
const [CENTS, T60_PERCENT] = published('strings', 'is within # cent and its t60 within # %');
const pitchOf = (key) => 440 * 2 ** ((key - 69) / 12);

function assertInTune(options, frequency, sounding = frequency) {
  const { sampleRate, t60 } = options;
  const output = pluckOnce({ voices: 1, ...options }, Math.max(30 / sounding, 0.05), { frequency });
  const heard = partialNear(
    during(output, 5 / sounding, 9, sampleRate),
    sounding,
    sounding,
    sampleRate,
  );
  const label = `${frequency} Hz with ${JSON.stringify(options)}`;
  assertClose(cents(heard.frequency, sounding), 0, CENTS, `cents of ${label}`);
  assertClose(heard.t60 / t60, 1, T60_PERCENT / 100, `t60 of ${label}`);
}

test('every key from A0 to C8 has its pitch and its t60, at three rates', () => {
  for (const sampleRate of RATES) {
    for (let key = 21; key <= 108; key++) assertInTune({ sampleRate, t60: 3 }, pitchOf(key));
  }
});

test('damping, dispersion and the sign of the loop leave pitch and t60 alone', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const options = fc.record({
    sampleRate: fc.constantFrom(...RATES),
    t60: between(1, 20),
    brightness: between(-2, 2),
    stiffness: between(0, 1),
    oddHarmonics: fc.boolean(),
  });
  const keys = fc.integer({ min: 2100, max: 10800 });
  fc.assert(
    fc.property(options, keys, (given, key) => assertInTune(given, pitchOf(key / 100))),
    { seed: 5, numRuns: 150 },
  );
});

test('tuning transposes in semitones, and t60 may be short', () => {
  assertInTune({ sampleRate: 48000, t60: 0.1, tuning: 7 }, 440, 440 * 2 ** (7 / 12));
});

test('decay multiplies t60, and a pluck may have its own', () => {
  const output = pluckOnce({ t60: 9, decay: 0.5 }, 0.3, { frequency: 330, t60: 2 });
  assertClose(partialNear(during(output, 0.02, 1), 330, 330).t60, 1, 0.01);
});

function assertStiff(frequency, inharmonicity, count, sampleRate = RATE) {
  const [tolerance] = published('strings', 'holds partials within # cent');
  const note = { frequency, t60: 8, damping: 0.05, inharmonicity, position: 0.013 };
  const played = pluckOnce({ model: modelOf(note), sampleRate }, 0.1 + 40 / frequency);
  const output = during(played, 0.1, 9, sampleRate);
  for (let n = 2; n <= count; n++) {
    const place = stiffPartial(frequency, inharmonicity, n);
    const heard = partialNear(output, place, frequency, sampleRate).frequency;
    const label = `partial ${n} of ${frequency} Hz with B = ${inharmonicity}`;
    assertClose(cents(heard, place), 0, tolerance, label);
  }
}

test('partials follow the law of a stiff string', () => {
  assertStiff(82, 2e-5, 20);
  assertStiff(131, 1.5e-4, 12);
  assertStiff(523, 6e-4, 7);
});

test('they follow it as far as the manual says, up to its highest note', () => {
  const [reach] = published('strings', 'about partial # / B^(1/3)');
  const [highest] = published('strings', 'for notes up to # Hz');
  for (const sampleRate of RATES) {
    for (const frequency of [highest / 4, highest]) {
      for (const inharmonicity of [1e-5, 5e-5, 3e-4, 2e-3, 1e-2]) {
        assertStiff(frequency, inharmonicity, reach / Math.cbrt(inharmonicity), sampleRate);
      }
    }
  }
});

test('stiffness stretches the partials', () => {
  const output = pluckOnce({ stiffness: 0.5 }, 0.3, { frequency: 220 });
  const place = stiffPartial(220, 0.001, 4);
  assertClose(cents(partialNear(during(output, 0.03, 1), place, 220).frequency, place), 0, 1);
});

test('decay grows with frequency as the model says, at any rate, and less when bright', () => {
  const note = { frequency: 200, t60: 5, damping: 2, corner: 3000 };
  const added = (f) => (2 * (f / 1000) ** 2) / (1 + (f / 3000) ** 2);
  for (const [sampleRate, brightness] of [
    [44100, 0],
    [96000, 0],
    [48000, 1],
  ]) {
    const output = pluckOnce({ model: modelOf(note), sampleRate, brightness }, 0.3);
    const { t60 } = partialNear(during(output, 0.03, 1, sampleRate), 1600, 200, sampleRate);
    const decay = Math.log(1000) / 5 + (added(1600) - added(200)) / 4 ** brightness;
    assertClose((t60 * decay) / Math.log(1000), 1, 0.03);
  }
});

test("damping gives way at the published share of the fundamental's loss", () => {
  const [percent] = published('strings', "more than # % of the fundamental's loss");
  const model = modelOf({ frequency: 200, t60: 5, damping: 1000, corner: 1e5 });
  const { t60 } = partialNear(during(pluckOnce({ model }, 0.3), 0.03, 1), 400, 200);
  // The loop filter's part of the loss is four times as large an octave up.
  assertClose((100 * (5 / t60 - 1)) / 3, percent, 4);
});

test('a negative loop gain leaves the odd harmonics of the pitch asked for', () => {
  const levels = levelsOf(pluckOnce({ oddHarmonics: true }, 0.2, { frequency: 220 }), 220, 5);
  for (const n of [3, 5]) assertAbove(decibels(levels[n - 1] / levels[0]), -30);
  for (const n of [2, 4]) assertBelow(decibels(levels[n - 1] / levels[0]), -70);
});

test('a trimmed partial has its own pitch and t60, and the fundamental stays where it is asked', () => {
  const model = modelOf({
    frequency: 200,
    t60: 1,
    loop: { frequency: 201, t60: 4 },
    partials: [{ number: 3, frequency: 600, t60: 6 }],
  });
  const output = during(pluckOnce({ model }, 0.6, { frequency: 200 }), 0.03, 1);
  for (const [frequency, t60] of [
    [200, 1],
    [600, 6],
  ]) {
    const heard = partialNear(output, frequency, 200);
    assertClose([heard.frequency, heard.t60], [frequency, t60], 0.02);
  }
  assertClose(partialNear(output, 402, 200).frequency, 402, 0.02);
  assertInTune({ model, sampleRate: 44100, t60: 2 }, 317);
});

test('pitches between two notes take traits from both', () => {
  const model = modelOf({ frequency: 100, t60: 8 }, { frequency: 400, t60: 2 });
  const output = pluckOnce({ model }, 0.3, { frequency: 200 });
  assertClose(partialNear(during(output, 0.03, 1), 200, 200).t60, 4, 0.02);
});

test('beyond the notes, t60 goes as one over the root of the pitch', () => {
  const model = modelOf({ frequency: 400, t60: 2 });
  for (const frequency of [100, 1600]) {
    const output = during(pluckOnce({ model }, 0.3, { frequency }), 0.03, 1);
    assertClose(partialNear(output, frequency, frequency).t60, 40 / Math.sqrt(frequency), 0.02);
  }
});

test('a string of the longest decay and the lowest corner still falls, at dc too', () => {
  for (let frequency = 900; frequency < 1100; frequency += 17) {
    const model = modelOf({ frequency, t60: 1000, damping: 1e3, corner: 50, position: 0 });
    const output = pluckOnce({ model, decay: 100, voices: 1 }, 4);
    const dc = (time) => spectrumAt(hann(during(output, time, time + 0.1)), 0, RATE).re;
    assertBelow(dc(3.9), dc(0.1), `dc at ${frequency} Hz`);
  }
});

test('no setting makes a string grow', () => {
  const decades = (min, max) =>
    fc.integer({ min: 8 * min, max: 8 * max }).map((x) => 10 ** (x / 8));
  const note = fc.record({
    frequency: decades(1.25, 3.25),
    t60: decades(-2, 3),
    damping: decades(-3, 6),
    corner: decades(1.75, 6),
    inharmonicity: decades(-7, -1),
    oddHarmonics: fc.boolean(),
  });
  const stays = (given, tuning) => {
    const output = pluckOnce({ model: modelOf(given), sampleRate: 8000, tuning, voices: 1 }, 4);
    assert.ok(output.every(Number.isFinite));
    assertBelow(peak(output), 2);
    assertAbove(peak(output), 0.01);
  };
  fc.assert(fc.property(note, fc.integer({ min: -60, max: 60 }), stays), { seed: 5, numRuns: 200 });
});
