import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadAsyncDesigner, loadDesigner, packModel, parseModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { seeded } from '../support/signals.js';
import { mean } from './fidelity.js';
import { largestStepDb, loudnessOfKeys } from './hearing.js';
import { recordingOf } from './sets.js';

const design = await loadDesigner();
const EVEN = { evenLoudness: true };

const quickNote = (note, db, settings) =>
  recordingOf(note, { level: 10 ** (db / 20), sampleRate: 4000, ratios: [1, 2, 3], ...settings });

test('takes and neighbours are evened, and the slope and the dynamics stay', (t) => {
  const random = seeded(9);
  const notes = [48, 49, 50, 51, 53, 55, 57, 58, 59, 60, 63, 66];
  const recordings = notes.flatMap((note) =>
    // Some keys have two loud takes, and one has no soft layer.
    [...(note === 58 ? [] : [0.5]), ...(note % 3 ? [1] : [1, 1])].map((velocity) => {
      const db = -10 - 0.6 * (note - 48) + (velocity < 1 ? -13 : 0) + 8 * (random() - 0.5);
      return { ...quickNote(note, db, { t60: 0.6 + random() }), note, velocity };
    }),
  );
  const maxBytes = 130 * recordings.length;
  const plain = design.fitInstrument(recordings, { maxBytes });
  const even = design.fitInstrument(recordings, { ...EVEN, maxBytes });
  assert.deepEqual(parseModel(packModel(even.model)), even.model);
  assertBelow(packModel(even.model).length, maxBytes + 1);

  for (const velocity of [0.2, 0.5, 0.75, 1]) {
    const [before, after] = [plain, even].map(({ model }) => loudnessOfKeys(t, model, velocity));
    assertAbove(largestStepDb(before), 4, `as recorded, at ${velocity}`);
    assertBelow(largestStepDb(after), 2, `at ${velocity}`);
    for (const half of [[0, 9], [9]]) {
      const [was, is] = [before, after].map((keys) => mean(keys.slice(...half).flat()));
      assertClose(is, was, 1, `the keys from ${notes[0] + half[0]}, at ${velocity}`);
    }
  }
});

test('two takes meet in the middle, and each reports its gain', () => {
  const takes = [-10, -18].map((db) => ({ ...quickNote(60, db), velocity: 1 }));
  const gainsOf = ({ notes }) => notes.map(({ gainDb }) => gainDb);
  assertClose(gainsOf(design.fitInstrument(takes, EVEN)), [-4, 4], 0.05);
  assertClose(gainsOf(design.fitInstrument(takes.slice(1), EVEN)), [0], 0.05);
  assert.deepEqual(gainsOf(design.fitInstrument(takes)), [undefined, undefined]);
});

test('two keys side by side are evened, and two that lie octaves apart are left alone', () => {
  const gainsAt = (...notes) =>
    design
      .fitInstrument([quickNote(notes[0], -10), quickNote(notes[1], -20)], EVEN)
      .notes.map(({ gainDb }) => gainDb);
  assertClose(gainsAt(60, 61), [-5, 5], 0.6);
  assertClose(gainsAt(45, 69), [0, 0], 0.1);
});

test('without notes or velocities, the layers are still found by their levels', (t) => {
  const recordings = [
    [60, -10],
    [60, -22],
    [61, -17],
    [61, -19],
    [61, -41],
  ].map((each) => quickNote(...each));
  const { model, notes } = design.fitInstrument(recordings, EVEN);
  assertClose(
    notes.map(({ velocity }) => velocity),
    [1, 0.5, 1, 1, 0.25],
    0.005,
  );
  for (const velocity of [0.25, 0.5, 1])
    assertBelow(largestStepDb(loudnessOfKeys(t, model, velocity)), 3);
});

test('a key that lacks the middle layer of its neighbours is near them at every velocity', (t) => {
  const recordings = [57, 58, 59, 60, 61, 62, 63].flatMap((note) =>
    (note === 60 ? [0.25, 1] : [0.25, 0.5, 1]).map((velocity) => ({
      ...quickNote(note, -10 + 40 * Math.log10(velocity)),
      velocity,
    })),
  );
  const { model } = design.fitInstrument(recordings, EVEN);
  for (const velocity of [0.1, 0.25, 0.4, 0.5, 0.75, 1])
    assertBelow(largestStepDb(loudnessOfKeys(t, model, velocity)), 2.5, `at ${velocity}`);
});

test('workers even a lazy set alike, and a recording that is left out moves no other', async (t) => {
  const pool = await loadAsyncDesigner({ workers: 2 });
  t.after(pool.dispose);
  const good = [quickNote(60, -10), quickNote(62, -19)];
  const bad = [{ channels: [new Float32Array(999)], sampleRate: 4000, note: 61 }, null];
  const lazy = good.map((recording) => ({ channels: 1, read: async () => recording }));
  const [steps, zones] = [[], []];
  const { model, warnings } = await pool
    .with({ onProgress: (step) => steps.push(step), onZone: (i, zone) => zones.push([i, zone]) })
    .fitInstrument([...lazy, ...bad], { ...EVEN, maxBytes: 4048 });
  assert.deepEqual(model, design.fitInstrument(good, { ...EVEN, maxBytes: 2048 }).model);
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['LEFT_OUT', 'LEFT_OUT'],
  );
  assert.deepEqual(
    zones.sort(([a], [b]) => a - b).map(([, zone]) => zone),
    [...model.zones, undefined, undefined],
  );
  assert.deepEqual([steps, steps.at(-1)], [steps.toSorted((a, b) => a - b), 1]);
  await assert.rejects(pool.fitInstrument(bad, EVEN), { code: 'NO_SOLUTION', message: /silent/ });
});
