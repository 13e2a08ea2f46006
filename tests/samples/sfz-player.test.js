// The values here are worked out by the rules of sfzformat.com and of sfizz.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setOfSfz } from '../../web/samples/sfz/set.js';
import { assertClose } from '../support/assert.js';
import { seeded } from '../support/signals.js';
import { filesIn, noteWav } from './support.js';

/** Every sample is there, but for those called gone. */
function read(text, contents) {
  const files = filesIn({ 'i.sfz': text, ...contents });
  const find = async (path) => (path.includes('gone') ? undefined : path);
  return setOfSfz({ ...files, find }, 'i.sfz');
}
const only = async (control, opcodes, after = '') =>
  (await read(`<control> ${control} <region> sample=a key=60 ${opcodes} ${after}`)).samples[0];
const namesIn = async (text) => (await read(text)).samples.map(({ name }) => name).join(' ');
const noticesOf = async (opcodes) =>
  (await read(`<region> sample=a key=60 ${opcodes}`)).notices.join('\n');
const fromDb = (decibels) => 10 ** (decibels / 20);

test('controllers act on the level at their starting values', async () => {
  for (const [control, opcodes, gain, after] of [
    ['set_cc20=127', 'volume=-24 volume_oncc20=24', 1],
    ['set_hdcc20=0.25', 'gain_cc20=-24 volume_oncc21=-50', fromDb(-6)],
    ['set_realcc020=0.5', 'gain_oncc20=-12', fromDb(-6)],
    ['set_cc20=0 set_hdcc20=1 set_cc20=127 set_hdcc20=0.5', 'amplitude_cc20=100', 0.5],
    ['', 'amplitude_oncc7=100 amplitude_curvecc7=4', (100 / 127) ** 2],
    ['set_hdcc1=0.5', 'amplitude=50 amplitude_oncc1=50 amplitude_oncc11=200', 0.25],
    ['', 'volume_oncc20=6 volume_curvecc20=1', fromDb(-6)],
    ['', 'amplitude_oncc20=50 amplitude_curvecc20=2', 0.5],
    ['set_hdcc1=0.75', 'volume_oncc1=6 volume_curvecc1=3', fromDb(-3)],
    ['set_hdcc1=0.25', 'amplitude_oncc1=100 amplitude_curvecc1=5', 0.5],
    ['set_hdcc1=0.75', 'amplitude_oncc1=100 amplitude_curvecc1=6', 0.5],
    ['set_hdcc1=0.5', 'amplitude_oncc1=100 amplitude_curvecc1=99', 0.5],
    ['set_cc1=30', 'amplitude_oncc1=100 amplitude_curvecc1=9', 0.3, '<curve>curve_index=9 v060=.6'],
    ['', 'amplitude_oncc1=100 amplitude_curvecc1=7', 0.2, '<curve> v000=0.2'],
    ['set_hdcc1=0.7', 'volume_oncc1=10 volume_stepcc1=3', fromDb(6)],
    ['set_cc1=0', 'amplitude_oncc1=100', 1, '<control> set_cc1=127'],
    ['', 'lovel=64 hivel=64 amp_veltrack=0 amplitude_oncc131=100', 64 / 127],
    ['', 'volume_oncc133=-12.7', fromDb(-6)],
    ['', 'amp_keytrack=-0.5 amp_keycenter=c3', fromDb(-6)],
    ['', 'global_volume=-32 volume=50', fromDb(18)],
    ['set_cc1=25', 'xfin_locc1=0 xfin_hicc1=100', 0.5],
    ['set_cc1=25', 'xfout_locc1=0 xfout_hicc1=100 xf_cccurve=gain', 0.75],
    ['', 'xfin_lokey=51 xfin_hikey=63', Math.sqrt(0.75)],
    ['volume=-20', '', 1],
  ]) {
    assertClose((await only(control, opcodes, after)).gain, gain, 1e-9, opcodes);
  }
});

test('velocity tracking is modulated, and a negative one turns the curve over', async () => {
  const square = (32 / 127) ** 2;
  for (const [control, opcodes, gain] of [
    ['set_cc99=127', 'amp_veltrack=0 amp_veltrack_oncc99=100', square],
    ['set_hdcc99=0.73', 'amp_veltrack=0 amp_veltrack_oncc99=100', 0.27 + 0.73 * square],
    ['set_hdcc99=0', 'amp_veltrack_oncc99=-100 amp_veltrack_curvecc99=2', 1],
    ['', 'amp_veltrack=-50', 0.5 * (1 - square)],
    ['', 'amp_velcurve_064=1', 0.5],
  ]) {
    assertClose((await only(control, `hivel=63 ${opcodes}`)).gain, gain, 1e-9, opcodes);
  }
  const { velocity, gain } = await only('', 'amp_veltrack=-100');
  assertClose(gain, 1 - velocity ** 2, 1e-9);
  assert.ok(gain > 0.5);
});

