import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadAsyncDesigner, loadDesigner, packModel, parseModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { instrumentNotes, readFlac } from '../support/instruments.js';
import { published } from '../support/manual.js';
import {
  cents,
  energy,
  errorDb,
  noise,
  peak,
  render,
  seeded,
  sine,
  sumOfModes,
} from '../support/signals.js';
import { distances, lateErrorsDb, playLike, withoutRumble } from './fidelity.js';
import { centsOfPartial, centsOfString, striker } from './hearing.js';
import { recordingOf, SET_RATE } from './sets.js';
import { dsp, hertzOf } from './support.js';

const design = await loadDesigner();
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

test('mixed rates and channels are played back as they were recorded, through a file', () => {
  const recordings = [
    { ...recordingOf(48), note: 'C3', velocity: 0.6, name: 'low' },
    {
      ...recordingOf(60, { gains: [1, -0.4], sampleRate: 22050, cents: 20 }),
      note: 60,
      velocity: 1,
    },
  ];
  const { model, notes, warnings } = design.fitInstrument(recordings);
  assert.deepEqual(warnings, []);
  assert.deepEqual(
    notes.map(({ name, note, modes }) => [name, note, modes]),
    [
      ['low', 48, 8],
      ['recordings[1]', 60, 8],
    ],
  );
  assert.deepEqual(parseModel(packModel(model)), model);
  assertClose(cents(notes[1].pitch, hertzOf(60)), 20, 1);
  for (const [i, recording] of recordings.entries()) {
    const played = playLike(dsp, model, recording, notes[i].note, notes[i].velocity);
    for (const [c, channel] of recording.channels.entries()) {
      // Sines start with a sample of zero, which is before the onset.
      assertBelow(errorDb(played[c].subarray(0, -1), channel.subarray(1)), -35);
    }
    assertClose(notes[i].distance, distances(recording, played).bands, 0.05);
  }
});

test('a note and its tuning are found from its sound, whatever rings', () => {
  const KINDS = {
    'a string': {},
    'a stiff string with no fundamental': {
      ratios: [2, 3, 4, 5, 6, 7, 8, 9].map((n) => n * Math.sqrt(1 + 2e-4 * n * n)),
    },
    'a weak fundamental': { weights: [0.01] },
    'a lone tone': { ratios: [1] },
    'a marimba': { ratios: [1, 3.98, 9.9] },
    'a plain bar, loudest above': { ratios: [1, 2.756, 5.404], weights: [0.4, 1, 0.3] },
    'a glass': { ratios: [1, 2.4, 4.3] },
    'a tube': { ratios: [0.62, 1.21, 2, 2.97, 4.1, 5.35], weights: [0.05, 0.2, 0.6, 1, 0.8, 0.4] },
    'a church bell': {
      ratios: [0.5, 1, 1.19, 1.5, 2, 3, 4.1],
      weights: [0.5, 0.5, 0.8, 0.1, 1, 0.6, 0.4],
    },
    'a kettledrum': { ratios: [1, 1.5, 1.98, 2.44, 2.9] },
  };
  const random = seeded(16);
  for (const [kind, settings] of Object.entries(KINDS)) {
    const note = 48 + Math.floor(24 * random());
    const sharp = 40 * random() - 20;
    const { model } = design.fitInstrument([recordingOf(note, { ...settings, cents: sharp })], {
      maxBytes: 200,
    });
    assert.equal(model.zones[0].note, note, kind);
    assertClose(model.zones[0].cents, sharp, 5, kind);
  }
});

