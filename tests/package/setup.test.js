// Runs scripts/setup.sh on a PATH of its own, where the package managers are mocks that keep a log.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../support/browser.js';
import { temporaryFolder } from './consumer.js';

function setUp({ user, mocks, env, tools = ['compiler', 'browser'] }) {
  const bin = temporaryFolder();
  const log = join(bin, 'log');
  for (const name of ['bash', 'chmod', 'dirname', 'echo', 'env', 'grep', 'head', 'xargs']) {
    symlinkSync(execFileSync('which', [name], { encoding: 'utf8' }).trim(), join(bin, name));
  }
  symlinkSync(process.execPath, join(bin, 'node'));
  const install = `for name in emcc chromium; do echo > ${bin}/$name; chmod +x ${bin}/$name; done`;
  const scripts = { id: `echo ${user}` };
  for (const name of mocks) {
    scripts[name] = `echo ${name} "$@" >> ${log}; if [ "$1" = install ]; then ${install}; fi`;
  }
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  const { status, stderr } = spawnSync(join(bin, 'bash'), ['scripts/setup.sh', ...tools], {
    cwd: ROOT,
    env: { PATH: bin, ...env },
    encoding: 'utf8',
  });
  return { status, stderr, log: existsSync(log) ? readFileSync(log, 'utf8') : '' };
}

test('as root it says what it will install, updates the lists, and installs', () => {
  const { status, stderr, log } = setUp({ user: 0, mocks: ['apt-get'] });
  assert.match(stderr, /Installing with apt-get: emscripten chromium/);
  assert.match(log, /^apt-get update.*\napt-get install .* emscripten chromium/);
  assert.equal(status, 0);
});

test('for WebKit it installs a display and the audio plugins too', () => {
  const { log } = setUp({ user: 0, mocks: ['apt-get'], tools: ['webkit'] });
  assert.match(log, /install .* webkit2gtk-driver xvfb xauth .*plugins-good/);
});

test('it installs FFmpeg, which plays an export in the slow tests', () => {
  const { log } = setUp({ user: 0, mocks: ['apt-get'], tools: ['ffmpeg'] });
  assert.match(log, /install .* ffmpeg\n/);
});

test('away from a terminal it never runs sudo, and prints the command', () => {
  const { status, stderr, log } = setUp({ user: 1000, mocks: ['apt-get', 'sudo'] });
  assert.match(stderr, /sudo apt-get update && sudo apt-get install emscripten/);
  assert.deepEqual([status, log], [1, '']);
});

test("without apt it prints that system's command", () => {
  const { status, stderr, log } = setUp({ user: 1000, mocks: ['brew'] });
  assert.match(stderr, /brew install emscripten/);
  assert.deepEqual([status, log], [1, '']);
  assert.match(setUp({ user: 1000, mocks: [] }).stderr, /emsdk install latest/);
});

test('it installs nothing when the compiler is on PATH and a setting names the browser', () => {
  const env = { RINGDOWN_CHROMIUM: process.execPath };
  assert.deepEqual(setUp({ user: 0, mocks: ['apt-get', 'emcc'], env }), {
    status: 0,
    stderr: '',
    log: '',
  });
});

test('it goes on without SciPy and says so, unless something else is missing too', () => {
  const tools = ['compiler', 'scipy'];
  const { status, stderr } = setUp({ user: 1000, mocks: ['brew', 'emcc'], tools });
  assert.match(stderr, /brew install scipy\n.*\nGoing on without SciPy/);
  assert.equal(status, 0);
  assert.equal(setUp({ user: 1000, mocks: ['brew'], tools }).status, 1);
});
