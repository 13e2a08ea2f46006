import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { CONTROLS } from '../../worklet/controls/index.js';
import '../support/scrubbing.js';
import { watchMemory } from '../support/watch-wasm.js';
import { randomPlayer } from './play-at-random.js';

const PARTS = 4;

const memorySize = watchMemory();

export function testSoak(subjects, seconds) {
  for (const subject of subjects) {
    test(`${seconds} s of random play on the ${subject.title ?? subject.name} processor stay finite, in level memory`, async () => {
      const play = randomPlayer(await loadRenderer(), subject, 1);
      const { amplitude } = CONTROLS[subject.name.toLowerCase()];
      const bound = amplitude ? 1.001 * amplitude.maxValue : 1e4;
      const sizes = Array.from({ length: PARTS }, () => {
        const peak = play(seconds / PARTS);
        assert.ok(peak > 0 && peak < bound, `the peak is ${peak}`);
        return memorySize();
      });
      assert.equal(sizes.at(-1), sizes[0]);
    });
  }
}
