import {
  byKind,
  complexVector,
  list,
  matrix,
  number,
  oneOf,
  optional,
  record,
  refuse,
  sampleRate,
  vector,
} from '../checks/index.js';
import { modalModel } from './modal.js';

/** @import { Check, Checked, Complex, Fields } from '../checks/index.js' */

/**
 * An analog system works in s, in rad/s. A digital one works in z, at its `sampleRate`.
 * @typedef {{ domain: 's', sampleRate?: undefined } | { domain: 'z', sampleRate: number }} Domain
 */

/**
 * b / a, in falling powers of s or rising powers of 1/z.
 * @template [Row=ArrayLike<number>]
 * @typedef {Domain & { kind: 'tf', b: Row, a: Row }} TransferFunction
 */

/**
 * gain * prod(x - zero) / prod(x - pole). Complex roots come with their conjugates.
 * @template [Root=Complex | number]
 * @typedef {Domain & { kind: 'zpk', zeros: Root[], poles: Root[], gain: number }} ZeroPoleGain
 */

/**
 * A product of sections [b0, b1, b2, a0, a1, a2], with powers as in a transfer function.
 * @template [Row=ArrayLike<number>]
 * @typedef {Domain & { kind: 'sos', sections: Row[] }} Cascade
 */

/**
 * The sum of the polynomial `direct` and of sections. The first half of a section is its numerator
 * and the second its denominator: six numbers, or more for a repeated pole.
 * @template [Row=ArrayLike<number>]
 * @typedef {Domain & { kind: 'parallel', sections: Row[], direct: Row }} ParallelBank
 */

/**
 * The next state (or, in s, its derivative) is A x + B u, and the output is C x + D u.
 * @template [Row=ArrayLike<number>]
 * @typedef {Domain & { kind: 'ss', A: Row[], B: Row[], C: Row[], D: Row[] }} StateSpace
 */

/**
 * @typedef {TransferFunction | ZeroPoleGain | Cascade | ParallelBank | StateSpace
 *   | import('./modal.js').ModalModel} System
 */

/**
 * Each kind as the designer returns it.
 * @typedef {object} SystemOfKind
 * @property {TransferFunction<number[]>} tf
 * @property {ZeroPoleGain<Complex>} zpk
 * @property {Cascade<number[]>} sos
 * @property {ParallelBank<number[]>} parallel
 * @property {StateSpace<number[]>} ss
 * @property {import('./modal.js').ModalModel} modal
 */

/** Of states, inputs, outputs, poles and zeros. */
export const MAX_ORDER = 1024;
export const MAX_TAPS = 2 ** 20;

/**
 * @template {string} const K
 * @template {Fields} F
 * @param {K} kind
 * @param {F} fields
 * @param {(checked: Checked<F>, name: string) => void} [checkTogether]
 */
const linear =
  (kind, fields, checkTogether) => (/** @type {unknown} */ value, /** @type {string} */ name) => {
    const { domain } = record({ domain: oneOf(['s', 'z']) })(value, name);
    const rate = domain === 'z' ? record({ sampleRate })(value, name).sampleRate : undefined;
    const checked = record(fields)(value, name);
    checkTogether?.(checked, name);
    return { kind, domain, sampleRate: rate, ...checked };
  };

const coefficients = vector({ maxLength: MAX_TAPS });
const roots = complexVector({ minLength: 0, maxLength: MAX_ORDER });
const block = matrix({ minLength: 0, maxLength: MAX_ORDER });

/** @type {(a: Float64Array, name: string) => void} */
function checkDenominator(a, name) {
  if (!a.some(Boolean)) refuse(name, 0, 'a denominator other than zero');
}

/** @type {(maxLength: number) => Check<Float64Array>} */
const section = (maxLength) => (value, name) => {
  const row = vector({ minLength: 6, maxLength })(value, name);
  if (row.length % 2) refuse(`${name}.length`, row.length, 'even');
  checkDenominator(row.subarray(row.length / 2), `the second half of ${name}`);
  return row;
};

/** The check of each linear kind. */
export const systemKinds = {
  tf: linear('tf', { b: coefficients, a: coefficients }, ({ a }, name) =>
    checkDenominator(a, `${name}.a`),
  ),
  zpk: linear('zpk', { zeros: roots, poles: roots, gain: number() }),
  sos: linear('sos', { sections: list(section(6), { maxLength: 4 * MAX_ORDER }) }),
  parallel: linear('parallel', {
    sections: list(section(2 * MAX_ORDER + 2), { minLength: 0, maxLength: 2 ** 17 }),
    direct: vector({ minLength: 0, maxLength: MAX_TAPS }),
  }),
  ss: linear(
    'ss',
    { A: block, B: block, C: block, D: matrix({ maxLength: MAX_ORDER }) },
    (m, name) => {
      const states = m.A.rows;
      for (const [key, rows, columns, meaning] of /** @type {const} */ ([
        ['A', states, states, 'square'],
        ['B', states, states && m.D.columns, 'the rows of A by the columns of D'],
        ['C', m.D.rows, states, 'the rows of D by the rows of A'],
      ])) {
        if (m[key].rows === rows && m[key].columns === columns) continue;
        const size = `${m[key].rows} by ${m[key].columns}`;
        refuse(`the size of ${name}.${key}`, size, `${rows} by ${columns} (${meaning})`);
      }
    },
  ),
  modal: modalModel,
};

export const system = byKind(systemKinds);

/** The options that `discretize` and the filter processor share. */
export const discretizationOptions = {
  method: optional(
    oneOf(['bilinear', 'impulse', 'matched', 'zoh', 'backward', 'forward', 'optimal', 'sampled']),
    'bilinear',
  ),
  aboveNyquist: optional(oneOf(['error', 'drop', 'alias']), 'error'),
  prewarp: optional(number()),
};
