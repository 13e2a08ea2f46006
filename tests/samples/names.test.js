import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setOfFolder } from '../../web/samples/folder.js';
import { settleLayers } from '../../web/samples/levels.js';
import { settleNotes } from '../../web/samples/pitches.js';
import { hertzOf } from '../instrument/support.js';
import { assertClose } from '../support/assert.js';

function samplesOf(names) {
  const { samples } = setOfFolder(names.map((name) => `${name}.wav`));
  return names.map((name) => samples.find(({ path }) => path === `${name}.wav`));
}

/** The notes of files that are named by the keys of `sounds`, and sound at its values. */
async function settle(sounds) {
  const samples = samplesOf(sounds.map(([name]) => name));
  const listen = async (some) => some.map((sample) => hertzOf(sounds[samples.indexOf(sample)][1]));
  const notices = await settleNotes(samples, listen);
  return { notes: samples.map(({ note }) => note), notices };
}

for (const [what, sounds, notice] of [
  ['sharps and flats', { 'C#4': 61, Db4: 61, Cs4: 61, bb2: 46, 'F♯3': 54, Bb3: 58, B3: 59 }],
  ['words around the note', { 'Grand Piano_A0_v1': 21, GrandPianoC4: 60, 'MF G#2 (1)': 44 }],
  ['a note in the name of the instrument', { 'B3 organ C4': 60, 'B3 organ E4': 64 }],
  ['a dash before the octave', { 'C-4': 60, 'D#-2': 39 }],
  ['the lowest octave', { 'C-1': 0, C0: 12 }],
  ['notes in folders', { 'C4/take': 60, 'D4/take': 62 }],
  ['MIDI numbers', { pno_060_v2: 60, pno_072_v2: 72, pno_072_v1: 72 }],
  ['a letter that is no note', { 'Piano A 060': 60, 'Piano A 064': 64 }],
  ['no octaves', { E: 28, 'A#': 34, C: 36 }],
  ['rough frequencies', { 245.287: 59.1, 300.009: 62, '440Hz': 69 }],
  ['names an octave off', { C3: 60, E3: 64, G3: 67 }, /1 octave above their names/],
  ['a transposing instrument', { C4: 58, D4: 60, E4: 62 }, /2 semitones below/],
  ['octaves that count from A', { A3: 57, B3: 59, C3: 60, D3: 62 }, /sound gives the octaves/],
]) {
  test(`notes from names: ${what}`, async () => {
    const { notes, notices } = await settle(Object.entries(sounds));
    assert.deepEqual(notes, Object.values(sounds).map(Math.round));
    assert.match(notices.join(), notice ?? /^$/);
  });
}

test('numbers that only count the files are no notes, and one wrong name among many stands', async () => {
  const counted = await settle([
    ['bell 1', 70],
    ['bell 2', 81],
    ['bell 3', 64],
  ]);
  assert.deepEqual(counted.notes, [undefined, undefined, undefined]);
  assert.match(counted.notices[0], /not notes/);
  const named = await settle(Object.entries({ C4: 60, D4: 62, E4: 64, F4: 65, G4: 79 }));
  assert.deepEqual(named, { notes: [60, 62, 64, 65, 67], notices: [] });
});

function layersOf(peaks) {
  const samples = samplesOf(Object.keys(peaks)).map((sample) => ({ ...sample, note: 60 }));
  const notices = settleLayers(samples, ({ path }) => peaks[path.slice(0, -4)]);
  return { samples, velocities: samples.map(({ velocity }) => velocity), notices };
}