test('in equal temperament a note is in tune, though one partial of its recording is not', (t) => {
  const shifted = (offsets) => offsets.map((sharp, i) => (i + 1) * 2 ** (sharp / 1200));
  const KINDS = {
    'a string whose body pulls its fundamental': [
      centsOfString,
      { ratios: shifted([22, 0, 0, 0, 0, 0, 0, 0]), weights: [0.3, 1, 0.6, 0.6] },
    ],
    'a string with a short mode of its body beside its fundamental': [
      centsOfString,
      { ratios: [1.014, ...shifted([0, 0, 0, 0, 0, 0, 0, 0])], weights: [0.4, 0.1, 1, 0.5] },
    ],
    'a pan whose octave is loud and flat': [
      centsOfPartial(1),
      { ratios: shifted([0, -24, -15]), weights: [0.4, 1, 0.1] },
    ],
    'the same, with other notes ringing along': [
      centsOfPartial(1),
      { ratios: [0.503, 1.185, ...shifted([0, -24, -15])], weights: [0.1, 0.1, 0.8, 1, 0.1] },
    ],
    'a church bell with a flat prime': [
      centsOfPartial(2),
      { ratios: [0.5, 0.98, 1.19, 1.5, 2, 3, 4.1], weights: [0.5, 0.5, 0.8, 0.1, 1, 0.6, 0.4] },
    ],
  };
  const random = seeded(44);
  for (const [kind, [centsOf, settings]] of Object.entries(KINDS)) {
    const note = 44 + Math.floor(24 * random());
    const recording = recordingOf(note, { ...settings, cents: 50 * random() - 25 });
    const { model } = design.fitInstrument([{ ...recording, note }], { maxBytes: 300 });
    const strike = striker(t, model, SET_RATE, { equalTemperament: true });
    assertClose(centsOf(strike(note, 1, 1), SET_RATE, note), 0, 3, kind);
  }
});

test('a partial does not ring on for longer than its recording shows, and a lone mode keeps its decay', () => {
  const [sampleRate, seconds, t60] = [4000, 3, 8];
  const random = seeded(30);
  for (let trial = 0; trial < 4; trial++) {
    // Its level wavers and its pitch drifts, which no few modes can follow.
    const [waver, drift, turn] = [0.2 + 0.3 * random(), 0.3 * random(), 6 * random()];
    const hiss = noise(seconds * sampleRate, trial);
    const samples = hiss.map((x, n) => {
      const time = n / sampleRate;
      const level = 1000 ** (-time / t60) * (1 + 0.5 * Math.sin(2 * Math.PI * waver * time + turn));
      const lone = 0.1 * 1000 ** (-time / 25) * Math.sin(2 * Math.PI * 661 * time);
      return 0.4 * level * Math.sin(2 * Math.PI * (220 + drift * time) * time) + lone + 1e-4 * x;
    });
    const { model } = design.fitInstrument([{ channels: [samples], sampleRate, note: 57 }]);
    const { frequencies, t60s } = model.zones[0];
    const longestNear = (hertz) =>
      Math.max(...t60s.filter((_, i) => Math.abs(frequencies[i] - hertz) < 20));
    assertBelow(longestNear(220), 1.5 * t60, `trial ${trial}`);
    assertClose(longestNear(661), 25, 1, `trial ${trial}`);
  }
});

test('a steady tone that passes for a mode of a short recording does not drone on', () => {
  const { channels, sampleRate } = recordingOf(64);
  const tone = sine(sampleRate, 53, sampleRate);
  const recording = { channels: [channels[0].map((x, n) => x + 0.01 * tone[n])], sampleRate };
  const [{ frequencies, t60s }] = design.fitInstrument([recording], { detect: { hum: false } })
    .model.zones;
  assertClose(frequencies[0], 53, 1);
  assertBelow(Math.max(...t60s), 10.5);
});

test('a wrong note, a set that is an octave off, and layers of one level are reported', () => {
  const labelled = (notes) =>
    design.fitInstrument([50, 55, 60].map((note, i) => ({ ...recordingOf(note), note: notes[i] })));
  const one = labelled([50, 57, 60]);
  assert.deepEqual([one, ...one.notes].map(codesOf), [['WRONG_NOTE'], [], ['WRONG_NOTE'], []]);
  const all = labelled([38, 43, 48]);
  assert.deepEqual([all, ...all.notes].map(codesOf), [['OCTAVE_OFF'], [], [], []]);
  assert.equal(all.warnings[0].semitones, 12);
  assert.match(all.warnings[0].message, /an octave above.*add 12/);
  assert.deepEqual(
    codesOf(design.fitInstrument([0.3, 1].map((velocity) => ({ ...recordingOf(60), velocity })))),
    ['LEVEL_LAYERS'],
  );
});

