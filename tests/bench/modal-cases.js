// No imports from Node: the browser benchmark uses these too.
import { seeded } from '../support/signals.js';

/** Seeded modes from 50 Hz to 10 kHz that ring through a whole measurement. */
export function benchModel(count, seed = 1) {
  const random = seeded(seed);
  const modes = Array.from({ length: count }, () => ({
    frequency: 50 * 200 ** random(),
    t60: 2 + 4 * random(),
    amplitude: 1 / count,
    phase: 2 * Math.PI * random(),
  }));
  return { kind: 'modal', sampleRate: 48000, modes };
}
