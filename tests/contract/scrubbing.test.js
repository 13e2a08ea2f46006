// The guard against output that is not finite, and the watch that every other test keeps on it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertAbove } from '../support/assert.js';
import { scrubbedBy } from '../support/scrubbing.js';
import { render } from '../support/signals.js';

const dsp = await loadRenderer();

/** Gains that are each allowed, and overflow together. */
function overflowing() {
  const modes = [{ frequency: 100, t60: 1, amplitude: 1e12, phase: 0 }];
  const bank = dsp.createModal({
    sampleRate: 48000,
    model: { kind: 'modal', sampleRate: 48000, modes },
  });
  bank.setGains({ input: [1e12], outputs: [[1e12]] });
  bank.strike({ velocity: 1000 });
  return render(bank, 256)[0];
}

test('samples that overflow are zeroed and counted', () => {
  assertAbove(
    scrubbedBy(() => assert.ok(overflowing().every(Number.isFinite))),
    100,
  );
});

test('any other test fails on them', () => {
  assert.throws(overflowing, /were not finite/);
});
