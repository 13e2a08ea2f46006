const NOTE_NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
const FLOOR = 1e-12;

/** @type {(value: number, min: number, max: number) => number} */
export const clamp = (value, min, max) => Math.min(Math.max(value, min), max);

/** @param {number} gain */
export const toDb = (gain) => 20 * Math.log10(Math.max(Math.abs(gain), FLOOR));

/** @param {number} level */
export const fromDb = (level) => 10 ** (level / 20);

/** @param {{ re: Float64Array, im: Float64Array }} response */
export const levelsOf = ({ re, im }) => re.map((real, i) => toDb(Math.hypot(real, im[i])));

/** @param {ArrayLike<number>} samples */
export function peakOf(samples) {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  return peak;
}

/** @type {(low: number, high: number, count: number) => Float64Array} */
export const logSteps = (low, high, count) =>
  Float64Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));

/** @type {<T>(items: ArrayLike<T>, distance: (item: T) => number) => number} */
export function indexOfLeast(items, distance) {
  const distances = Array.from(items, distance);
  return distances.reduce((best, value, i) => (value < distances[best] ? i : best), 0);
}

/** @param {number} note as in MIDI */
export const frequencyOf = (note) => 440 * 2 ** ((note - 69) / 12);

/** @param {number} frequency */
export const noteAt = (frequency) => 69 + 12 * Math.log2(frequency / 440);

/** @param {number} frequency */
export const noteOf = (frequency) => Math.round(noteAt(frequency));

/** @param {number} note */
export const noteName = (note) => `${NOTE_NAMES.at(note % 12)}${Math.floor(note / 12) - 1}`;

/** @type {(value: number, digits?: number) => string} */
export const digitsOf = (value, digits = 3) =>
  String(Number(value.toPrecision(digits))).replace('-', '−');

/** @type {(value: number, unit?: string) => string} */
export function format(value, unit = '') {
  if (unit === 'Hz' && value >= 1000) return `${digitsOf(value / 1000)} kHz`;
  if (unit === 's' && value < 1) return `${digitsOf(value * 1000)} ms`;
  if (unit === 'dB') return `${value.toFixed(1).replace('-', '−')} dB`;
  return `${digitsOf(value)} ${unit}`.trim();
}

/** @param {number} share */
export const percent = (share) => `${Math.round(100 * share)} %`;
