import assert from 'node:assert/strict';
import { test } from 'node:test';
import { GCProfiler, getHeapStatistics } from 'node:v8';
import { loadRenderer } from 'ringdown';
import { noise } from '../support/signals.js';
import { cases } from './cases.js';

const BLOCKS = 20_000;
const dsp = await loadRenderer();

/** Infinity if a collection came between, and hid some. */
function bytesMadeBy(work) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  work();
  const made = getHeapStatistics().used_heap_size - before;
  return profiler.stop().statistics.length > 0 ? Infinity : made;
}

for (const { name, options, channels, hearsInput, note } of cases) {
  test(`process() of the ${name} processor makes no garbage`, () => {
    const processor = dsp[`create${name}`]({ sampleRate: 48000, ...options });
    note?.(processor, 0);
    const inputs = hearsInput ? [noise(128)] : [];
    const outputs = Array.from({ length: channels }, () => new Float32Array(128));
    const work = () => {
      for (let block = 0; block < BLOCKS; block++) processor.process(inputs, outputs);
    };
    // The interpreter boxes numbers until the optimizer, on its own thread, has had its turn.
    let least = Infinity;
    for (let round = 0; round < 50 && least >= BLOCKS; round++) {
      least = Math.min(least, bytesMadeBy(work));
    }
    assert.ok(least < BLOCKS, `${least / BLOCKS} bytes a block`);
  });
}
