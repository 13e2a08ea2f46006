import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { packModel, parseModel, stringifyModel } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';
import { presetsOf } from '../support/presets.js';
import { errorDb, seeded, sumOfModes } from '../support/signals.js';
import { readByTheManual, sealed } from './packed-reader.js';

const saved = (name) => readFileSync(new URL(name, import.meta.url));
const plain = (model) => JSON.parse(stringifyModel(model));
const FILE = saved('packed-1/instrument.ringdown');

function randomModels(random) {
  const many = (most, make) => Array.from({ length: Math.floor((most + 1) * random()) }, make);
  const value = () => (random() < 0.1 ? 0 : (random() - 0.5) * 10 ** (18 * random() - 9));
  const channels = many(3, () => 0);
  const modes = many(30, () => ({
    frequency: 1e5 * random() ** 4,
    t60: random() < 0.05 ? Infinity : 10 ** (8 * random() - 5),
    amplitude: value(),
    phase: 9 * random(),
    ...(channels.length > 0 && {
      gains: channels.map(value),
      phases: channels.map(() => 9 * random()),
    }),
  }));
  const zone = () => ({
    note: 127 * random(),
    velocity: 0.001 + 0.999 * random(),
    cents: 50 * random() - 25,
    ...(random() < 0.5 && { release: 10 ** (6 * random() - 3) }),
    frequencies: modes.map(({ frequency }) => frequency),
    t60s: modes.map(() => 10 ** (8 * random() - 5)),
    residues: [0, ...channels].map(() => ({ re: modes.map(value), im: modes.map(value) })),
    ...(random() < 0.5 && { spectrumDb: [0, 0, ...many(40, () => 0)].map(() => -100 * random()) }),
  });
  return [
    { kind: 'modal', sampleRate: 44100, name: 'Ünï "x"', modes },
    { kind: 'instrument', credit: 'synthetic', zones: [zone(), ...many(2, zone)] },
  ];
}

test('packing what was unpacked changes nothing, also through JSON', () => {
  const random = seeded(16);
  for (const model of [
    ...presetsOf('modal'),
    ...Array.from({ length: 150 }, () => randomModels(random)).flat(),
  ]) {
    const file = packModel(model);
    const unpacked = parseModel(file);
    assert.deepEqual([unpacked.name, unpacked.credit], [model.name, model.credit]);
    assert.deepEqual(packModel(unpacked), file);
    assert.deepEqual(packModel(parseModel(stringifyModel(unpacked))), file);
  }
});

test('a modal model keeps its order, its other fields, and its sound to the published error', () => {
  const [limit] = published('packed-format', 'changes a modal preset by less than # dB');
  for (const preset of presetsOf('modal')) {
    const model = { ...preset, modes: preset.modes.toReversed() };
    const { modes, ...rest } = parseModel(packModel(model));
    assert.deepEqual({ ...rest, modes: model.modes }, model);
    assertClose(
      modes.map(({ t60 }, i) => t60 / model.modes[i].t60),
      modes.map(() => 1),
      0.006,
    );
    assertBelow(
      errorDb(...[modes, model.modes].map((each) => sumOfModes(each, 44100, 20000))),
      limit,
      model.name,
    );
  }
});

test('saved files open whole, as a reader written from the manual opens them', () => {
  assert.deepEqual(plain(parseModel(FILE)), JSON.parse(saved('version-1/instrument.json')));
  for (const file of [
    FILE,
    saved('packed-1/modal.ringdown'),
    ...randomModels(seeded(3)).map(packModel),
  ]) {
    assert.deepEqual(plain(parseModel(file)), plain(readByTheManual(file)));
    assert.deepEqual(sealed(file), Buffer.from(file));
  }
});

test('any changed byte, and any cut, is an error that says so', () => {
  for (let at = 0; at < FILE.length; at++) {
    const changed = FILE.map((byte, i) => (i === at ? byte ^ (1 << (at % 8)) : byte));
    for (const file of [changed, FILE.subarray(0, at || 1)]) {
      assert.throws(
        () => parseModel(file),
        ringdownError('INVALID_FILE', /packed model is damaged/),
      );
    }
  }
});

test('a later version is refused, and so is a count that the file cannot hold', () => {
  const later = sealed(FILE.map((byte, i) => (i === 4 ? 2 : byte)));
  assert.throws(() => parseModel(later), ringdownError('UNSUPPORTED', /version 2.*update/));
  for (const file of [FILE, saved('packed-1/modal.ringdown')]) {
    const start = 16 + file.readUint32LE(12);
    const greedy = sealed(file.map((byte, i) => (i === start || i === start + 1 ? 0xff : byte)));
    assert.throws(() => parseModel(greedy), ringdownError('INVALID_FILE', /promises \d+ items/));
  }
});

test("an attack's table packs small, and keeps its sound all through its decay", () => {
  const [limit] = published('packed-format', 'changes a modal preset by less than # dB');
  const [most] = published('packed-format', 'under # bytes a sample');
  const random = seeded(26);
  for (let run = 0; run < 20; run++) {
    const level = 10 ** (-4 * random());
    const samples = Array.from({ length: 4410 }, (_, n) => level * (random() - 0.5) * 0.998 ** n);
    const attack = { kind: 'table', sampleRate: 44100, samples };
    const file = packModel({ kind: 'modal', sampleRate: 44100, modes: [], attack });
    const unpacked = parseModel(file);
    assertBelow(file.length, most * samples.length);
    for (const start of [0, 2000, 4000]) {
      const pair = [unpacked.attack.samples, samples].map((each) => each.slice(start, start + 400));
      assertBelow(errorDb(...pair), limit);
    }
    assert.deepEqual(packModel(unpacked), file);
    assert.deepEqual(plain(readByTheManual(file)), plain(unpacked));
  }
});

test('packing never grows a model', () => {
  const random = seeded(5);
  const tables = [[1], [0, -1, 0.5, 1e12], [1e-300], Array(999).fill(0)].map((samples) => ({
    kind: 'modal',
    sampleRate: 8000,
    modes: [],
    attack: { kind: 'table', sampleRate: 8000, samples },
  }));
  for (const model of [...tables, ...presetsOf('modal'), ...randomModels(random)]) {
    const file = packModel(model);
    assertBelow(file.length, stringifyModel(parseModel(file)).length);
    assertBelow(file.length, stringifyModel(model).length);
  }
});
