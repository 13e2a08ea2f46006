// What users do with objects: tune them, move the points, get them wrong, and use the plate.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, loadRenderer, modalPitch, parseModel, stringifyModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { declaredDefault, published } from '../support/manual.js';
import { presetBytes } from '../support/presets.js';
import {
  energy,
  errorDb,
  hann,
  impulse,
  magnitudeDb,
  peak,
  render,
  seeded,
  spectrumAt,
} from '../support/signals.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const sampleRate = 48000;
const SURFACES = [
  { shape: 'membrane' },
  { shape: 'membrane', length: 0.3, width: 0.3 },
  { shape: 'plate' },
];
const OBJECTS = [
  { shape: 'string' },
  { shape: 'string', tension: 70 },
  { shape: 'bar' },
  { shape: 'bar', length: 0.2, ends: 'clamped' },
  { shape: 'bar', undercut: 'marimba' },
  { shape: 'tube' },
  { shape: 'pipe' },
  { shape: 'pipe', ends: 'closed' },
  ...SURFACES,
];

function struck(model, { channels = 1, gains, frames = 2400 } = {}) {
  const bank = dsp.createModal({ sampleRate, model, channels, voices: 1 });
  if (gains) bank.setGains(gains);
  render(bank, 1280, { channels });
  bank.strike();
  const output = render(bank, frames, { channels });
  bank.dispose();
  return output;
}

test('each object sounds as it comes, below its peak, and survives a file', () => {
  for (const object of OBJECTS) {
    const { model } = design.objectModes(object);
    const level = peak(struck(model)[0]);
    assertAbove(level, 0.05, object.shape);
    assertBelow(level, 0.8, object.shape);
    assert.deepEqual(parseModel(stringifyModel(model)), model);
  }
});

test('a pitch sets a dimension, and the dimensions give that pitch back', () => {
  const random = seeded(19);
  for (const object of OBJECTS) {
    for (let round = 0; round < 3; round++) {
      const pitch = 30 * 50 ** random();
      const { model, dimensions } = design.objectModes({ ...object, pitch, maxModes: 6 });
      assertClose(modalPitch(model) / pitch, 1, 1e-12, object.shape);
      assert.deepEqual({ ...object, ...dimensions }, { ...dimensions, ...object });
      assertClose(design.objectModes({ ...object, ...dimensions, maxModes: 6 }).model, model, 1e-8);
    }
  }
});

test('a movable model with its gains sounds as the model with the points built in', () => {
  const random = seeded(20);
  const share = () => 0.2 + 0.6 * random();
  for (const object of OBJECTS) {
    const point = () => (SURFACES.includes(object) ? [share(), share()] : share());
    const [strike, ...pickups] = [point(), point(), point()];
    const quantity = random() < 0.5 ? 'velocity' : 'displacement';
    const options = { ...object, strike, pickups, quantity, maxModes: 100 };
    const [input, ...outputs] = design.objectShapes(options, [strike, ...pickups]);
    const { model } = design.objectModes({ ...options, movable: true });
    const moved = struck(model, { channels: 2, gains: { input, outputs } });
    const fixed = struck(design.objectModes(options).model, { channels: 2 });
    for (const c of [0, 1]) assertBelow(errorDb(moved[c], fixed[c]), -90, object.shape);
  }
});

test('a pick-up that moves to the middle of a ringing string loses the second partial', () => {
  const string = { shape: 'string', pitch: 200, movable: true };
  const { model } = design.objectModes(string);
  const [input, near, middle] = design.objectShapes(string, [0.2, 0.3, 0.5]);
  const bank = dsp.createModal({ sampleRate, model });
  const secondOverFirst = (output) => {
    bank.setGains({ input, outputs: [output] });
    const heard = hann(render(bank, 9600)[0].subarray(2400));
    const [first, second] = model.modes
      .slice(0, 2)
      .map(({ frequency }) => magnitudeDb(spectrumAt(heard, frequency, sampleRate)));
    return second - first;
  };
  bank.strike();
  assertAbove(secondOverFirst(near), -10);
  assertBelow(secondOverFirst(middle), -60);
});