test('layers come from dynamics, numbers and velocities, and takes share theirs', () => {
  const rising = [3 / 7, 5 / 7, 1];
  assertClose(layersOf({ C4_pp: -30, C4_mf: -20, C4_f: -10 }).velocities, rising, 0.005);
  assertClose(layersOf({ C4v1: -30, C4v2: -20, C4v10: -10 }).velocities, rising, 0.005);
  assertClose(layersOf({ 'soft/C4': -30, 'loud/C4': -10 }).velocities, [0.6, 1], 0.005);
  assertClose(layersOf({ C4_vel40: -30, C4_vel100: -9 }).velocities, [40 / 127, 100 / 127], 0);
  assertClose(layersOf({ C4_rr1: -10, C4_rr2: -20 }).velocities, [1, 1], 0);
  assertClose(
    layersOf({ C4_v1_rr1: -30, C4_v1_rr2: -29, C4_v2_rr1: -9 }).velocities,
    [0.6, 0.6, 1],
    0.005,
  );
});

test('layers are checked against their levels', () => {
  const reversed = layersOf({ C4v1: -10, C4v2: -30 });
  assertClose(reversed.velocities, [1, 0.6], 0.005);
  assert.match(reversed.notices[0], /reversed/);
  const normalized = layersOf({ C4_pp: -1, C4_ff: -1 });
  assertClose(
    normalized.samples.map(({ gain }) => gain),
    [0.36, 1],
    0.005,
  );
  assert.match(normalized.notices[0], /one peak level/);
});

test('hidden files, other files and releases are no notes', () => {
  const names = [
    'C4.wav',
    '._C4.wav',
    '__MACOSX/D4.wav',
    'readme.txt',
    'C4_rel.wav',
    'pedalU1.flac',
  ];
  const { samples, notices } = setOfFolder(names);
  assert.deepEqual(
    samples.map(({ path }) => path),
    ['C4.wav'],
  );
  assert.match(notices[0], /2 files named as releases or noises/);
  assert.throws(() => setOfFolder(['readme.txt']), /there is no WAV/);
});

test('letters that only count the files are no notes', async () => {
  const { notes, notices } = await settle(
    Object.entries({ '1A': 50, '1B': 53, '2A': 57, '2B': 62 }),
  );
  assert.deepEqual(notes, Array(4).fill(undefined));
  assert.match(notices[0], /letters in the names are not notes/);
});

test('p, m and f are three layers, and a file that names no layer is placed by its level', () => {
  const { velocities } = layersOf({ 'C4 p': -30, 'C4 m': -20, 'C4 f': -10 });
  assertClose(velocities, [3 / 7, 5 / 7, 1], 0.005);
  assertClose(layersOf({ C4_p_M: -30, C4_f_M: -10 }).velocities, [0.6, 1], 0.005);
  const mixed = layersOf({ C4_soft: -40, C4_normal: -16, C4_hard: -10 });
  assertClose(mixed.velocities, [0.6, 10 ** (-6 / 40), 1], 0.005);
  assert.match(mixed.notices[0], /No layer is named in C4_normal/);
});

for (const [what, kept, others, notice] of [
  ['resonances', ['C4v1', 'C4v2'], ['harmLC4', 'harmV3C4', 'Resonance/C4'], /3 files.*resonances/],
  ['a second microphone', ['close 60', 'close 64'], ['room 60', 'room 64'], /2 files of "room"/],
  ['microphones in folders', ['Mic 1/C4'], ['Mic 2/C4'], /microphones/],
  ['a microphone with fewer notes', ['C4Room', 'D4Room'], ['C4Close'], /1 file of "close"/],
  ['a word in every name', ['Hall harmonium C4', 'Hall harmonium D4'], [], /^$/],
  ['a word on other notes', ['C4', 'D4', 'E4 far'], [], /^$/],
  ['words that are not known', ['C4 nail', 'C4 thumb'], [], /taken as layers or takes/],
]) {
  test(`the files that are fitted: ${what}`, () => {
    const { samples, notices } = setOfFolder([...others, ...kept].map((name) => `${name}.wav`));
    assert.deepEqual(
      samples.map(({ path }) => path.slice(0, -4)),
      kept,
    );
    assert.match(notices.join(), notice);
  });
}
