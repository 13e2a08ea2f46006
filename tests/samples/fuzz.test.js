import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setOfFolder } from '../../web/samples/folder.js';
import { setOfSfz } from '../../web/samples/sfz/set.js';
import { readSong } from '../../web/samples/song.js';
import { assertAbove } from '../support/assert.js';
import { seeded } from '../support/signals.js';
import { filesIn, midiFile, tempo } from './support.js';

const RUNS = Number(process.env.RINGDOWN_FUZZ_RUNS ?? 2000);
const random = seeded(17);
const pick = (items) => items[Math.floor(random() * items.length)];
const some = (most, make) => Array.from({ length: 1 + random() * most }, make);

const HEADERS = [
  'control',
  'global',
  'master',
  'group',
  'region',
  'region',
  'curve',
  'constructor',
];
const OPCODES =
  `key lokey hikey pitch_keycenter lovel hivel tune transpose volume amplitude offset end
  amp_veltrack amp_velcurve_0 amp_velcurve_64 amp_velcurve_999 xfin_hivel xfout_lovel ampeg_release
  ampeg_release_oncc7 set_cc7 locc64 sw_last sw_default trigger seq_position octave_offset
  pitch_keytrack volume_oncc7 volume_curvecc7 volume_stepcc7 tune_cc133 amplitude_cc11 curve_index v064
  xfin_locc7 xfout_hikey amp_veltrack_oncc11 amp_keytrack count lorand locc131 default_path __proto__`.split(
    /\s+/,
  );
const VALUES = '0 1 60 64 100 127 128 -1 0.5 1e99 c#4 release $A x'.split(' ');
const ODDS = [
  '\n',
  '\r',
  '//',
  '/*',
  '*/',
  '=',
  '<',
  '"',
  '\0',
  '#define $A 9\n',
  '#include "j"',
  '#include',
];

function sfzText() {
  const word = () => {
    const chance = random();
    if (chance < 0.25) return `<${pick(HEADERS)}> sample=a.wav`;
    return chance < 0.9 ? `${pick(OPCODES)}=${pick(VALUES)}` : pick(ODDS);
  };
  return some(16, word).join(' ');
}

test('any SFZ gives samples that can be fitted, or an error that names its file', async () => {
  let read = 0;
  for (let run = 0; run < RUNS; run++) {
    const contents = { i: sfzText(), j: sfzText(), 'a.wav': '' };
    const label = JSON.stringify(contents);
    const set = await setOfSfz(filesIn(contents), 'i').catch((error) =>
      assert.match(error.message, /^[ij](:\d+)?: /, label),
    );
    for (const { note, velocity, gain, cents, offset, release = 1 } of set?.samples ?? []) {
      assert.ok(note >= 0 && note <= 127 && velocity > 0 && velocity <= 1, label);
      assert.ok([gain, cents, offset].every(Number.isFinite) && release > 0, label);
    }
    if (set) read++;
  }
  assertAbove(read, RUNS / 10);
});

test('a damaged MIDI file gives valid messages in order, or says that it is damaged', () => {
  const notes = [
    [0, 0x90, 60, 100],
    [200, 0xe0, 0, 64],
    [9, 0xf0, 2, 1, 0xf7],
    [9, 0x80, 60, 0],
  ];
  const whole = midiFile([[[0, ...tempo(0.4)]], notes]);
  for (let run = 0; run < RUNS; run++) {
    const file = whole.slice();
    for (const at of some(3, () => Math.floor(random() * file.length))) file[at] = 256 * random();
    let song;
    try {
      song = readSong(file);
    } catch (error) {
      assert.match(error.message, /MIDI file/, String(file));
    }
    for (const [i, { time, bytes }] of song?.messages.entries() ?? []) {
      assert.ok(time >= (song.messages[i - 1]?.time ?? 0), String(file));
      const data = bytes.slice(1, bytes[0] === 0xf0 ? -1 : 3);
      assert.ok(bytes[0] >= 128 && data.every((byte) => byte < 128), String(file));
    }
  }
});

test('any names give a sample each', () => {
  const parts = 'C b # s 4 - -1 060 1.5 Hz v rr pp f _ / é 999999999999'.split(' ');
  for (let run = 0; run < RUNS; run++) {
    const names = some(4, () => `x${some(6, () => pick(parts)).join('')}x.wav`);
    const { samples } = setOfFolder(names);
    assert.equal(samples.length, names.length);
    for (const { named, velocity = 1 } of samples) {
      assert.ok(Number.isFinite(named?.note ?? 0) && velocity > 0 && velocity <= 1, String(names));
    }
  }
});
