import {
  integer,
  MAX_SAMPLES,
  oneOf,
  optional,
  options,
  refuse,
  sampleRate,
  vector,
} from '../../checks/index.js';
import { parseModel, stringifyModel } from '../../formats/model-file.js';
import { system as anySystem, systemKinds } from '../../models/systems.js';

/** @import { Complex, ComplexVector, Numbers } from '../../checks/index.js' */
/** @import { System, SystemOfKind } from '../../models/systems.js' */

/**
 * The sum of `direct`, a polynomial with powers as in a transfer function, and of the terms:
 * residue / (s - pole)^power, or residue / (1 - pole / z)^power.
 * @typedef {object} PartialFractions
 * @property {{ pole: Complex, residue: Complex, power: number }[]} terms
 * @property {number[]} direct
 */

/**
 * @typedef {object} ConvertOptions
 * @property {'controller' | 'observer'} [form] for `'ss'`: a canonical form
 * @property {number} [sampleRate] for `'modal'` from an analog system; 48000 unless given
 */

/** @typedef {SystemOfKind['tf' | 'sos' | 'ss']} ConnectedSystem */

const systemKind = oneOf(Object.keys(systemKinds));
export const modelRate = optional(sampleRate, 48000);

const frequencyList = vector({ maxLength: MAX_SAMPLES, min: -1e15, max: 1e15 });
const convertOptions = options({
  form: optional(oneOf(['controller', 'observer'])),
  sampleRate: modelRate,
});
const feedbackOptions = options({ sign: optional(oneOf([-1, 1]), -1) });

/**
 * Checks two systems that are to be connected, under their names.
 * @param {Record<string, unknown>} given
 */
function alike(given) {
  const [[firstName, first], [secondName, second]] = Object.entries(given).map(
    ([name, value]) => /** @type {const} */ ([name, anySystem(value, name)]),
  );
  const [domain, otherDomain] = [first, second].map((one) => (one.sampleRate ? 'z' : 's'));
  if (domain !== otherDomain) {
    refuse(`${secondName}.domain`, otherDomain, `"${domain}", that of ${firstName}`);
  }
  if (first.sampleRate !== second.sampleRate) {
    const allowed = `${first.sampleRate}, that of ${firstName}`;
    refuse(`${secondName}.sampleRate`, second.sampleRate, allowed);
  }
  return { [firstName]: first, [secondName]: second };
}

/** @param {import('../instance.js').Call} call */
export const systemMethods = (call) => ({
  /**
   * The same system in another form. Only `'tf'` multiplies polynomials out.
   * @template {keyof SystemOfKind} Kind
   * @param {System} system
   * @param {Kind} kind
   * @param {ConvertOptions} [options]
   * @returns {SystemOfKind[Kind]}
   */
  convert(system, kind, options) {
    const args = { system: anySystem(system, 'system'), kind: systemKind(kind, 'kind') };
    const settings = convertOptions(options);
    // A modal model holds more than its linear system: an attack, and modes past Nyquist.
    if (kind === 'modal' && system.kind === 'modal') {
      return /** @type {SystemOfKind[Kind]} */ (parseModel(stringifyModel(system)));
    }
    return call('convert', { ...args, ...settings });
  },

  /**
   * The poles and residues, with repeated poles and the polynomial part of an improper system.
   * @param {System} system
   * @returns {PartialFractions}
   */
  partialFractions(system) {
    return call('partial_fractions', { system: anySystem(system, 'system') });
  },

  /**
   * The complex gain of an analog or digital system. It is infinite at a pole.
   * @param {System} system with one input and one output
   * @param {Numbers} frequencies in Hz
   * @returns {ComplexVector}
   */
  frequencyResponse(system, frequencies) {
    return call('frequency_response', {
      system: anySystem(system, 'system'),
      frequencies: frequencyList(frequencies, 'frequencies'),
    });
  },

  /**
   * The group delay, in seconds.
   * @param {System} system with one input and one output
   * @param {Numbers} frequencies in Hz
   * @returns {Float64Array}
   */
  groupDelay(system, frequencies) {
    return call('group_delay', {
      system: anySystem(system, 'system'),
      frequencies: frequencyList(frequencies, 'frequencies'),
    });
  },

  /**
   * The first samples of a digital system's response to a unit sample.
   * @param {System} system with one input and one output
   * @param {number} length
   * @returns {Float64Array}
   */
  impulseResponse(system, length) {
    return call('impulse_response', {
      system: anySystem(system, 'system'),
      length: integer({ min: 1, max: MAX_SAMPLES })(length, 'length'),
    });
  },

  /**
   * The poles in s (rad/s) or z, with conjugates side by side.
   * @param {System} system
   * @returns {Complex[]}
   */
  poles(system) {
    return call('poles', { system: anySystem(system, 'system') });
  },

  /**
   * The finite zeros in s (rad/s) or z, with conjugates side by side.
   * @param {System} system with one input and one output
   * @returns {Complex[]}
   */
  zeros(system) {
    return call('zeros', { system: anySystem(system, 'system') });
  },

  /**
   * Whether the system's free response decays, stays bounded (a lossless system) or grows. Fails
   * with `NO_SOLUTION` if the rounded coefficients of a digital `tf` cannot tell.
   * @param {System} system
   * @returns {'stable' | 'marginal' | 'unstable'}
   */
  stability(system) {
    return call('stability', { system: anySystem(system, 'system') });
  },

  /**
   * The system that sends its input through `first` and then `second`.
   * @param {System} first
   * @param {System} second
   * @returns {ConnectedSystem}
   */
  series(first, second) {
    return call('connect', { ...alike({ first, second }), inSeries: true });
  },

  /**
   * The system that sends its input through both, and adds their outputs.
   * @param {System} first
   * @param {System} second
   * @returns {ConnectedSystem}
   */
  parallel(first, second) {
    return call('connect', alike({ first, second }));
  },

  /**
   * The loop in which the output of `forward` returns to its input through `back`.
   * @param {System} forward
   * @param {System} back
   * @param {{ sign?: -1 | 1 }} [options] what returns is subtracted unless `sign` is 1
   * @returns {ConnectedSystem}
   */
  feedback(forward, back, options) {
    return call('connect', { ...alike({ forward, back }), ...feedbackOptions(options) });
  },
});