test('without velocities, softer recordings of a note are layers and like ones are takes', () => {
  const { notes } = design.fitInstrument(
    [0.1, 0.4, 0.35, 0.025].map((level) => recordingOf(60, { level })),
  );
  assertClose(
    notes.map(({ velocity }) => velocity),
    [0.5, 1, 1, 0.25],
    0.005,
  );
});

test('a bad recording is left out, and only a set of them is an error', () => {
  const bad = [
    { channels: [new Float32Array(999)], sampleRate: SET_RATE },
    { channels: [noise(9999)], sampleRate: SET_RATE },
    { channels: [[1, Number.NaN, ...noise(99)]], sampleRate: SET_RATE },
    { ...recordingOf(60), note: 'H2' },
    null,
  ];
  const { model, notes, warnings } = design.fitInstrument([...bad, recordingOf(60)]);
  assert.deepEqual([model.zones.length, notes.map(({ modes }) => modes)], [1, [0, 0, 0, 0, 0, 8]]);
  assert.deepEqual(codesOf({ warnings }), Array(5).fill('LEFT_OUT'));
  assert.match(warnings[3].message, /^recordings\[3\] is left out: note must be/);
  assert.throws(() => design.fitInstrument(bad), { code: 'NO_SOLUTION', message: /silent/ });
});

test('hum is left out, and a faded note rings on', () => {
  const { channels, sampleRate } = recordingOf(64, { t60: 5 });
  const hum = sine(sampleRate + 4000, 50, sampleRate);
  const faded = hum.map(
    (x, n) => (0.003 * x + (channels[0][n - 4000] ?? 0)) * Math.min(1, (hum.length - n) / 5000),
  );
  const { model } = design.fitInstrument([{ channels: [faded], sampleRate }]);
  assertAbove(Math.min(...model.zones[0].frequencies), 300);
  const [played] = playLike(dsp, model, { channels, sampleRate }, 64, 1);
  assertClose(energy(played.subarray(-1000)) / energy(channels[0].subarray(-1000)), 1, 0.15);
});

test('the file keeps within maxBytes, and more bytes come nearer', () => {
  const random = seeded(2);
  const ratios = Array.from({ length: 150 }, (_, i) => 1 + 0.2 * i + 0.1 * random());
  const recordings = [48, 55].map((note) => ({
    ...recordingOf(note, { ratios, level: 0.05, tilt: 0.5, turn: 1.7, gains: [1, 0.5] }),
    note,
  }));
  const results = [330, 700, 1500].map((maxBytes) => {
    const { model, notes } = design.fitInstrument(recordings, { maxBytes });
    assertBelow(packModel(model).length, maxBytes);
    assertClose(packModel(model).length - notes[0].bytes - notes[1].bytes, 41, 3);
    return notes[0].distance;
  });
  assert.deepEqual(
    results,
    results.toSorted((a, b) => b - a),
  );
  assert.throws(
    () => design.fitInstrument(recordings, { maxBytes: 100 }),
    /maxBytes must be at least 3\d\d/,
  );
});

test('workers give the same instrument, with progress, and can be stopped', async (t) => {
  const recordings = [...[50, 55, 60].map((note) => recordingOf(note)), { channels: () => {} }];
  const pool = await loadAsyncDesigner({ workers: 2 });
  t.after(pool.dispose);
  const steps = [];
  const fit = await pool.with({ onProgress: (step) => steps.push(step) }).fitInstrument(recordings);
  assert.deepEqual(fit.model, design.fitInstrument(recordings).model);
  assert.deepEqual([steps, steps.at(-1)], [steps.toSorted((a, b) => a - b), 1]);
  const controller = new AbortController();
  const stopped = pool.with({ signal: controller.signal, onProgress: () => controller.abort() });
  await assert.rejects(stopped.fitInstrument(recordings), { code: 'ABORTED' });
  assert.equal((await pool.fitInstrument(recordings.slice(0, 1))).notes[0].note, 50);
});

