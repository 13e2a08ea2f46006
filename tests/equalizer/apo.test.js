import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertClose, ringdownError } from '../support/assert.js';
import { cookbook, levelAt, levelsDb, logSteps, peaking } from './support.js';

const { parseEqualizer } = await loadDesigner();
const filterOf = (words) => parseEqualizer(`Filter: ON ${words}`).filters[0];

const PRESET = 'Preamp: -6.2 dB\nFilter 1: ON PK Fc 1250 Hz Gain -3.5 dB Q 1.41\n';

test('a preset is the same as REW, Windows and other languages write it', () => {
  const rew = `Filter Settings file\n\nRoom EQ V5.20\nDated: 1 May 2024 10:00:00\n\nNotes:\n
Equaliser: Generic\nPreamp: -6.2 dB\nFilter  1: ON  PK       Fc   1,250 Hz  Gain  -3.5 dB  Q  1.410
Filter  2: ON  None\nFilter  3: OFF PK Fc 50 Hz Gain 9 dB Q 1`;
  for (const file of [
    PRESET,
    rew,
    PRESET.replace('Filter 1', 'Filter Bass'),
    PRESET.replace('Filter 1', 'Filter #1'),
    `Filters: see below\n${PRESET.replace('Filter 1: ', 'Filter_low-mid:')}Device: all`,
    PRESET.replace('Fc 1250 Hz Gain -3.5 dB Q 1.41', 'Fc1250H z  Gain-3.5dB Q1.41 # a note'),
    PRESET.replace('Filter 1', '\x1b[1mFilter 1\x1b[0m'),
    Buffer.from(`\ufeff${PRESET.replaceAll('\n', '\r\n')}`, 'utf16le'),
    PRESET.replaceAll('.', ',').replace('1250', '1\u00a0250'),
    PRESET.replaceAll('-', '\u2212').replaceAll(' ', '\t').toLowerCase(),
    `Device: all\n# Filter: ON PK Fc 9 Hz Gain 9 dB Q 9\nPreamp: -3 dB\n${PRESET.replace('6.2', '3.2')}`,
  ]) {
    const { filters, preampDb } = parseEqualizer(file);
    assertClose(
      { filters, preampDb },
      { filters: [peaking(1250, -3.5, 1.41)], preampDb: -6.2 },
      1e-12,
    );
  }
});

test('each type has the coefficients of the Cookbook, and the width that APO gives it', () => {
  const BUTTERWORTH = Math.SQRT1_2;
  for (const [words, type, gainDb, q] of [
    ['PEQ Fc 800 Hz Gain +3 dB Q 2', 'peaking', 3, 2],
    ['Modal Fc 800 Hz Gain 3 dB Q 5 T60 target 100 ms', 'peaking', 3, 5],
    ['LSC Fc 800 Hz Gain 6 dB Q 0.5', 'lowshelf', 6, 0.5],
    ['HSC 12 dB Fc 800 Hz Gain -6 dB', 'highshelf', -6, BUTTERWORTH],
    ['LP Fc 800 Hz', 'lowpass', 0, BUTTERWORTH],
    ['HPQ Fc 800 Hz Q 2', 'highpass', 0, 2],
    ['BP Fc 800 Hz Q 3', 'bandpass', 0, 3],
    ['NO Fc 800 Hz', 'notch', 0, 30],
    ['AP Fc 800 Hz Q 1', 'allpass', 0, 1],
  ]) {
    const { filters, system } = parseEqualizer(`Filter: ON ${words}`, { sampleRate: 44100 });
    const filter = { type, frequency: 800, gainDb, q };
    const row = cookbook(filter, 44100);
    assertClose([filters[0], system.sections[0]], [filter, row.map((x) => x / row[3])], 1e-12);
  }
});

test('bandwidths, slopes and corner frequencies become a Q and a centre', () => {
  assertClose(filterOf('PK Fc 20 Hz Gain 3 dB BW Oct 1').q, Math.SQRT2, 1e-4);
  // A slope of 0.9, with A + 1 / A = 2.4964.
  assertClose(filterOf('LS Fc 100 Hz Gain 12 dB'), { frequency: 100, q: 0.66265 }, 1e-4);
  // 12 dB take an octave at 12 dB an octave, and two at 6; the middle is half that from the corner.
  assertClose(filterOf('LS 12dB Fc 100 Hz Gain 12 dB').frequency, 141.25, 0.01);
  assertClose(filterOf('HS 6dB Fc 2000 Hz Gain -12 dB').frequency, 1002.37, 0.01);
  assertClose(
    filterOf('LS Fc 100 Hz Gain 12 dB Q 0.70711'),
    { frequency: 141.25, q: Math.SQRT1_2 },
    0.01,
  );
});

test('channels that differ need a choice', () => {
  const stereo = `${PRESET}Channel: L\nPreamp: -1 dB\nChannel: R\nFilter: ON NO Fc 50 Hz`;
  assert.throws(() => parseEqualizer(stereo), ringdownError('INVALID_ARGUMENT', /channel.*L, R/));
  assert.throws(() => parseEqualizer(stereo, { channel: 'C' }), /channel.*L, R/);
  const [left, right] = ['l', 'R'].map((channel) => parseEqualizer(stereo, { channel }));
  assert.deepEqual([left.preampDb, left.filters.length], [-7.2, 1]);
  assert.deepEqual([right.preampDb, right.filters.length], [-6.2, 2]);
  assert.equal(parseEqualizer(`Channel: L R\n${PRESET}`).filters.length, 1);
});

