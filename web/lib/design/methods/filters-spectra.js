import {
  sampleRate as anyRate,
  integer,
  number,
  oneOf,
  optional,
  options,
  record,
  refuse,
  vector,
} from '../../checks/index.js';
import { system as anySystem } from '../../models/systems.js';
import { samples as anySamples, points, warpCoefficient, warpScale } from './filters-checks.js';

/** @import { ComplexVector, Numbers } from '../../checks/index.js' */
/** @import { MeasuredResponse } from '../../formats/response.js' */
/** @import { System, SystemOfKind } from '../../models/systems.js' */
/** @import { Warning } from '../../checks/error.js' */
/** @import { ResponsePoints } from './filters-checks.js' */

/**
 * @typedef {object} MinimumPhaseOptions
 * @property {number} sampleRate
 * @property {number} [fftSize] a power of two; chosen by the checks for aliasing unless given
 * @property {'spline' | 'linear'} [interpolation] between points, on a linear axis
 * @property {'flat' | 'slope'} [extension] from the outer points to dc and to Nyquist
 */

/**
 * A response at the bins of an FFT, from dc to Nyquist.
 * @typedef {object} MinimumPhaseResponse
 * @property {Float64Array} frequencies
 * @property {Float64Array} magnitudeDb
 * @property {Float64Array} phase unwrapped
 * @property {ComplexVector} spectrum the same, as `invfreqz` takes it
 * @property {number} timeAliasing the share of the zero-phase impulse response's norm that lies far
 *   from time zero
 * @property {number} cepstralAliasing the same for the cepstrum
 * @property {Warning[]} warnings
 */

const MAX_WARPED_LENGTH = 2 ** 23;

const smoothOptions = options({ octaves: optional(number({ min: 1e-3, max: 10 }), 1 / 3) });
const warpOptions = options({ length: optional(integer({ min: 1, max: MAX_WARPED_LENGTH })) });
const minimumPhaseOptions = options({
  sampleRate: anyRate,
  fftSize: optional((value, name) => {
    const size = integer({ min: 16, max: 2 ** 21 })(value, name);
    return size & (size - 1) ? refuse(name, size, 'a power of two') : size;
  }),
  interpolation: optional(oneOf(['spline', 'linear']), 'spline'),
  extension: optional(oneOf(['flat', 'slope'])),
});
const warpable = record({
  kind: oneOf(['tf', 'zpk', 'sos', 'parallel', 'ss']),
  domain: oneOf(['z']),
});

/** @param {import('../instance.js').Call} call */
export const spectrumMethods = (call) => ({
  /**
   * The minimum-phase signal of the same length and the same magnitude spectrum.
   * @param {Numbers} samples
   * @returns {Float64Array}
   */
  minimumPhase(samples) {
    return call('minimum_phase', { samples: anySamples(samples, 'samples') });
  },

  /**
   * Fills levels out to a whole spectrum on an even grid, and gives it minimum phase.
   * @param {ResponsePoints} response
   * @param {MinimumPhaseOptions} options
   * @returns {MinimumPhaseResponse}
   */
  minimumPhaseResponse(response, options) {
    return call('minimum_phase_response', {
      ...points(response, 'response'),
      ...minimumPhaseOptions(options),
    });
  },

  /**
   * The minimum-phase FIR filter that has this autocorrelation.
   * @param {Numbers} autocorrelation from lag 0 up
   * @returns {Float64Array}
   */
  spectralFactor(autocorrelation) {
    const lags = vector({ maxLength: 2 ** 16, min: -1e100, max: 1e100 });
    return call('spectral_factor', { autocorrelation: lags(autocorrelation, 'autocorrelation') });
  },

  /**
   * Fractional-octave smoothing: each level becomes that of the mean power around it.
   * @param {ResponsePoints} response
   * @param {{ octaves?: number }} [options] the whole width; a third unless given
   * @returns {MeasuredResponse}
   */
  smoothResponse(response, options) {
    const { phase, ...levels } = points(response, 'response');
    const magnitudeDb = call('smooth_response', { ...levels, ...smoothOptions(options) });
    return { frequencies: levels.frequencies, magnitudeDb, ...(phase && { phase }) };
  },

  /**
   * The allpass coefficient whose warping comes closest to a scale of hearing.
   * @param {'bark' | 'erb'} scale
   * @param {number} sampleRate
   * @returns {number}
   */
  warpCoefficient(scale, sampleRate) {
    return call('warp_coefficient', {
      scale: warpScale(scale, 'scale'),
      sampleRate: anyRate(sampleRate, 'sampleRate'),
    });
  },

  /**
   * The signal with the same spectrum on a warped axis. A positive `warp` stretches the low
   * frequencies, and its negative undoes it.
   * @param {Numbers} samples
   * @param {number} warp
   * @param {{ length?: number }} [options] of the result; until it has died away unless given
   * @returns {Float64Array}
   */
  warpSignal(samples, warp, options) {
    return call('warp_signal', {
      samples: anySamples(samples, 'samples'),
      warp: warpCoefficient(warp, 'warp'),
      ...warpOptions(options),
      longest: MAX_WARPED_LENGTH,
    });
  },

  /**
   * The digital system of the same kind and order with the same response on a warped axis.
   * @template {Exclude<System, { kind: 'modal' }>} Given
   * @param {Given} system
   * @param {number} warp
   * @returns {SystemOfKind[Given['kind']]}
   */
  warpSystem(system, warp) {
    warpable(system, 'system');
    return call('warp_system', {
      system: anySystem(system, 'system'),
      warp: warpCoefficient(warp, 'warp'),
    });
  },
});