test('controllers act on the pitch, the start and the release', async () => {
  for (const [control, opcodes, field, value] of [
    ['set_hdcc32=0.5', 'tune=-1200 tune_cc32=2400', 'note', 60],
    ['set_hdcc32=0.6', 'pitch_oncc32=100 pitch_curvecc32=1', 'cents', 20],
    ['', 'pitch_veltrack=30', 'cents', 30],
    ['set_hdcc1=0.5', 'offset=10 offset_cc1=100', 'offset', 60],
    [
      'set_hdcc72=0.5',
      'ampeg_release=1 ampeg_releasecc72=2 ampeg_vel2release=-0.5',
      'release',
      1.5,
    ],
    ['', 'ampeg_release_oncc64=3 ampeg_release_curvecc64=2', 'release', 3],
    ['', 'count=1 ampeg_release=1', 'release', 1000],
  ]) {
    assertClose((await only(control, opcodes))[field], value, 1e-9, opcodes);
  }
  const shifted = await read('<control> note_offset=2 octave_offset=-1 <region> sample=a');
  assert.equal(shifted.samples[0].note, 50);
});

test('the region that a player would sound is the one that is fitted', async () => {
  for (const [control, wrong, right] of [
    ['set_cc1=127', 'xfout_locc1=0 xfout_hicc1=64', 'xfin_locc1=64 xfin_hicc1=127'],
    ['set_cc1=90', 'xfout_locc1=0 xfout_hicc1=127', 'xfin_locc1=0 xfin_hicc1=127'],
    ['', 'volume=-144 volume_oncc20=144', ''],
    ['', 'volume=-40 gain_cc20=40', ''],
    ['set_cc1=127', 'amplitude_oncc1=100 amplitude_curvecc1=2', ''],
    ['set_hdcc1=0.5', 'locc1=64', 'hicc1=63'],
    ['', 'sw_default=24 sw_last=24', 'sw_default=25 sw_last=25'],
    ['', 'lochan=2 hichan=2', 'hichan=1'],
    ['', 'hibpm=100', 'lobpm=100'],
  ]) {
    const text = `<control> ${control} <group> key=60 <region> sample=a ${wrong} <region> sample=b ${right}`;
    assert.equal(await namesIn(text), 'b', wrong);
  }
});

test('layers that fade into each other are all kept, at their whole level', async () => {
  const { samples, notices } = await read(`<group> key=60
    <region> sample=a xfout_lovel=25 xfout_hivel=60
    <region> sample=b xfin_lovel=25 xfin_hivel=60 xfout_lovel=61 xfout_hivel=85
    <region> sample=c xfin_lovel=61 xfin_hivel=85`);
  const velocities = [22, 58, 100].map((velocity) => velocity / 127);
  assertClose(
    samples.map(({ velocity, gain }) => [velocity, gain]),
    velocities.map((velocity) => [velocity, velocity ** 2]),
    1e-9,
  );
  assert.deepEqual(notices, []);
});

test('of two stops, however they are split and ordered, one is on every key', async () => {
  const random = seeded(26);
  function stop(name, last) {
    const regions = [];
    for (let low = 48, high; low <= last; low = high + 1) {
      high = Math.min(last, low + Math.floor(5 * random()));
      const opcodes = `sample=${name}${low} lokey=${low} hikey=${high} pitch_keycenter=${low}`;
      regions.push({ low, name: name + low, text: `<region> ${opcodes}` });
    }
    return regions;
  }
  const textOf = (regions) => regions.map(({ text }) => text).join('\n');
  for (let run = 0; run < 50; run++) {
    const [first, second, longer] = [stop('a', 84), stop('b', 84), stop('b', 88)];
    for (const text of [
      textOf([...first, ...second]),
      textOf([...first, ...second].sort((a, b) => a.low - b.low)),
      `<group> ${textOf(first)} <group> ${textOf(longer)}`,
    ]) {
      const { samples, notices } = await read(text);
      assert.equal(String(samples.map(({ name }) => name)), String(first.map(({ name }) => name)));
      assert.match(notices[0], /^Regions sound together/);
    }
  }
});