test('a lazy recording is read in its turn, and one that cannot be read is left out', async (t) => {
  const pool = await loadAsyncDesigner();
  t.after(pool.dispose);
  const eager = [50, 60].map((note) => ({ ...recordingOf(note), release: 2 }));
  const log = [];
  const lazy = eager.map(({ channels, sampleRate, ...labels }, i) => ({
    ...labels,
    channels: channels.length,
    async read() {
      log.push(`read ${i}`);
      return { channels, sampleRate };
    },
  }));
  const gone = { name: 'gone', channels: 1, read: () => Promise.reject(new Error('no such file')) };
  const { model, warnings } = await pool
    .with({ onZone: (i, zone) => log.push(`zone ${i}: ${zone?.note}, ${zone?.release}`) })
    .fitInstrument([...lazy, gone]);
  assert.deepEqual(log, [
    'read 0',
    'zone 0: 50, 2',
    'read 1',
    'zone 1: 60, 2',
    'zone 2: undefined, undefined',
  ]);
  assert.deepEqual(model, design.fitInstrument([...eager, { channels: [[0]] }]).model);
  assert.deepEqual(warnings, [{ code: 'LEFT_OUT', message: 'gone is left out: no such file' }]);
});

test(
  'a note of each kind of real set is near its recording, early and late',
  needsData,
  async () => {
    for (const set of ['piano', 'guitar', 'vibraphone', 'hang']) {
      const entries = instrumentNotes(set);
      const { path, note } = entries[Math.floor(0.6 * entries.length)];
      const recording = await readFlac(path);
      const { model, notes } = design.fitInstrument([recording]);
      assert.equal(notes[0].note, Math.round(note), set);
      const played = playLike(dsp, model, recording, notes[0].note, 1);
      assertBelow(distances(recording, played).bands, 1, set);
      for (const error of lateErrorsDb(recording, played)) assertClose(error, 0, 3, set);
    }
  },
);

test('a note that ends in rumble has its late level above that', needsData, async () => {
  const [limit] = published('instrument-fitting', 'that the tests check lie within # dB');
  for (const [set, name] of [
    ['piano', 'Mp D#5'],
    ['harp', '1249.631'],
  ]) {
    const recording = await readFlac(instrumentNotes(set).find((each) => each.name === name).path);
    const { model, notes } = design.fitInstrument([recording]);
    const played = playLike(dsp, model, recording, notes[0].note, 1);
    const above = (channels) => withoutRumble(channels, recording.sampleRate);
    for (const error of lateErrorsDb({ channels: above(recording.channels) }, above(played)))
      assertClose(error, 0, limit, name);
  }
});

test('a timpani is as near as is published', needsData, () => {
  const [kilobytes, db] = published('instrument-fitting', 'A timpani in # kB lies at # dB');
  const timpani = readRecording('faults/timpani.wav');
  const { model, notes } = design.fitInstrument([timpani], { maxBytes: 1000 * kilobytes });
  assertBelow(distances(timpani, playLike(dsp, model, timpani, notes[0].note, 1)).bands, db + 0.15);
});

test('a tick at the start of a recording does not become a click between its samples', () => {
  for (const [i, sampleRate] of [8000, 11025, 22050, 44100].entries()) {
    const tone = { frequency: 880, t60: 0.3, amplitude: 0.5, phase: -Math.PI / 2 };
    const samples = sumOfModes([tone], sampleRate, sampleRate >> 2);
    for (let n = 0; n < 3; n++) samples[n] += 0.02 * (-1) ** n * (n + (i % 2));
    const { model } = design.fitInstrument([{ channels: [samples], sampleRate }]);
    const keys = dsp.createInstrument({ sampleRate: 192000, model });
    keys.noteOn({ note: 81, velocity: 1 });
    assertBelow(peak(render(keys, 2000)[0]), 0.56, `at ${sampleRate} Hz`);
    keys.dispose();
  }
});
