import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RingdownError } from 'ringdown';
import { badArguments } from '../api/mutants.js';
import { watchMemory } from '../support/watch-wasm.js';

const memorySize = watchMemory();
const { designerCalls } = await import('../api/surface.js');

test('10,000 design calls, failing ones among them, leak nothing', () => {
  // Those that are not refused outright are the ones that reach C, and may fail deep inside it.
  const round = designerCalls.flatMap(({ run, args }) => {
    const doubtful = [...badArguments(args)].filter(({ label }) => /times|alike/.test(label));
    return [args, ...doubtful.map((bad) => bad.args)].map((each) => () => run(...each));
  });
  const codes = new Set();
  const sizes = [];
  while (sizes.length < 3 || sizes.length * round.length < 10_000) {
    for (const call of round) {
      try {
        call();
      } catch (error) {
        assert.ok(error instanceof RingdownError);
        codes.add(error.code);
      }
    }
    sizes.push(memorySize());
  }
  assert.ok(codes.has('NO_SOLUTION'));
  assert.equal(sizes.at(-1), sizes[1]);
});
