// WebKit may copy the whole memory whenever it grows, so it must grow seldom.
import { test } from 'node:test';
import { loadDesigner, loadRenderer } from 'ringdown';
import { assertAbove, assertBelow } from '../support/assert.js';
import { noise } from '../support/signals.js';

/** The bytes of a memory after each time that it grew. */
const sizes = [];
const { instantiate } = WebAssembly;
WebAssembly.instantiate = async (module, imports) => {
  const emscripten_notify_memory_growth = () => sizes.push(made.exports.memory.buffer.byteLength);
  const env = { ...imports.env, emscripten_notify_memory_growth };
  const made = await instantiate(module, { ...imports, env });
  return made;
};

function assertFewCopies(work) {
  sizes.length = 0;
  work();
  assertAbove(sizes.at(-1), 2e7, 'the memory');
  const copied = sizes.slice(0, -1).reduce((sum, size) => sum + size, 0);
  assertBelow(copied / sizes.at(-1), 4, 'copies of it');
}

test('many processors grow the engine in few steps', async () => {
  const dsp = await loadRenderer();
  assertFewCopies(() => Array.from({ length: 100 }, () => dsp.createString({ sampleRate: 48000 })));
});

test('a long fit grows the designer in few steps', async () => {
  const design = await loadDesigner();
  const tap = noise(2 ** 17).map((x, n) => Math.exp(-n / 2e4) * (Math.sin(n / 9) + x / 1000));
  assertFewCopies(() => design.fitModes(tap, { sampleRate: 48000, maxModes: 2 }));
});
