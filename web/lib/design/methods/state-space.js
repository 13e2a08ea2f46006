import {
  integer,
  list,
  matrix,
  number,
  oneOf,
  optional,
  options,
  refuse,
  sameLength,
  signal,
  vector,
} from '../../checks/index.js';
import { system as anySystem, MAX_ORDER } from '../../models/systems.js';

/** @import { Complex, ComplexVector, Numbers } from '../../checks/index.js' */
/** @import { StateSpace, System, SystemOfKind } from '../../models/systems.js' */

/**
 * @typedef {object} Simulation
 * @property {Float64Array[]} outputs an array for each output
 * @property {Float64Array} state after the last sample
 */

/**
 * The states of one pole. In the real form, a pole above the axis shares them with its conjugate.
 * @typedef {object} ModeBlock
 * @property {Complex} pole
 * @property {number} start the index of its first state
 * @property {number} size
 * @property {number[]} jordanSizes falling; one above 1 means coupled repeated poles
 */

/**
 * The old state is `basis` times the new one.
 * @typedef {object} ModalFormOf
 * @property {{ system: StateSpace<number[]>, basis: number[][], blocks: ModeBlock[] }} real
 * @property {{ A: Complex[][], B: Complex[][], C: Complex[][], D: number[][], basis: Complex[][],
 *   blocks: ModeBlock[] }} complex
 */

/**
 * A real pole or a conjugate pair. `strength` runs from 0, for a mode that the best input misses
 * (or the best output), to 1.
 * @typedef {{ pole: Complex, multiplicity: number, strength: number }} ModeStrength
 */

/**
 * @typedef {object} Controllability
 * @property {boolean} controllable
 * @property {number} rank the number of states that the inputs can steer
 * @property {(ModeStrength & { controllable: boolean })[]} modes
 */

/**
 * @typedef {object} Observability
 * @property {boolean} observable
 * @property {number} rank the number of states that the outputs reveal
 * @property {(ModeStrength & { observable: boolean })[]} modes
 */

const MAX_STEPS = 2 ** 18;

/** @param {number} fallback */
const tolerance = (fallback) => optional(number({ min: 1e-15, max: 0.1 }), fallback);
const rankOptions = options({ tolerance: tolerance(1e-10) });
const diagonalizeOptions = options({
  form: optional(oneOf(['real', 'complex']), 'real'),
  tolerance: tolerance(1e-13),
});
const simulateOptions = options({
  initialState: optional(vector({ minLength: 0, maxLength: MAX_ORDER })),
});
const transferOptions = options({
  kind: optional(oneOf(['tf', 'zpk', 'sos', 'parallel', 'ss']), 'tf'),
});

/** @param {ComplexVector} vector */
const asComplexList = ({ re, im }) => Array.from(re, (x, i) => ({ re: x, im: im[i] }));

/**
 * Checks the systems of a time-varying model.
 * @param {unknown[]} given
 * @param {number} length of the input
 */
function stepsOf(given, length) {
  if (given.length !== length)
    refuse('system.length', given.length, `${length}, that of inputs[0]`);
  let firstShape = '';
  /** @type {(value: unknown, name: string) => object} */
  function step(value, name) {
    const system = anySystem(value, name);
    if (!('A' in system)) return refuse(`${name}.kind`, system.kind, '"ss"');
    const { A, D, sampleRate = 0 } = system;
    const shape = `${A.rows}, ${D.columns}, ${D.rows}, ${sampleRate}`;
    firstShape ||= shape;
    const what = `the states, inputs, outputs and sampleRate of ${name}`;
    return shape === firstShape
      ? { system }
      : refuse(what, shape, `${firstShape}, as in the first`);
  }
  const steps = list(step, { maxLength: MAX_STEPS })(given, 'system');
  return { ...steps[0], steps };
}

/**
 * Each takes a system of any kind, in the states that `convert(system, 'ss')` gives it.
 * @param {import('../instance.js').Call} call
 */
