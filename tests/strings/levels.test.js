// A fitted note keeps its level when it is transposed, or its tone is changed.
import { test } from 'node:test';
import fc from 'fast-check';
import { parseModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { needsData } from '../support/data.js';
import { instrumentNotes } from '../support/instruments.js';
import { published } from '../support/manual.js';
import { cents, energy, peak, sumOfModes } from '../support/signals.js';
import { design, fitRecording, presetText } from './fidelity.js';
import { decibels, during, partialNear, pluckOnce, stiffPartial } from './measure.js';

const sampleRate = 44100;
const [BETWEEN_DB] = published('strings', 'within # dB of the range of its two neighbours');
const [STIFF_DB] = published('strings', "keeps a fitted note's energy within # dB");
const [TONE_DB] = published('strings', 'raises a peak by more than about # dB');
const [VIBRATO_DB] = published('strings', 'a note with a fitted table within # dB');

/** A synthetic note of 40 partials, far more than a loop holds in tune. One is twice as loud. */
function fitBright({ frequency, loud, inharmonicity = 3e-4, tilt = 0, seconds = 1 }, excitation) {
  const modes = Array.from({ length: 40 }, (_, i) => i + 1).map((n) => ({
    frequency: frequency * n * Math.sqrt(1 + inharmonicity * n * n),
    t60: 8,
    amplitude: (n === loud ? 0.04 : 0.02) / n ** tilt,
    phase: n * n - Math.PI / 2,
  }));
  const heard = modes.filter((mode) => mode.frequency < 18000);
  const samples = sumOfModes(heard, sampleRate, seconds * sampleRate);
  return design.fitString(samples, { sampleRate, excitation }).model;
}

/** The peak and the energy, in dB. */
function levelsOf(model, frequency, options) {
  const output = pluckOnce({ model, sampleRate, voices: 1, ...options }, 1, { frequency });
  return [decibels(peak(output)), 10 * Math.log10(energy(output))];
}

function assertEvenBetween(models, options) {
  const model = design.combineStrings(models);
  const [low, high] = model.notes.map((note) => note.frequency);
  const ends = [low, high].map((frequency) => levelsOf(model, frequency, options));
  for (let frequency = low; frequency < high; frequency *= 2 ** (1 / 12)) {
    levelsOf(model, frequency, options).forEach((level, i) => {
      const [a, b] = ends.map((levels) => levels[i]);
      const label = `${['peak', 'energy'][i]} at ${frequency} Hz`;
      assertClose(level, (a + b) / 2, Math.abs(a - b) / 2 + BETWEEN_DB, label);
    });
  }
}

function assertToneKeepsLevel(model, frequency = model.notes[0].frequency) {
  const [plainPeak, plainEnergy] = levelsOf(model, frequency);
  for (const stiffness of [0.05, 0.2, 1]) {
    const [stiffPeak, stiffEnergy] = levelsOf(model, frequency, { stiffness });
    assertClose(stiffEnergy, plainEnergy, STIFF_DB, `energy at stiffness ${stiffness}`);
    assertBelow(stiffPeak, plainPeak + TONE_DB, `peak at stiffness ${stiffness}`);
  }
  for (const brightness of [-2, 1, 2]) {
    const [brightPeak] = levelsOf(model, frequency, { brightness });
    assertBelow(brightPeak, plainPeak + TONE_DB + 0.1, `peak at brightness ${brightness}`);
  }
}

function assertVibratoKeepsLevel(model, frequency, rate = sampleRate) {
  const plain = levelsOf(model, frequency, { sampleRate: rate });
  for (const [vibrato, vibratoRate] of [
    [0.1, 5.5],
    [0.5, 5.5],
    [2, 1],
    [2, 20],
  ]) {
    const options = { sampleRate: rate, vibrato, vibratoRate };
    levelsOf(model, frequency, options).forEach((level, i) => {
      const label = `${['peak', 'energy'][i]} at ${frequency} Hz, ${JSON.stringify(options)}`;
      assertClose(level, plain[i], VIBRATO_DB, label);
    });
  }
}

for (const excitation of ['table', 'noise', 'none']) {
  test(`${excitation}: notes whose loudest partials are out of the loop's reach keep their level`, () => {
    const models = [
      { frequency: 110, loud: 20, seconds: 3 },
      { frequency: 155.56, loud: 30, seconds: 3 },
    ].map((note) => fitBright(note, excitation));
    assertEvenBetween(models);
    assertEvenBetween(models, { sampleRate: 48000 });
    assertToneKeepsLevel(models[0]);
  });
}

test('every key between any two fitted notes lies near their levels', () => {
  const note = fc.record({
    loud: fc.integer({ min: 2, max: 40 }),
    inharmonicity: fc.constantFrom(0, 5e-5, 2e-4, 6e-4),
    tilt: fc.constantFrom(0, 0.5, 1),
  });
  const [keys, steps] = [fc.integer({ min: 0, max: 20 }), fc.integer({ min: 2, max: 9 })];
  const forms = fc.constantFrom('table', 'table', 'noise', 'none');
  const holds = (low, high, key, step, ...excitations) =>
    assertEvenBetween(
      [low, high].map((given, i) =>
        fitBright({ ...given, frequency: 55 * 2 ** ((key + i * step) / 12) }, excitations[i]),
      ),
    );
  fc.assert(fc.property(note, note, keys, steps, forms, forms, holds), { seed: 5, numRuns: 8 });
});

test('the level moves from one fitted note to the next, with no step halfway', () => {
  const fit = (frequency, amplitude) => {
    const modes = [1, 2, 3].map((n) => ({
      frequency: n * frequency,
      t60: 3,
      amplitude,
      phase: -Math.PI / 2,
    }));
    return design.fitString(sumOfModes(modes, sampleRate, sampleRate), { sampleRate }).model;
  };
  const model = design.combineStrings([fit(200, 0.05), fit(288, 0.2)]);
  const [low] = levelsOf(model, 200);
  for (const frequency of [239.9, 240.1]) assertClose(levelsOf(model, frequency)[0] - low, 6, 0.5);
});

test('stiffness still stretches the partials of a table, once its attack is over', () => {
  const model = fitBright({ frequency: 220, inharmonicity: 0, tilt: 1 }, 'table');
  const output = during(pluckOnce({ model, stiffness: 0.5 }, 0.6), 0.3, 1);
  const place = stiffPartial(220, 0.001, 5);
  const heard = partialNear(output, place, 220);
  assertClose(cents(heard.frequency, place), 0, 1);
  assertAbove(heard.amplitude, 0.002);
});

test('vibrato keeps the level of a table, on any key and at any rate', () => {
  for (const note of [
    { frequency: 110, loud: 20 },
    { frequency: 440, loud: 2, inharmonicity: 1e-4, tilt: 1 },
    { frequency: 1500, loud: 2, inharmonicity: 0, tilt: 2 },
  ]) {
    const model = fitBright(note, 'table');
    for (const rate of [22050, 44100, 48000]) {
      const keys = [0.8, 1, 1.5].map((ratio) => ratio * note.frequency);
      // A loop of fewer than seven samples has no dispersion filter.
      if (note.frequency > 1000) keys.push((0.997 * rate) / 7, (1.003 * rate) / 7);
      for (const frequency of keys) assertVibratoKeepsLevel(model, frequency, rate);
    }
  }
});

test('tone controls keep the level of the plain string and of the presets', () => {
  const presets = ['nylon-guitar', 'steel-guitar', 'harp'].map((name) =>
    parseModel(presetText(name)),
  );
  for (const model of [undefined, ...presets]) {
    for (const frequency of [65, 440]) assertToneKeepsLevel(model, frequency);
  }
});

for (const [set, ...names] of [
  ['piano', 'FF G0', 'FF D1'],
  ['guitar', 'A2', 'E3'],
]) {
  test(`a real ${set} keeps its level between ${names.join(' and ')}`, needsData, async () => {
    const recordings = instrumentNotes(set).filter(({ name }) => names.includes(name));
    const fits = await Promise.all(recordings.map((recording) => fitRecording(recording)));
    assertEvenBetween(fits.map(({ model }) => model));
    assertToneKeepsLevel(fits[0].model);
    assertVibratoKeepsLevel(fits[0].model, fits[0].model.notes[0].frequency);
  });
}
