import { RingdownError } from './error.js';
import { describe, refuse } from './refuse.js';
import { oneOf } from './scalars.js';

/** @import { Check } from './refuse.js' */

/** @typedef {Record<string, Check<any>>} Fields */

/**
 * @template {Fields} F
 * @typedef {{ [K in keyof F]: ReturnType<F[K]> }} Checked
 */

/** @type {Check<Record<string, unknown>>} */
export const object = (value, name) =>
  Object.prototype.toString.call(value) === '[object Object]'
    ? /** @type {Record<string, unknown>} */ (value)
    : refuse(name, value, 'an object');

/**
 * Data, such as a model. Other fields are the owner's business, and are passed over.
 * @template {Fields} F
 * @param {F} fields
 * @returns {Check<Checked<F>>}
 */
export const record = (fields) => (value, name) => {
  const given = object(value, name);
  /** @type {any} */
  const checked = {};
  for (const key in fields) checked[key] = fields[key](given[key], name ? `${name}.${key}` : key);
  return checked;
};

/**
 * An options object, in which an unknown field is an error. It may be left out as a whole. Give a
 * name only to options nested in others.
 * @template {Fields} F
 * @param {F} fields
 * @returns {(value: unknown, name?: string) => Checked<F>}
 */
export const options =
  (fields) =>
  (value = {}, name = '') => {
    const unknown = Object.keys(object(value, name || 'options')).find(
      (key) => !Object.hasOwn(fields, key),
    );
    if (unknown !== undefined) {
      const where = name ? ` in ${name}` : '';
      const known = Object.keys(fields).join(', ');
      const message = `unknown option ${describe(unknown)}${where}; the options are ${known}`;
      const argument = name ? `${name}.${unknown}` : unknown;
      throw new RingdownError('UNKNOWN_OPTION', message, { details: { argument } });
    }
    return record(fields)(value, name);
  };

/**
 * Data told apart by `kind`.
 * @template {Fields} F
 * @param {F} kinds
 * @returns {Check<ReturnType<F[keyof F]>>}
 */
export const byKind = (kinds) => (value, name) =>
  kinds[oneOf(Object.keys(kinds))(object(value, name).kind, `${name}.kind`)](value, name);