export const stateSpaceMethods = (call) => ({
  /**
   * D, C B, C A B and so on: for a digital system, the impulse response from each input to each
   * output.
   * @param {System} system
   * @param {number} count
   * @returns {number[][][]} a matrix of outputs by inputs for each
   */
  markovParameters(system, count) {
    return call('markov_parameters', {
      system: anySystem(system, 'system'),
      count: integer({ min: 1, max: 2 ** 20 })(count, 'count'),
    });
  },

  /**
   * Runs a digital system in double precision.
   * @param {System | StateSpace[]} system or, if it varies in time, one for each sample
   * @param {Numbers[]} inputs an array for each input
   * @param {{ initialState?: Numbers }} [options]
   * @returns {Simulation}
   */
  simulate(system, inputs, options) {
    const channels = list(signal, { maxLength: MAX_ORDER })(inputs, 'inputs');
    sameLength(Object.fromEntries(channels.map((channel, i) => [`inputs[${i}]`, channel])));
    const model = Array.isArray(system)
      ? stepsOf(system, channels[0].length)
      : { system: anySystem(system, 'system') };
    return call('simulate', { ...model, inputs: channels, ...simulateOptions(options) });
  },

  /**
   * The system from each input to each output, as `result[output][input]`.
   * @template {Exclude<keyof SystemOfKind, 'modal'>} [Kind='tf']
   * @param {System} system
   * @param {{ kind?: Kind }} [options]
   * @returns {SystemOfKind[Kind][][]}
   */
  transferMatrix(system, options) {
    return call('transfer_matrix', {
      system: anySystem(system, 'system'),
      ...transferOptions(options),
    });
  },

  /**
   * The system with its signal flow reversed, whose transfer matrix is the transpose.
   * @param {System} system
   * @returns {StateSpace<number[]>}
   */
  transpose(system) {
    return call('transpose', { system: anySystem(system, 'system') });
  },

  /**
   * The same system in other states: the old state is `basis` times the new one.
   * @param {System} system
   * @param {Numbers[]} basis
   * @returns {StateSpace<number[]>}
   */
  similarityTransform(system, basis) {
    return call('similarity_transform', {
      system: anySystem(system, 'system'),
      basis: matrix({ minLength: 0, maxLength: MAX_ORDER })(basis, 'basis'),
    });
  },

  /**
   * Whether the inputs can steer the whole state, and each mode.
   * @param {System} system
   * @param {{ tolerance?: number }} [options]
   * @returns {Controllability}
   */
  controllability(system, options) {
    return call('controllability', {
      system: anySystem(system, 'system'),
      ...rankOptions(options),
    });
  },

  /**
   * Whether the outputs reveal the whole state, and each mode.
   * @param {System} system
   * @param {{ tolerance?: number }} [options]
   * @returns {Observability}
   */
  observability(system, options) {
    return call('controllability', {
      system: anySystem(system, 'system'),
      ...rankOptions(options),
      dual: true,
    });
  },

  /**
   * The same response without uncontrollable or unobservable states.
   * @param {System} system
   * @param {{ tolerance?: number }} [options]
   * @returns {StateSpace<number[]>}
   */
  minimalRealization(system, options) {
    return call('minimal_realization', {
      system: anySystem(system, 'system'),
      ...rankOptions(options),
    });
  },

  /**
   * The modal form: real with a 2 by 2 block for each pair of poles, or complex and diagonal.
   * Coupled repeated poles stay together in a larger block.
   * @template {keyof ModalFormOf} [Form='real']
   * @param {System} system
   * @param {{ form?: Form, tolerance?: number }} [options] poles count as repeated if a relative
   *   change in A of `tolerance` could make them so
   * @returns {ModalFormOf[Form]}
   */
  diagonalize(system, options) {
    const result = call('diagonalize', {
      system: anySystem(system, 'system'),
      ...diagonalizeOptions(options),
    });
    // Complex rows arrive as vectors, since an object at a time would take longer than the work.
    for (const key of result.system ? [] : ['A', 'B', 'C', 'basis']) {
      result[key] = result[key].map(asComplexList);
    }
    return result;
  },
});