const gainsOf = (file, channel) =>
  parseEqualizer(file, { channel }).filters.map(({ gainDb }) => gainDb);
/** Each number stands for a filter of that gain. */
const fileOf = (...lines) =>
  lines.map((line) => (line > 0 ? `Filter: ON PK Fc 99 Hz Gain ${line} dB Q 1` : line)).join('\n');

test('a channel is the same by its number and by its names', () => {
  const stereo = fileOf('Channel: L', 1, 'Channel: 2', 2, 'Channel: 1', 3, 'Channel: all', 4);
  assert.deepEqual(
    ['L', '1', 'r', '2'].map((name) => gainsOf(stereo, name)),
    [
      [1, 3, 4],
      [1, 3, 4],
      [2, 4],
      [2, 4],
    ],
  );
  assert.deepEqual(parseEqualizer(stereo, { channel: 'L' }).channels, ['L', 'R']);
  assert.deepEqual(gainsOf(fileOf('Channel: L', 1, 'Channel: 1', 2)), [1, 2]);
  assert.deepEqual(gainsOf(fileOf(1, 'Channel: L', 2), 'R'), [1]);
  assert.deepEqual(
    gainsOf(fileOf('Channel: SUB', 1, 'Channel: LFE', 2, 'Channel: 4', 3)),
    [1, 2, 3],
  );
  const six = fileOf('Channel: SL', 1, 'Channel: 5', 2);
  assert.deepEqual(gainsOf(six, 'RL'), [1, 2]);
  assert.deepEqual(gainsOf(`${six}\n${fileOf('Channel: 7', 3)}`, 'SL'), [1, 3]);
});

test('both stages of playback are heard, and that of the microphone is not', () => {
  const file = fileOf(
    1,
    'Stage: capture',
    'Channel: R',
    'Include: mic.txt',
    2,
    'Stage: Pre-mix',
    3,
  );
  assert.deepEqual(gainsOf(file), [1, 3]);
  assert.deepEqual(
    parseEqualizer(file).warnings.map(({ code }) => code),
    ['LEFT_OUT'],
  );
  assert.deepEqual(gainsOf(fileOf('Stage: pre-mix post-mix', 1)), [1, 1]);
  assert.deepEqual(gainsOf(fileOf('Channel: L', 1, 'Stage: pre-mix', 2), 'R'), [2]);
  assert.throws(() => parseEqualizer(fileOf('Stage: capture', 1)), /for playback/);
});

test('a preset whose filters are all off is its preamp', () => {
  assertClose(parseEqualizer(PRESET.replace('ON', 'OFF')), { filters: [], preampDb: -6.2 }, 0);
  assert.deepEqual(gainsOf('Filter Bass: OFF LSC Fc 99 Hz Gain 3 dB'), []);
});

test('bands follow a GraphicEQ curve at its own level, with the preamp, in each channel', () => {
  const file = `Preamp: -2 dB\nGraphicEQ: 1000 6; 100 0; 4000 -3,5\nChannel: 2\nGraphicEQ: 50 -4`;
  const curve = { frequencies: [100, 1000, 4000], magnitudeDb: [0, 6, -3.5] };
  const places = logSteps(20, 20000, 200);
  for (const [channel, offset] of [
    ['L', -2],
    ['R', -6],
  ]) {
    const { filters, preampDb, warnings } = parseEqualizer(file, { channel });
    assertClose(
      levelsDb(filters, places).map((level) => level + preampDb),
      places.map((f) => levelAt(curve, f) + offset),
      0.3,
    );
    assert.match(warnings[0].message, /within 0\.[0-3] dB/);
  }
});

test('a line that would be lost or misread is an error that names it', () => {
  for (const [line, message] of [
    ['Include: more.txt', /Include/],
    ['GraphicEQ: 20 0; 100 3', /GraphicEQ/],
    ['GraphicEQ: 20 0; 100', /pairs/],
    ['GraphicEQ: 20 0; 1k 3', /"1k"/],
    ['Channel: Left', /no channel "Left"/],
    ['Channel R', /colon/],
    ['Stage: playback', /pre-mix/],
    ['Device: Speakers', /second device/],
    ['Filter: ON IIR Order 1 Coefficients 1 0 1 0', /"IIR"/],
    ['Filter: ON PK Fc 100 Hz Gain 3 dB', /"Q"/],
    ['Filter: ON PK Fc 100 Hz Q 1', /"Gain"/],
    ['Filter: ON PK Fc 63.500 Hz Gain 3 dB Q 1', /63500 Hz/],
    ['Filter: ON PK Fc 100 Hz Gain 3 dB Q 1 Gain 4 dB', /"Gain 4 dB" is not understood/],
    ['Filter: ON PK Fc 100 Hz Gain 300 dB Q 1', /gainDb/],
    ['Filter: ON LP Fc 100 Hz Q -1', /q must be/],
    ['Filter 2 ON PK Fc 100 Hz Gain 3 dB Q 1', /must start with/],
    ['Preamp: `x` dB', /preamp/],
  ]) {
    const named = new RegExp(`^line 3 .*${message.source}`);
    assert.throws(() => parseEqualizer(PRESET + line), ringdownError('INVALID_FILE', named));
  }
  assert.throws(() => parseEqualizer('20 1\n30 2'), ringdownError('INVALID_FILE', /no "Filter:"/));
});
