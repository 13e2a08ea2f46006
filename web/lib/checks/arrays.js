import { RingdownError } from './error.js';
import { refuse } from './refuse.js';
import { describeRange, number, rangeTest } from './scalars.js';

/** @import { Check } from './refuse.js' */
/** @import { Range } from './scalars.js' */

/** @typedef {ArrayLike<number>} Numbers An array or a typed array. */
/** @typedef {{ re: number, im: number }} Complex */
/** @typedef {{ re: Float64Array, im: Float64Array }} ComplexVector */
/** @typedef {{ minLength?: number, maxLength: number }} Lengths `minLength` is 1 unless given. */

/** The longest signal that any call takes: 87 s at 192 kHz. */
export const MAX_SAMPLES = 2 ** 24;

/**
 * @param {unknown} value
 * @returns {value is ArrayLike<unknown>}
 */
export const isArrayLike = (value) =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

/**
 * @param {unknown} value
 * @param {string} name
 * @param {Lengths} lengths
 */
export function sized(value, name, { minLength = 1, maxLength }) {
  if (!isArrayLike(value)) return refuse(name, value, 'an array or a typed array');
  const { length } = value;
  if (length >= minLength && length <= maxLength) return value;
  const exact = minLength === maxLength;
  const code = length > maxLength && !exact ? 'LIMIT_EXCEEDED' : 'INVALID_ARGUMENT';
  const allowed = exact ? `${minLength}` : `from ${minLength} to ${maxLength}`;
  return refuse(`${name}.length`, length, allowed, code);
}

/**
 * @param {Lengths & Range} limits
 * @returns {Check<Float64Array>}
 */
export function vector(limits) {
  const allowed = rangeTest(limits);
  return (value, name) => {
    const items = sized(value, name, limits);
    const copy = new Float64Array(items.length);
    for (let i = 0; i < copy.length; i++) {
      const item = items[i];
      if (!allowed(item)) refuse(`${name}[${i}]`, item, describeRange(limits));
      copy[i] = /** @type {number} */ (item);
    }
    return copy;
  };
}

/** @type {(values: Float64Array, min: number, max: number) => boolean} */
function liesWithin(values, min, max) {
  for (let i = 0; i < values.length; i++) if (!(values[i] >= min && values[i] <= max)) return false;
  return true;
}

/**
 * The same, but a Float64Array is not copied: for large data that is used before the call returns.
 * @type {(limits: Lengths & { min: number, max: number }) => Check<Float64Array>}
 */
export function borrowedVector(limits) {
  const copied = vector(limits);
  return (value, name) =>
    value instanceof Float64Array &&
    sized(value, name, limits) &&
    liesWithin(value, limits.min, limits.max)
      ? value
      : copied(value, name);
}

/** @type {(range: Range) => Check<Float64Array>} A `[low, high]`. */
export const bounds = (range) => (value, name) => {
  const ends = vector({ minLength: 2, maxLength: 2, ...range })(value, name);
  return ends[1] < ends[0]
    ? refuse(`${name}[1]`, ends[1], `at least ${name}[0], ${ends[0]}`)
    : ends;
};

/** Samples. The bound on their size keeps sums of squares finite. */
export const signal = vector({ maxLength: MAX_SAMPLES, min: -1e100, max: 1e100 });

/**
 * @template T
 * @param {Check<T>} check
 * @param {Lengths} lengths
 * @returns {Check<T[]>}
 */
export const list = (check, lengths) => (value, name) =>
  Array.from(sized(value, name, lengths), (item, i) => check(item, `${name}[${i}]`));

/**
 * Requires named arrays to have one length: `sameLength({ w, weights })`. Undefined ones pass.
 * @param {Record<string, { length: number } | undefined>} arrays
 */
export function sameLength(arrays) {
  const [[firstName, first], ...rest] = Object.entries(arrays).filter(([, array]) => array);
  for (const [name, array] of rest) {
    if (array?.length !== first?.length) {
      refuse(`${name}.length`, array?.length, `${first?.length}, that of ${firstName}`);
    }
  }
}

/**
 * An array of rows. C gets the values row after row.
 * @param {Lengths & Range} limits of either dimension
 * @returns {Check<{ rows: number, columns: number, values: Float64Array }>}
 */
export const matrix = (limits) => (value, name) => {
  const rows = list(vector(limits), limits)(value, name);
  const columns = rows[0]?.length ?? 0;
  const values = new Float64Array(rows.length * columns);
  rows.forEach((row, i) => {
    if (row.length !== columns) {
      const lengths = `row 0 has ${columns} entries and row ${i} has ${row.length}`;
      throw new RingdownError('INVALID_ARGUMENT', `${name} must be rectangular, but ${lengths}`);
    }
    values.set(row, i * columns);
  });
  return { rows: rows.length, columns, values };
};

const finite = number();

/**
 * A { re, im }, or a plain number.
 * @type {Check<Complex>}
 */
export function complex(value, name) {
  if (typeof value === 'number') return { re: finite(value, name), im: 0 };
  if (typeof value !== 'object' || value === null) return refuse(name, value, '{ re, im }');
  const { re, im } = /** @type {Record<string, unknown>} */ (value);
  return { re: finite(re, `${name}.re`), im: finite(im, `${name}.im`) };
}

/**
 * A list of complex numbers, or a long complex vector. C reads either with rd_get_complex.
 * @param {Lengths} lengths
 * @returns {Check<ComplexVector>}
 */
export const complexVector = (lengths) => (value, name) => {
  if (isArrayLike(value)) {
    const items = list(complex, lengths)(value, name);
    return { re: Float64Array.from(items, (z) => z.re), im: Float64Array.from(items, (z) => z.im) };
  }
  if (typeof value !== 'object' || value === null) {
    return refuse(name, value, 'an array of { re, im }, or { re, im } of arrays');
  }
  const parts = /** @type {Record<string, unknown>} */ (value);
  const re = vector(lengths)(parts.re, `${name}.re`);
  const im = vector(lengths)(parts.im, `${name}.im`);
  sameLength({ [`${name}.re`]: re, [`${name}.im`]: im });
  return { re, im };
};

/**
 * The contents of a file, as a view without a copy.
 * @type {Check<Uint8Array>}
 */
export function bytes(value, name) {
  const isView = ArrayBuffer.isView(value);
  if (!isView && !/ArrayBuffer\]$/.test(Object.prototype.toString.call(value))) {
    return refuse(name, value, 'an ArrayBuffer or a Uint8Array');
  }
  const source = /** @type {ArrayBuffer} */ (value);
  // A detached buffer has no length, and cannot be viewed.
  if (source.byteLength === 0) return new Uint8Array(0);
  return isView
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(source);
}
