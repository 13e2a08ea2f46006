// What is expected here follows the pages of sfzformat.com.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setOfSfz } from '../../web/samples/sfz/set.js';
import { assertClose } from '../support/assert.js';
import { filesIn } from './support.js';

const SAMPLES = { 'a.wav': '', 'b.wav': '', 'c.wav': '', 'My Samples/Grand C4.wav': '' };
const read = (text, others) => setOfSfz(filesIn({ ...SAMPLES, 'i.sfz': text, ...others }), 'i.sfz');
const column = async (key, text, others) =>
  (await read(text, others)).samples.map((sample) => sample[key]);

test('a region inherits from the headers above it, until they are met again', async () => {
  const text = `<global> tune=10 volume=-6 <master> key=50 <group> tune=20
    <region> sample=a.wav <region> sample=b.wav key=51 tune=30
    <master> <region> sample=c.wav`;
  assert.deepEqual(await column('note', text), [50, 51, 60]);
  assert.deepEqual(await column('cents', text), [20, 30, 10]);
  assertClose(await column('gain', text), [0.501, 0.501, 0.501], 0.001);
});

test('paths may have a default, backslashes, spaces and the wrong case', async () => {
  const text = '<control> default_path=my samples\\ <region>sample=GRAND c4.WAV key=c4 // middle C';
  assert.deepEqual(await column('path', text), ['My Samples/Grand C4.wav']);
});

test('definitions and includes are written out, and comments are not', async () => {
  const text = `#define $KEY 40\n#define $KEY2 50 #define $EXT wav /* <region> sample=gone.wav
    */ <group> #include "Maps\\one.txt" <region> sample=b.$EXT key=$KEY2`;
  const others = { 'maps/one.txt': '<region> sample=a.$EXT key=$KEY' };
  assert.deepEqual(await column('note', text, others), [40, 50]);
});

test('keys are numbers or names, and offsets and transposition move them', async () => {
  const text = `<region> sample=a.wav lokey=c3 hikey=E3 pitch_keycenter=db3
    <region> sample=b.wav key=f#-1 <region> sample=c.wav key=70 transpose=2 tune=-130`;
  assert.deepEqual(await column('note', text), [49, 6, 69]);
  assert.deepEqual(await column('cents', text), [0, 0, -30]);
  assert.deepEqual(
    await column('note', '<control> octave_offset=1 <region> sample=a.wav key=48'),
    [60],
  );
});

test('a layer lies in the middle of its range, at the level that a sampler gives it there', async () => {
  const text = `<region> sample=a.wav hivel=63 <region> sample=b.wav lovel=64 hivel=100 amp_veltrack=0
    <region> sample=c.wav lovel=101 amp_velcurve_114=0.5`;
  assertClose(await column('velocity', text), [32 / 127, 82 / 127, 114 / 127], 1e-12);
  assertClose(await column('gain', text), [(32 / 127) ** 2, 1, 0.5], 1e-12);
});

test('offsets, ends, releases and takes are kept', async () => {
  const text = `<group> ampeg_release=0.4 seq_length=2 <region> sample=a.wav seq_position=2 offset=99 end=999
    <region> sample=b.wav seq_position=1 <group> <region> sample=c.wav key=9 loop_mode=one_shot`;
  const { samples, notices } = await read(text);
  assert.deepEqual(
    samples.map(({ name, offset, end, release }) => [name, offset, end, release]),
    [
      ['b.wav', 0, undefined, 0.4],
      ['c.wav', 0, undefined, 1000],
      ['a.wav', 99, 999, 0.4],
    ],
  );
  assert.deepEqual(notices, []);
  const random = '<region> sample=a.wav hirand=0.5 <region> sample=b.wav lorand=0.5';
  assert.deepEqual(await column('name', random), ['a.wav', 'b.wav']);
});

test('releases, pedal noises and other articulations are no notes, and are listed once', async () => {
  const text = `<global> sw_lokey=1 sw_hikey=2 sw_default=2 cutoff=900
    <group> sw_last=1 <region> sample=gone.wav <region> sample=gone.wav key=3
    <group> sw_last=2 <region> sample=a.wav hicc64=63 eq1_gain=2 <region> sample=b.wav key=9 eq1_gain=1
    <region> sample=gone.wav locc64=64 <region> sample=gone.wav on_locc64=126 on_hicc64=127
    <region> sample=gone.wav trigger=release <region> sample=*sine <curve> v000=0`;
  const { samples, notices } = await read(text);
  assert.deepEqual(
    samples.map(({ name }) => name),
    ['a.wav', 'b.wav'],
  );
  assert.deepEqual(notices, [
    'The model leaves out what changes the level and the tone: cutoff, eq1_gain.',
    'Not used: 2 regions under other keyswitches; 2 regions for pedals and controllers; 1 region for releases; 1 region with no sample.',
  ]);
});

test('a file from Windows reads the same', async () => {
  const text = '<region>\r\nsample=é.wav\r\nkey=61\r\n';
  for (const bytes of [
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    assert.deepEqual(await column('note', bytes, { 'é.wav': '' }), [61]);
  }
});

for (const [what, text, message, others] of [
  [
    'a missing sample',
    '\n\n<region> sample=gone.wav',
    /^i\.sfz:3: the sample "gone.wav" is missing$/,
  ],
  ['a missing include', '\n#include "x.txt"', /^i\.sfz:2: the included file "x.txt" is missing$/],
  [
    'an include loop',
    '#include "x.txt"',
    /^x\.txt:2: "I.sfz" includes itself/,
    { 'x.txt': '\n#include "I.sfz"' },
  ],
  [
    'a bad number',
    '<group> volume=loud\n<region> sample=a.wav',
    /^i\.sfz:1: volume must be a number/,
  ],
  ['a bad key', '<region> sample=a.wav key=$NOTE', /^i\.sfz:1: .* must be a key/],
  ['no notes', '<region> sample=a.wav trigger=release', /^i\.sfz: .*only 1 region for releases$/],
  [
    'definitions that explode',
    `#define $A xxxx\n${'#define $A $A$A$A$A\n'.repeat(40)}`,
    /^i\.sfz:\d+: written out/,
  ],
]) {
  test(`${what} is an error that names the file and the line`, () =>
    assert.rejects(read(text, others), { message }));
}
