import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { linkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { PNG } from 'pngjs';
import { decodeWav, parseModel } from 'ringdown';
import { progressLine } from '../../web/cli/progress.js';
import { loudnessOf } from '../../web/samples/levels.js';
import { dsp } from '../instrument/support.js';
import { noteWav } from '../samples/support.js';
import { assertBelow, assertClose } from '../support/assert.js';
import { errorDb, sine } from '../support/signals.js';
import { COMMAND, inFolderWith } from './support.js';

const zonesIn = (file) => parseModel(file).zones.map(({ note, velocity }) => [note, velocity]);

test('a folder is fitted by its names and its sound, and a bad file is reported and left out', () => {
  const user = inFolderWith({
    'set/C3_pp.wav': noteWav(60, 0.05),
    'set/C3_ff.wav': noteWav(60),
    'set/more/<b>G3_ff.wav': noteWav(67),
    'set/D3_ff.wav': 'no audio',
  });
  const { stdout, stderr } = user.succeeds(
    'fit set -o out.ringdown --report --max-bytes 900 --name Set',
  );
  assertClose(
    zonesIn(user.read('out.ringdown')),
    [
      [60, 0.6],
      [60, 1],
      [67, 1],
    ],
    0.005,
  );
  assertBelow(user.read('out.ringdown').length, 901);
  assert.match(
    stdout,
    /3 recordings; 1 left out[\s\S]*38\.\d kB before, \d+ bytes after[\s\S]*Worst/,
  );
  assert.match(stderr, /1 octave above their names[\s\S]*D3_ff.wav is left out: it is not WAV/);

  const page = String(user.read('out.report.html'));
  const embedded = (type) =>
    [...page.matchAll(`data:${type};base64,([^"]*)`)].map(([, text]) =>
      Buffer.from(text, 'base64'),
    );
  assert.equal(embedded('image/png').map((file) => PNG.sync.read(file)).length, 6);
  const [recording, model] = embedded('audio/wav').map((file) => decodeWav(file).channels[0]);
  assertBelow(errorDb(model, recording), -20);
  assert.ok(page.includes('G3_ff.wav') && !page.includes('<b>'));
});

test('an SFZ file gives notes, tuning and releases, and --json reports on each recording', () => {
  const user = inFolderWith({
    'maps/i.sfz':
      '<control> default_path=..\\SAMPLES\\ <region> sample=A B.wav key=57 tune=20 ampeg_release=2 pan=9',
    'Samples/a b.wav': noteWav(69),
  });
  const { notes, bytes, warnings } = user.json('fit maps/i.sfz -o i.json --transpose 12');
  const [{ note, cents, release }] = parseModel(user.read('i.json')).zones;
  assertClose([note, cents, release, notes[0].pitch], [69, 20, 2, 445.1], 0.6);
  assert.deepEqual([bytes, warnings], [user.read('i.json').length, ['Not used: the opcodes pan.']]);
});

test('one recording is fitted at a given note and loudness', () => {
  const user = inFolderWith({ strike: noteWav(64.3) });
  user.succeeds('fit strike -o one.ringdown --note F4 --loudness -23 --release 3');
  assert.deepEqual(zonesIn(user.read('one.ringdown')), [[65, 1]]);
  user.succeeds('render one.ringdown --note F4 --velocity 1 -o one.wav');
  assertClose(loudnessOf(dsp, decodeWav(user.read('one.wav'))), -23, 0.3);
});

test('--even-loudness and --piano are switches, and the file keeps within --max-bytes', () => {
  const user = inFolderWith({ 'set/C4.wav': noteWav(60, 0.4), 'set/C#4.wav': noteWav(61, 0.1) });
  const refused = /--max-bytes must be at least (\d+)/;
  const least = (flags) =>
    Number(refused.exec(user.fails(`fit set -o x --max-bytes 9 ${flags}`, refused))[1]);
  const bytes = least('--piano');
  assert.equal(bytes - least(''), ',"piano":{}'.length);

  const { notes } = user.json(`fit --piano --even-loudness set -o a.ringdown --max-bytes ${bytes}`);
  assertClose(notes[0].gainDb + notes[1].gainDb, 0, 0.5);
  assertClose(Math.abs(notes[0].gainDb), 6, 0.8);
  assertBelow(user.read('a.ringdown').length, bytes + 1);
  assert.deepEqual(parseModel(user.read('a.ringdown')).piano, {});

  assert.equal(user.json('fit set -o b.ringdown').notes[0].gainDb, undefined);
  assert.equal(parseModel(user.read('b.ringdown')).piano, undefined);
  user.fails('fit set -o x --piano=no', /--piano takes no value/);
  user.fails('fit set/C4.wav -o x --kind modal --piano', /--piano is for --kind instrument/);
});

test('loudness is that of ITU-R BS.1770, where a full-scale 997 Hz in one channel has -3.01', () => {
  const channels = [Float32Array.from(sine(48000, 997, 48000)), new Float32Array(48000)];
  assertClose(loudnessOf(dsp, { channels, sampleRate: 48000 }), -3.01, 0.15);
});

test('a fit that cannot be made is one line, and leaves nothing', () => {
  const user = inFolderWith({
    'a.wav': noteWav(60),
    'text.wav': 'no audio',
    'quiet/C4.wav': noteWav(60, 0),
    'i.sfz': '#include "map.txt"',
    'map.txt': '<region> sample=a.wav',
    'bad.sfz': '\n<region> sample=gone.wav',
  });
  linkSync(join(user.cwd, 'a.wav'), join(user.cwd, 'twin'));
  user.fails('fit gone -o x', /gone: no such file/);
  user.fails('fit text.wav -o x', /text.wav: it is not WAV/);
  user.fails('fit quiet -o x', /none of the recordings can be fitted; C4.wav/);
  user.fails('fit bad.sfz -o x', /bad.sfz:2: the sample "gone.wav" is missing/);
  user.fails('fit a.wav -o x --max-bytes 20', /--max-bytes must be at least \d+/);
  user.fails('fit a.wav -o no/x', /there is no folder no/);
  user.fails('fit a.wav -o quiet', /is a folder/);
  for (const input of ['i.sfz', 'map.txt', 'twin'])
    user.fails(`fit i.sfz -o ${input}`, /is an input/);
});

test('Ctrl+C leaves the old output as it was', async () => {
  const notes = Array.from({ length: 400 }, (_, i) => [
    `set/${40 + (i % 40)}_rr${i}.wav`,
    noteWav(40 + (i % 40)),
  ]);
  const user = inFolderWith({ ...Object.fromEntries(notes), out: 'old' });
  const before = user.list();
  const child = spawn(process.execPath, [COMMAND, 'fit', 'set', '-o', 'out'], { cwd: user.cwd });
  await sleep(700);
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
  assert.deepEqual([user.list(), String(user.read('out'))], [before, 'old']);
});

test('progress is drawn on a terminal only, with the time left', (t) => {
  const clock = t.mock.method(performance, 'now', () => 0);
  const lines = [];
  const [terminal, pipe] = [true, false].map((isTTY) =>
    progressLine({ isTTY, write: (line) => lines.push(line) }),
  );
  for (const line of [terminal, pipe]) line.show('Fitting', 0);
  clock.mock.mockImplementation(() => 30_000);
  for (const line of [terminal, pipe]) line.show('Fitting', 0.25);
  assert.equal(lines.length, 2);
  assert.match(lines[1], /Fitting \[#{6}\.{18}\] 25 %, 1 min 30 s left$/);
});
