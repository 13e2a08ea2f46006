// Where the command writes, and what it prints.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeWav, stringifyModel } from 'ringdown';
import { diskFiles, filesUnder } from '../../web/cli/disk.js';
import { checkOutput, writeWhole } from '../../web/cli/output.js';
import { SINE } from '../instrument/support.js';
import { noteWav } from '../samples/support.js';
import { COMMAND, inFolderWith } from './support.js';

const NAME = 'a\x07b\x9bc\u202ed\ne';
const user = inFolderWith({ 'sine.json': stringifyModel({ ...SINE, name: NAME }), 'in/a': '' });
const at = (path) => join(user.cwd, path);
const NOTE = 'render sine.json --duration 0.1 --rate 8000';
const onLinux = { skip: process.platform !== 'linux' && 'it needs Linux' };

/** `ringdown` is the command. */
const inShell = (line) =>
  spawnSync('bash', ['-c', `ringdown() { "$0" '${COMMAND}' "$@"; }; ${line}`, process.execPath], {
    cwd: user.cwd,
    encoding: 'utf8',
  });

test('an output may not be an input or another output, by any link', () => {
  fs.linkSync(at('in/a'), at('hard'));
  const links = { soft: 'in/a', folder: 'in', ahead: 'in/new', twice: 'ahead', loop: 'loop' };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
  const others = ['in/a', 'in/new'].map(at);
  for (const name of ['hard', 'soft', 'folder/a', 'ahead', 'twice', 'folder/new']) {
    assert.throws(() => checkOutput(at(name), others), /is an input or another output/, name);
  }
  assert.throws(() => checkOutput(at('in/new'), [at('twice')]), /another output/);
  assert.throws(() => checkOutput(at('loop'), others), /lead in a circle/);
  checkOutput(at('folder/other'), others);
  for (const name of Object.keys(links)) fs.rmSync(at(name));
});

test('an output that cannot be written is found by the check', onLinux, () => {
  fs.symlinkSync('nowhere/x', at('astray'));
  for (const path of ['/proc/x.wav', at('x'.repeat(300)), at('astray'), at('in/a/x')]) {
    assert.throws(() => checkOutput(path, []), /cannot be written/, path);
  }
  fs.rmSync(at('astray'));
});

test('a link stays one, and a file that is replaced keeps its mode', async () => {
  fs.symlinkSync('target', at('link'));
  await writeWhole(at('link'), 'first');
  for (const mode of [0o666, 0o600, 0o751]) {
    fs.chmodSync(at('target'), mode);
    await writeWhole(at('link'), `mode ${mode}`);
    assert.equal(fs.statSync(at('target')).mode & 0o777, mode);
    assert.equal(String(user.read('target')), `mode ${mode}`);
  }
  assert.ok(fs.lstatSync(at('link')).isSymbolicLink());
});

test('a write that fails or is interrupted leaves the old file, and nothing else', async () => {
  const before = user.list();
  function* failing() {
    yield Uint8Array.of(1);
    throw new Error('no more');
  }
  await assert.rejects(writeWhole(at('in/a'), failing()), /in\/a: no more/);
  const endless = `import { writeWhole } from '${new URL('../../web/cli/output.js', import.meta.url)}';
    await writeWhole('in/a', (function* () { console.log(); for (;;) yield 'x'; })());`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', endless], { cwd: user.cwd });
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [130, null]);
  assert.deepEqual([user.list(), user.read('in/a').length], [before, 0]);
});

test('standard output gets only the WAV, and says when it is full', onLinux, () => {
  const { stderr } = inShell(
    `ringdown ${NOTE} -o a.wav; ringdown ${NOTE} -o /dev/stdout | cat >b.wav
     ringdown ${NOTE} -o /dev/stdout --json >c.wav`,
  );
  assert.match(stderr, /^\/dev\/stdout: 1 note.*\n\{/);
  assert.equal(decodeWav(user.read('a.wav')).sampleRate, 8000);
  for (const name of ['b.wav', 'c.wav']) assert.deepEqual(user.read(name), user.read('a.wav'));
  const full = inShell('ringdown info sine.json >/dev/full');
  assert.equal(full.stderr, 'ringdown: standard output: no space left on device\n');
  assert.equal(full.status, 1);
});

test('control characters are shown as text', () => {
  const shown = String.raw`a\u0007b\u009bc\u202ed\ne`;
  assert.ok(user.succeeds('info sine.json').stdout.includes(shown));
  const { stdout } = user.succeeds('info sine.json --json');
  assert.ok(stdout.includes(shown));
  assert.equal(JSON.parse(stdout).name, NAME);
  assert.ok(user.succeeds(`${NOTE} -o ${NAME}`).stdout.startsWith(`${shown}: 1 note`));
  user.fails(`info no${NAME}`, RegExp(shown.replaceAll('\\', '\\\\')));
});

test(
  'names in Latin-1 are read, from a folder, from text and from the command line',
  onLinux,
  async () => {
    const inLatin1 = (path) => Buffer.concat([Buffer.from(user.cwd), Buffer.from(path, 'latin1')]);
    fs.mkdirSync(inLatin1('/flûte'));
    fs.writeFileSync(inLatin1('/flûte/ré.wav'), noteWav(62));
    const files = diskFiles();
    const listed = at(filesUnder(user.cwd).find((path) => path.startsWith('fl')));
    for (const path of [listed, await files.find(at('flûte/RÉ.wav'))]) {
      assert.deepEqual(await files.read(path), Buffer.from(noteWav(62)));
    }
    fs.copyFileSync(at('sine.json'), inLatin1('/flûte/é.json'));
    assert.match(inShell('ringdown info fl*/*.json').stdout, /Kind +modal/);
    fs.renameSync(inLatin1('/flûte'), at('flute'));
    assert.equal(user.json('fit flute -o latin.json').notes[0].name, 'ré.wav');
  },
);
