// What a checkout needs on systems other than the one that runs the tests.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { assertAbove } from '../support/assert.js';
import { ROOT } from '../support/browser.js';
import { temporaryFolder } from './consumer.js';

const output = (command, words, options) =>
  execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe', ...options }).trim();

test('a checkout with autocrlf leaves scripts and models as they are', () => {
  const cwd = temporaryFolder();
  const paths = ['build.sh', '.ci/run', 'web/cli/main.js', 'web/presets/hang.ringdown'];
  for (const path of ['.gitattributes', ...paths]) cpSync(join(ROOT, path), join(cwd, path));
  const env = { PATH: process.env.PATH };
  const git = (...words) => output('git', ['-c', 'core.autocrlf=true', ...words], { cwd, env });
  git('init');
  git('add', '.');
  for (const path of paths) rmSync(join(cwd, path));
  git('checkout', '.');
  for (const path of paths) {
    assert.ok(readFileSync(join(cwd, path)).equals(readFileSync(join(ROOT, path))), path);
  }
});

test('a browser is found in the Applications folder of macOS', () => {
  const home = temporaryFolder();
  for (const name of ['bash', 'head']) symlinkSync(output('which', [name]), join(home, name));
  const programs = {
    chromium: '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    firefox: '/Applications/Firefox.app/Contents/MacOS/firefox',
  };
  for (const [name, program] of Object.entries(programs)) {
    mkdirSync(dirname(home + program), { recursive: true });
    writeFileSync(home + program, '', { mode: 0o755 });
    const env = { PATH: home, HOME: home };
    const found = output(join(home, 'bash'), ['scripts/find-browser.sh', name], { cwd: ROOT, env });
    assert.ok(found.endsWith(program), found);
  }
});

test('the designer has a stack of 5 MB with any Emscripten', () => {
  const module = new WebAssembly.Module(readFileSync(join(ROOT, 'dist/design.wasm')));
  const unused = new Proxy({}, { get: () => () => {} });
  const { exports } = new WebAssembly.Instance(module, { host: unused, env: unused });
  assertAbove(exports.__stack_pointer.value, 5e6);
});