test('what cannot be built is refused, with the reason', () => {
  for (const [options, message, code = 'INVALID_ARGUMENT'] of [
    [{}, /^shape must be one of "string"/],
    [{ shape: 'bar', length: -1 }, /^length must be .* but is -1$/],
    [
      { shape: 'bar', length: 0.3, thickness: 10 },
      /^thickness must be at most 0.15 m for a length of 0.3 m, but is 10$/,
    ],
    [{ shape: 'bar', length: 0.1, width: 0.2 }, /^width must be at most 0.1 m/],
    [
      { shape: 'tube', diameter: 0.02, thickness: 0.011 },
      /^thickness must be at most 0.01 m for a diameter/,
    ],
    [{ shape: 'string', diameter: 0.5 }, /^diameter must be at most 0.325 m/],
    [{ shape: 'plate', length: 300 }, /^length must be at most 22 m for a width/],
    [{ shape: 'plate', pitch: 15000 }, /the pitch has set the thickness$/],
    [
      { shape: 'string', diameter: 0.01, pitch: 20 },
      /^pitch must be from 48.2\d+ to .* the tension/,
    ],
    [{ shape: 'tube', length: 1, pitch: 440 }, /^pitch must be left out.* length/],
    [{ shape: 'bar', length: 0.04 }, /^the lowest mode must lie below half the sample rate/],
    [{ shape: 'bar', undercut: 'marimba', ends: 'clamped' }, /^ends must be "free"/],
    [{ shape: 'bar', undercut: { depth: 1, span: 0.5 } }, /^undercut.depth must be/],
    [{ shape: 'bar', material: 'cheese' }, /^material must be one of "steel"/],
    [{ shape: 'bar', material: { youngsModulus: 200, density: 7800 } }, /^material.youngsModulus/],
    [{ shape: 'string', strike: 1 }, /^strike must be a point that moves/],
    [
      {
        shape: 'membrane',
        pickups: [
          [0.5, 0.5],
          [0.1, 0.1],
        ],
      },
      /^pickups\[1\] must be a point that moves/,
    ],
    [{ shape: 'plate', strike: 0.3 }, /^strike must be an array/],
    [{ shape: 'string', tension: 70, width: 1 }, /"width"/, 'UNKNOWN_OPTION'],
    [{ shape: 'membrane', length: 1, diameter: 1 }, /"diameter"/, 'UNKNOWN_OPTION'],
    [{ shape: 'pipe', material: 'brass' }, /"material"/, 'UNKNOWN_OPTION'],
  ]) {
    assert.throws(() => design.objectModes(options), ringdownError(code, message));
  }
});

test('any dimensions give a model that can be saved, or a clear refusal', () => {
  const random = seeded(21);
  const outcomes = { built: 0, refused: 0 };
  for (const object of OBJECTS.filter(({ undercut }) => !undercut)) {
    const { dimensions } = design.objectModes(object);
    for (let round = 0; round < 40; round++) {
      const sizes = Object.entries(dimensions).map(([key, x]) => [
        key,
        x * 1e4 ** (random() - 0.5),
      ]);
      let model;
      try {
        ({ model } = design.objectModes({ ...object, ...Object.fromEntries(sizes), maxModes: 30 }));
      } catch (error) {
        ringdownError('INVALID_ARGUMENT', / must /)(error);
        outcomes.refused++;
        continue;
      }
      const { modes } = parseModel(stringifyModel(model));
      assert.ok(modes.every(({ frequency }, i) => frequency > (modes[i - 1]?.frequency ?? 0)));
      assertBelow(modes.at(-1).frequency, sampleRate / 2);
      assertClose(
        modes.reduce((sum, { amplitude }) => sum + amplitude, 0),
        0.8,
        1e-12,
      );
      outcomes.built++;
    }
  }
  assertAbove(Math.min(outcomes.built, outcomes.refused), 50);
});

test('an option that is left out has its published default', () => {
  const given = ['quantity', 'peak', 'maxT60', 'maxModes', 'sampleRate', 'movable'].map((name) => [
    name,
    declaredDefault('design/methods/objects.js', name),
  ]);
  assert.deepEqual(
    design.objectModes({ shape: 'membrane', ...Object.fromEntries(given) }),
    design.objectModes({ shape: 'membrane' }),
  );
  const [poisson, lossFactor] = published('objects', 'The last two default to # and #');
  const plateOf = (rest) =>
    design.objectModes({
      shape: 'plate',
      material: { youngsModulus: 1e11, density: 5000, ...rest },
    });
  assert.deepEqual(plateOf({ poisson, lossFactor }), plateOf({}));
});

test('the plate preset is a wide reverb of the published size and length', () => {
  const file = presetBytes('plate-reverb.ringdown');
  const model = parseModel(file);
  const [count, kilobytes] = published('objects', 'of # modes in # kB');
  assertClose([model.modes.length, file.length / 1000], [count, kilobytes], 0.5);

  const bank = dsp.createModal({ sampleRate, model, channels: 2 });
  const frames = 2 * sampleRate;
  const [left, right] = render(bank, frames, { inputs: [impulse(frames)], channels: 2 });
  assertClose([energy(left), energy(right)], [0.25, 0.25], 0.03, 'the gain for noise');
  const shared = left.reduce((sum, x, n) => sum + x * right[n], 0) / energy(left);
  assertBelow(Math.abs(shared), 0.1, 'the correlation');
  // By its second second, the treble has gone and the bass sets the decay.
  const half = sampleRate / 2;
  const fall = energy(left.subarray(2 * half, 3 * half)) / energy(left.subarray(3 * half));
  const [longest] = published('objects', 'of up to # s');
  assertClose(30 / (10 * Math.log10(fall)), 0.9 * longest, 0.1 * longest, 'the late t60');
});
