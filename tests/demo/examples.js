import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { decodeWav, parseModel } from 'ringdown';
import { assertAbove, assertBelow } from '../support/assert.js';
import { ROOT } from '../support/browser.js';
import { errorDb } from '../support/signals.js';
import { levelAt, RATE, SCRATCH, strikeWav, userTest } from './support.js';

userTest('the example pages play', async (user) => {
  for (const [name, frequency] of [
    ['plain', 523],
    ['sequencer', 440],
    // E3, the string's second note. Tone's own synth plays A2.
    ['tone', 164.81],
  ]) {
    await user.go(`examples/${name}.html`);
    const button = user.page.locator('button:enabled');
    await button.waitFor();
    const heard = await user.hear(() => button.click(), { frames: RATE });
    assertAbove(levelAt(heard, frequency), levelAt(heard, frequency * 1.1) + 15, name);
  }
  await user.go('examples/elements.html');
  for (const name of ['Harp', 'Slow sweep', 'Warm and present']) await user.sees(name);
});

test('the Node example writes a model, and a rendering that matches the recording', async () => {
  const run = (...args) =>
    promisify(execFile)(process.execPath, [join(ROOT, 'web/examples/fit-wav.js'), ...args], {
      cwd: SCRATCH,
    });
  const read = (name) => readFileSync(join(SCRATCH, name));
  writeFileSync(join(SCRATCH, 'bar.wav'), strikeWav());
  await run('bar.wav');
  assert.equal(parseModel(read('bar.model.json')).kind, 'modal');
  const [rendered, recorded] = ['bar.model.wav', 'bar.wav'].map(
    (name) => decodeWav(read(name)).channels[0],
  );
  assertBelow(errorDb(rendered, recorded), -50, 'the error');
  await assert.rejects(run('missing.wav'), { code: 1, stderr: /^missing.wav: / });
});
