// Synthetic libraries through the command, and then played.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { encodeWav, modalPitch, parseModel } from 'ringdown';
import { dsp, hertzOf, levelDb, play } from '../instrument/support.js';
import { noteWav, RATE } from '../samples/support.js';
import { assertClose } from '../support/assert.js';
import { noise } from '../support/signals.js';
import { inFolderWith } from './support.js';

/** Of the fundamental of the key that is played. */
const playedDb = (model, note, velocity) =>
  levelDb(
    play(model, 0.2, (instrument) => instrument.noteOn({ note, velocity }), { variation: 0 }),
    note,
    0,
  );

test('a noise on a key of its own neither fades nor replaces its neighbours', () => {
  const knock = Float32Array.from(noise(RATE / 4, 1), (x, n) => 0.1 * x * Math.exp(-n / 80));
  const user = inFolderWith({
    'i.sfz': '<region> sample=a.wav lokey=55 hikey=65 <region> sample=knock.wav key=66',
    'a.wav': noteWav(60),
    'knock.wav': encodeWav({ channels: [knock], sampleRate: RATE }),
  });
  assert.match(user.succeeds('fit i.sfz -o i --max-bytes 900').stdout, /counting 1 fitted again/);
  const model = parseModel(user.read('i'));
  for (const key of [61, 63, 65]) {
    // The note has fallen 6 dB in the middle of the window, and falls faster when it is played higher.
    const expected = playedDb(model, 60, 1) - 6 * (2 ** ((key - 60) / 12) - 1);
    assertClose(playedDb(model, key, 1), expected, 0.5);
  }
  assert.ok(playedDb(model, 66, 1) < playedDb(model, 60, 1) - 20);
});

test('layers that were sampled on different keys keep their levels on each', () => {
  const user = inFolderWith({
    'i.sfz': `<control> set_cc99=127 <group> lokey=60 hikey=62 amp_veltrack=0 amp_veltrack_oncc99=100
      <region> sample=soft.wav hivel=63 <region> sample=loud.wav lovel=64 pitch_keycenter=62`,
    'soft.wav': noteWav(60, 0.03),
    'loud.wav': noteWav(62, 0.3),
  });
  user.succeeds('fit i.sfz -o i');
  const model = parseModel(user.read('i'));
  for (const key of [60, 61, 62]) {
    const apartDb = playedDb(model, key, 96 / 127) - playedDb(model, key, 32 / 127);
    assertClose(apartDb, 20 + 40 * Math.log10(3), 1);
  }
});

test('takes that lie far apart are told of, and so is a damaged file, once', () => {
  const user = inFolderWith({
    'i.sfz': `<group> key=60 seq_length=2 <region> sample=a.wav <region> sample=b.wav seq_position=2
      <group> <region> sample=cut.wav key=69 hivel=63 <region> sample=cut.wav key=69 lovel=64 volume=6`,
    'a.wav': noteWav(60, 0.3),
    'b.wav': noteWav(60, 0.03),
    'cut.wav': noteWav(69).subarray(0, -2000),
  });
  const { warnings } = user.json('fit i.sfz -o i');
  assert.match(warnings.join('\n'), /far apart in level: b.wav is 20 dB under a.wav/);
  assert.equal(warnings.filter((text) => /^cut.wav: it is cut off/.test(text)).length, 1);
});

test('no file of a library is replaced, used or not, but an earlier fit is', () => {
  const user = inFolderWith({
    'L/A3.wav': noteWav(57),
    'L/A3_release.wav': noteWav(57),
    'L/licence.txt': 'synthetic',
    'L/noise': noteWav(57),
    'L/i.sfz': '<region> sample=A3.wav key=57 <region> sample=noise trigger=release',
    'L/old.ringdown': 'old',
  });
  for (const file of ['A3_release.wav', 'licence.txt', 'i.sfz'])
    user.fails(`fit L -o L/${file}`, /is an input/);
  for (const file of ['noise', 'A3_release.wav'])
    user.fails(`fit L/i.sfz -o L/${file}`, /is an input/);
  user.succeeds('fit L -o L/old.ringdown');
  symlinkSync('new.ringdown', join(user.cwd, 'page.html'));
  user.fails('fit L -o new.ringdown --report page.html', /page\.html/);
});

test('--kind modal gives a model that the modal bank takes', () => {
  const user = inFolderWith({ 'L/a.wav': noteWav(60), 'L/b.wav': noteWav(62) });
  const { modes } = user.json('fit L/a.wav -o a --kind modal --max-modes 2 --note C5 --name Tap');
  const model = parseModel(user.read('a'));
  assert.deepEqual([model.kind, model.name, modes], ['modal', 'Tap', 2]);
  assertClose([model.modes[0].frequency, modalPitch(model)], [hertzOf(60), hertzOf(72)], 0.5);
  dsp.createModal({ sampleRate: RATE, model }).dispose();
  user.fails('fit L -o x --kind modal', /is for one recording/);
  user.fails(
    'fit L/a.wav -o x --kind modal --max-bytes 1k',
    /--max-bytes is for --kind instrument/,
  );
  user.fails('fit L/a.wav -o x --max-modes auto', /--max-modes is for --kind modal/);
});

test('a set that sounds an octave off is told how to move', () => {
  const user = inFolderWith({ 'i.sfz': '<region> sample=a.wav key=48', 'a.wav': noteWav(60) });
  assert.deepEqual(user.json('fit i.sfz -o i').warnings, [
    '1 of 1 recordings sound 1 octave above their notes; --transpose 12 moves them',
  ]);
});
