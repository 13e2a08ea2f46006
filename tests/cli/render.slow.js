import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { midiFile } from '../samples/support.js';
import { assertAbove, assertBelow } from '../support/assert.js';
import { presetBytes } from '../support/presets.js';
import { COMMAND, inFolderWith } from './support.js';

/** A note every ten seconds, for an hour. */
const NOTES = Array.from({ length: 360 }, (_, i) => [
  [1900, 0x90, 48 + (i % 36), 100],
  [100, 0x80, 48 + (i % 36), 0],
]).flat();

test('an hour of piano goes through a pipe in under 300 MB', async () => {
  const { cwd } = inFolderWith({
    piano: presetBytes('piano.ringdown'),
    'hour.mid': midiFile([NOTES]),
    'meter.cjs': `process.on('exit', () => console.error('kB', process.resourceUsage().maxRSS));`,
  });
  const words = 'render piano hour.mid -o /dev/stdout'.split(' ');
  const child = spawn(process.execPath, ['-r', './meter.cjs', COMMAND, ...words], { cwd });
  let [stated, bytes, messages] = [0, 0, ''];
  child.stderr.on('data', (text) => (messages += text));
  child.stdout.on('data', (part) => {
    stated ||= part.readUInt32LE(4) + 8;
    bytes += part.length;
  });
  assert.deepEqual(await once(child, 'close'), [0, null], messages);
  assert.equal(bytes, stated);
  assertAbove(bytes, 3600 * 48000 * 6);
  assertBelow(1024 * /^kB (\d+)/m.exec(messages)[1], 300e6);
});
