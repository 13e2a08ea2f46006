import { RingdownError } from './error.js';

/**
 * @template T
 * @typedef {(value: unknown, name: string) => T} Check
 */

/** @param {unknown} value */
export function describe(value) {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}...` : value);
  }
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  const type = Object.prototype.toString.call(value).slice(8, -1);
  return type === 'Object' ? 'an object' : `${/^[AEIO]/.test(type) ? 'an' : 'a'} ${type}`;
}

/**
 * @param {string} name
 * @param {unknown} value
 * @param {string} allowed completes "name must be ..."
 * @param {import('./error.js').ErrorCode} [code]
 * @param {import('./scalars.js').Range} [range]
 * @returns {never}
 */
export function refuse(name, value, allowed, code = 'INVALID_ARGUMENT', range) {
  throw new RingdownError(code, `${name} must be ${allowed}, but is ${describe(value)}`, {
    details: { argument: name, ...(range && { range: { ...range } }) },
  });
}
