// Poles and residues on nested grids (docs/reference/packed-format.md). What lies on a coarser grid than the
// finest is kept exactly, in fewer bits, and so packing what was unpacked changes nothing.
import { folded, twoTo, unfolded } from './bits.js';

/** @import { BitReader, BitWriter } from './bits.js' */
/** @typedef {{ frequencies: ArrayLike<number>, t60s: ArrayLike<number> }} Poles */

/** The finest grids: steps an octave of t60, and of frequency in the reciprocal of that octave. */
const STEPS = 64;
/** A t60 lies within this many octaves of a second. One step past the longest stands for Infinity. */
const OCTAVES = 30;
/** Longer modes than 2^this s have no finer frequencies, and a frequency has no more steps than 2^48. */
const FINEST_OCTAVE = 6;
/** Bits of a mode's largest part: where it has to be rounded, and the most that are kept exactly. */
const [ROUNDED_BITS, EXACT_BITS] = [7, 12];
const FAINTEST = 2 ** -200;

/** @param {number[]} values */
function sharedTwos(values) {
  let twos = 0;
  while (twos < 16 && values.every((value) => Number.isInteger(value / twoTo(twos + 1)))) twos++;
  return twos;
}

/** @param {number} place of a t60, in steps from one second */
const octaveOf = (place) => Math.min(Math.floor(place / STEPS), FINEST_OCTAVE);

/** @type {(bits: BitWriter, poles: Poles) => void} */
export function writePoles(bits, { frequencies, t60s }) {
  const places = Array.from(t60s, (t60) =>
    t60 === Infinity
      ? STEPS * OCTAVES + 1
      : Math.round(STEPS * Math.max(-OCTAVES, Math.min(Math.log2(t60), OCTAVES))),
  );
  const octaves = places.map(octaveOf);
  const steps = Array.from(frequencies, (hertz, i) =>
    Math.round(hertz * STEPS * twoTo(octaves[i])),
  );
  const [t60Twos, frequencyTwos] = [places, steps].map(sharedTwos);
  const middle = places.toSorted((a, b) => a - b)[places.length >> 1] ?? 0;
  const gaps = steps.map(
    (step, i) =>
      step / twoTo(frequencyTwos) -
      Math.floor(i && steps[i - 1] * twoTo(octaves[i] - octaves[i - 1] - frequencyTwos)),
  );
  const rises = gaps.every((gap) => gap >= 0);
  for (const value of [t60Twos, frequencyTwos, Number(rises), folded(middle)]) bits.number(value);
  bits.column(places.map((place) => folded((place - middle) / twoTo(t60Twos))));
  bits.column(
    rises ? gaps : gaps.map(folded),
    octaves.map((octave) => octave - octaveOf(middle)),
  );
}

/** @type {(bits: BitReader, count: number) => { frequencies: Float64Array, t60s: Float64Array }} */
export function readPoles(bits, count) {
  const [t60Step, frequencyStep] = [2 ** bits.number(), 2 ** bits.number() / STEPS];
  const [rises, middle] = [bits.number(), unfolded(bits.number())];
  const t60s = bits.column(count);
  const shifts = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const place = middle + t60Step * unfolded(t60s[i]);
    t60s[i] = place > STEPS * OCTAVES ? Infinity : twoTo(place / STEPS);
    shifts[i] = octaveOf(place) - octaveOf(middle);
  }
  const frequencies = bits.column(count, shifts);
  for (let i = 0, last = 0; i < count; i++) {
    const step = frequencyStep / twoTo(shifts[i] + octaveOf(middle));
    last = frequencies[i] =
      step * (Math.floor(last / step) + (rises ? frequencies[i] : unfolded(frequencies[i])));
  }
  return { frequencies, t60s };
}

/**
 * Whole numbers that share a power of two.
 * @param {number[]} parts
 * @returns {{ exponent?: number, digits: number[] }} no exponent where all are 0
 */
function inDigits(parts) {
  const largest = Math.max(...parts.map(Math.abs));
  if (largest < FAINTEST) return { digits: parts.map(() => 0) };
  const top = Math.floor(Math.log2(largest)) + 1;
  const isExact = parts.every((part) => Number.isInteger(part * twoTo(EXACT_BITS - top)));
  let exponent = top - (isExact ? EXACT_BITS : ROUNDED_BITS);
  const at = () => parts.map((part) => Math.round(part / twoTo(exponent)));
  if (!isExact && at().some((digit) => Math.abs(digit) >= 2 ** ROUNDED_BITS)) exponent++;
  const digits = at();
  const twos = sharedTwos(digits);
  return { exponent: exponent + twos, digits: digits.map((digit) => digit / twoTo(twos)) };
}

/** @type {(bits: BitWriter, parts: ArrayLike<number>[]) => void} Each has a value for every mode. */
export function writeParts(bits, parts) {
  const modes = Array.from(parts[0], (_, i) => inDigits(parts.map((part) => part[i])));
  let last = 0;
  bits.column(
    modes.map(({ exponent = last }) => {
      const change = exponent - last;
      last = exponent;
      return folded(change);
    }),
  );
  for (const part of parts.keys()) bits.column(modes.map(({ digits }) => folded(digits[part])));
}

/** @type {(values: Float64Array, scales: Float64Array) => Float64Array} Apart, so that it is optimized early. */
function scaledInPlace(values, scales) {
  for (let i = 0; i < values.length; i++) values[i] = unfolded(values[i]) * scales[i];
  return values;
}

/** @type {(bits: BitReader, count: number, parts: number) => Float64Array[]} */
export function readParts(bits, count, parts) {
  const scales = bits.column(count);
  for (let i = 0, exponent = 0; i < count; i++) {
    exponent += unfolded(scales[i]);
    scales[i] = twoTo(exponent);
  }
  return Array.from({ length: parts }, () => scaledInPlace(bits.column(count), scales));
}
