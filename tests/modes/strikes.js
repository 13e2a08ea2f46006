// Synthetic strikes whose modes are known.

import assert from 'node:assert/strict';
import { assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { energy, noise, peak, sumOfModes } from '../support/signals.js';

export const BAR = [
  { frequency: 261.3, t60: 1.4, amplitude: 0.4, phase: 0.3 },
  { frequency: 723.9, t60: 0.9, amplitude: 0.25, phase: -2 },
  { frequency: 1411.2, t60: 0.6, amplitude: 0.15, phase: 1.1 },
  { frequency: 2330.7, t60: 0.35, amplitude: 0.1, phase: 2.7 },
  { frequency: 3481.5, t60: 0.2, amplitude: 0.08, phase: -0.6 },
];

/** The modes from sample `lead` on, in white noise `snrDb` under their mean power. */
export function strike(modes, sampleRate, seconds, { lead = 0, snrDb = 50, seed = 1 } = {}) {
  const clean = sumOfModes(modes, sampleRate, Math.round(seconds * sampleRate));
  const hiss = noise(lead + clean.length, seed);
  const level = Math.sqrt((3 * energy(clean)) / clean.length) * 10 ** (-snrDb / 20);
  return Float64Array.from(hiss, (x, n) => level * x + (clean[n - lead] ?? 0));
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** The strongest mode within 1 % of a frequency. */
export function modeNear({ modes }, frequency) {
  const [strongest] = modes
    .filter((mode) => Math.abs(mode.frequency / frequency - 1) < 0.01)
    .sort((a, b) => b.amplitude ** 2 * b.t60 - a.amplitude ** 2 * a.t60);
  assert.ok(strongest, `no mode near ${frequency} Hz`);
  return strongest;
}

const [HERTZ, PERCENT] = published(
  'modal-analysis',
  'frequencies within # Hz, and t60 and amplitudes within # %',
);

function assertMode(actual, expected, { hertz = HERTZ, share = PERCENT / 100 }) {
  const label = `of the mode at ${expected.frequency} Hz`;
  assertClose(actual.frequency, expected.frequency, hertz, `frequency ${label}`);
  assertClose(actual.t60 / expected.t60, 1, share, `relative t60 ${label}`);
  assertClose(actual.amplitude / expected.amplitude, 1, share, `relative amplitude ${label}`);
  assertClose(Math.sin((actual.phase - expected.phase) / 2), 0, share, `phase error ${label}`);
}

/** The model has these modes, and maybe more. */
export function assertHasModes(model, modes, tolerances = {}) {
  for (const mode of modes) assertMode(modeNear(model, mode.frequency), mode, tolerances);
}

/** The model has these modes, in this order, and no others. */
export function assertOnlyModes(model, modes, tolerances = {}) {
  const found = model.modes.map(({ frequency }) => frequency.toFixed(1)).join(' ');
  assert.equal(model.modes.length, modes.length, `modes at ${found}`);
  for (const [i, mode] of modes.entries()) assertMode(model.modes[i], mode, tolerances);
}

export function assertTameAmplitudes({ modes }, samples) {
  const [times] = published('modal-analysis', 'no amplitude passes # times');
  const largest = peak(modes.map(({ amplitude }) => amplitude));
  assertBelow(largest / peak(samples), times, 'the largest amplitude over the peak');
}
