import { refuse } from './refuse.js';

/** @import { Check } from './refuse.js' */

/**
 * `min` and `max` are allowed themselves; `above` and `below` are not. A number is finite unless
 * `max` is Infinity.
 * @typedef {{ min?: number, max?: number, above?: number, below?: number }} Range
 */

/** @param {Range} range */
export function rangeTest(range) {
  const { min = -Number.MAX_VALUE, max = Number.MAX_VALUE, above = -Infinity, below } = range;
  return (/** @type {unknown} */ x) =>
    typeof x === 'number' &&
    x >= min &&
    x <= max &&
    x > above &&
    (below === undefined || x < below);
}

/**
 * @param {Range} range
 * @param {string} noun
 */
export function describeRange({ min, max, above, below }, noun = 'a finite number') {
  if (min !== undefined && max !== undefined) return `${noun} from ${min} to ${max}`;
  const bounds = [
    min !== undefined && `at least ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && max !== Infinity && `at most ${max}`,
    below !== undefined && `below ${below}`,
  ].filter(Boolean);
  return `${max === Infinity ? 'a number' : noun} ${bounds.join(' and ')}`.trim();
}

/**
 * @param {Range} [range]
 * @returns {Check<number>}
 */
export function number(range = {}) {
  const allowed = rangeTest(range);
  return (value, name) =>
    allowed(value)
      ? /** @type {number} */ (value)
      : refuse(name, value, describeRange(range), 'INVALID_ARGUMENT', range);
}

/**
 * A count or an index. Passing `max` is LIMIT_EXCEEDED.
 * @param {{ min: number, max: number }} range
 * @returns {Check<number>}
 */
export function integer(range) {
  return (value, name) => {
    const whole = typeof value === 'number' && Number.isInteger(value);
    if (whole && value >= range.min && value <= range.max) return value;
    const code = whole && value > range.max ? 'LIMIT_EXCEEDED' : 'INVALID_ARGUMENT';
    return refuse(name, value, describeRange(range, 'a whole number'), code, range);
  };
}

/** @type {Check<boolean>} */
export const flag = (value, name) =>
  typeof value === 'boolean' ? value : refuse(name, value, 'true or false');

/** @type {Check<string>} */
export const text = (value, name) =>
  typeof value === 'string' ? value : refuse(name, value, 'a string');

/**
 * @template {string | number} const T
 * @param {readonly T[]} choices
 * @returns {Check<T>}
 */
export const oneOf = (choices) => (value, name) =>
  choices.find((choice) => choice === value) ??
  refuse(name, value, `one of ${choices.map((choice) => JSON.stringify(choice)).join(', ')}`);

/**
 * @template T
 * @overload
 * @param {Check<T>} check
 * @returns {Check<T | undefined>}
 */
/**
 * @template T
 * @overload
 * @param {Check<T>} check
 * @param {T} fallback
 * @returns {Check<T>}
 */
/**
 * @param {Check<unknown>} check
 * @param {unknown} [fallback]
 * @returns {Check<unknown>}
 */
export function optional(check, fallback) {
  return (value, name) => (value === undefined ? fallback : check(value, name));
}

/** @param {{ minValue: number, maxValue: number }} control as Web Audio describes an AudioParam */
export const controlRange = ({ minValue, maxValue }) => ({ min: minValue, max: maxValue });

/** The rate of a system or a model. Control systems are sampled slowly, so it need not be audio. */
export const sampleRate = number({ min: 1e-6, max: 1e12 });

/** The rate of a recording or of a processor: the range that Web Audio allows. */
export const audioRate = number({ min: 3000, max: 768000 });