test('ranges that overlap by mistake are no second stop', async () => {
  const text = [60, 62, 64].map((low) => `<region> sample=${low} lokey=${low} hikey=${low + 2}`);
  assert.equal(await namesIn(text.join(' ')), '60 62 64');
  const layers = '<group> key=60 <region> sample=a hivel=70 <region> sample=b lovel=64';
  assert.equal(await namesIn(layers), 'a b');
});

test('a sample stays on its own keys, and is fitted twice where its level differs', async () => {
  const placed = async (text) =>
    (await read(text)).samples.map(({ name, note, cents }) => [name, note, cents]);
  assert.deepEqual(await placed('<region> sample=a key=60 <region> sample=b lokey=62 hikey=62'), [
    ['a', 60, 0],
    ['b', 62, 200],
  ]);
  const drum = '<region> sample=a lokey=58 hikey=64 pitch_keycenter=60 pitch_keytrack=0';
  assert.deepEqual(await placed(drum), [['a', 60, 0]]);
  const twice = '<group> key=60 sample=a <region> hivel=63 <region> lovel=64';
  assert.equal(await namesIn(twice), 'a');
  assert.equal(await namesIn(`${twice} volume=6`), 'a a');
});

test('pitch_keycenter=sample takes the key that the file stores', async () => {
  const chunk = (name, bytes, order = 'LE') => {
    const head = Buffer.from(name.padEnd(8));
    head[`writeUInt32${order}`](bytes.length, 4);
    return Buffer.concat([head, Buffer.from(bytes)]);
  };
  const smpl = chunk('smpl', Array(36).fill(0).with(12, 57));
  const files = {
    wav: [noteWav(60), smpl],
    aiff: ['FORM....AIFF', chunk('INST', Array(20).fill(0).with(0, 57), 'BE')],
    flac: ['fLaC', [0, 0, 0, 34], Array(34).fill(0), [130, 0, 0, 48], 'riff', smpl],
  };
  const text = '<region> sample=a lokey=50 hikey=70 pitch_keycenter=sample';
  for (const parts of Object.values(files)) {
    const { samples, notices } = await read(text, {
      a: Buffer.concat(parts.map((p) => Buffer.from(p))),
    });
    assert.deepEqual([samples[0].note, notices], [57, []]);
  }
  const { samples, notices } = await read(text, { a: noteWav(60) });
  assert.equal(samples[0].note, undefined);
  assert.match(notices[0], /none is stored in a/);
});

test('a missing sample is left out with a warning, and a prefix is followed', async () => {
  const { samples, notices } = await read(
    '<control> prefix_sfz_path=sub/ <region> sample=a key=60\n<region> sample=gone key=62',
  );
  assert.deepEqual(
    samples.map(({ path }) => path),
    ['sub/a'],
  );
  assert.match(notices[0], /missing: 1 region, with "gone" \(i\.sfz:2\)/);
});

test('what will differ is a warning that says how, and what is harmless is only listed', async () => {
  for (const [opcodes, notice] of [
    ['amp_veltrack=0', /^The level will differ.*At velocity 32, a is 24 dB softer/],
    ['amp_veltrack=0 lovel=64', /^The level will differ.*At velocity 127, a is 5 dB louder/],
    ['lokey=58 hikey=64 pitch_keytrack=0', /^The pitch will differ.*right only on 60/],
    [
      'eq1_gain=30 pan=9',
      /changes the level and the tone: eq1_gain\.\nNot used: the opcodes pan\.$/,
    ],
    ['eq1_gaincc11=30', /changes the level and the tone: eq1_gainccN/],
    ['ampeg_sustain=0 loop_mode=loop_sustain', /changes the level: ampeg_sustain, loop_mode/],
    ['var01_volume=30', /changes the level: var01_volume/],
    ['lfo01_pitch_oncc11=50', /changes the pitch: lfo01_pitch_onccN/],
    [
      'lfo01_pitch_oncc1=50 ampeg_attack=0.001',
      /^Not used: the opcodes ampeg_attack, lfo01_pitch_onccN\.$/,
    ],
    ['off_by=1', /changes which regions sound: off_by/],
    ['set_cc1=127', /changes the level: set_ccN/],
    ['volume=-1,5', /^Check volume=-1,5 \(i\.sfz:1\)/],
    ['\n<region key=62', /^Check <region \(i\.sfz:2\)/],
    ['trigger=relese', /^Check trigger=relese/],
    ['<regoin> sample=b', /under <regoin> \(i\.sfz:1\) is not read/],
  ]) {
    assert.match(await noticesOf(opcodes), notice);
  }
});
