import { noise, sumOfModes } from '../support/signals.js';

export const RATE = 16000;

/** The modes of the synthetic body that ring on. */
export const RINGING = [
  { frequency: 101, t60: 0.9, amplitude: 0.25, phase: 0.5 },
  { frequency: 207, t60: 0.5, amplitude: 0.4, phase: -1 },
  { frequency: 433, t60: 0.4, amplitude: 0.2, phase: 2 },
];

/** Noise that falls by 60 dB in `t60` seconds, in place of many damped modes. */
export const knock = (length, t60 = 0.03, level = 0.3) =>
  Float64Array.from(noise(length, 7), (x, n) => level * x * 1000 ** (-n / (t60 * RATE)));

export const add = (a, b) => Float64Array.from(a, (x, n) => x + (b[n] ?? 0));

export const syntheticBody = (length = 12000, modes = RINGING) =>
  add(sumOfModes(modes, RATE, length), knock(length));

/** One row [b0, b1, ..., 1, a1, ...], by its difference equation. */
export function filter(row, input) {
  const size = row.length / 2;
  const output = new Float64Array(input.length);
  for (let n = 0; n < input.length; n++) {
    let sum = row[0] * input[n];
    for (let i = 1; i < size && i <= n; i++) {
      sum += row[i] * input[n - i] - row[size + i] * output[n - i];
    }
    output[n] = sum;
  }
  return output;
}

export const cascade = (rows, input) => rows.reduce((signal, row) => filter(row, signal), input);

/** The `modes` entry that lies nearest to `frequency`. */
export const nearest = (modes, frequency) =>
  modes.reduce((a, b) =>
    Math.abs(b.frequency - frequency) < Math.abs(a.frequency - frequency) ? b : a,
  );

export const table = (samples, sampleRate = RATE) => ({ kind: 'table', sampleRate, samples });

export const seriesBody = (resonators, fields) => ({
  kind: 'body',
  sampleRate: RATE,
  form: 'series',
  resonators,
  ...fields,
});
