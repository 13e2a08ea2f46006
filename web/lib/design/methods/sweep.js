import {
  audioRate,
  bounds,
  number,
  optional,
  options,
  record,
  refuse,
  vector,
} from '../../checks/index.js';
import { points } from './filters-checks.js';

/** @import { Numbers } from '../../checks/index.js' */

/**
 * @typedef {object} Sweep
 * @property {Float32Array<ArrayBuffer>} samples the sweep, and then 1.5 s of silence
 * @property {number} sampleRate
 * @property {number} duration of the sweep alone
 * @property {number[]} band
 */

/**
 * @typedef {object} SweepResponse
 * @property {Float64Array} impulse from 20 ms before the arrival
 * @property {number} delay of the arrival in the recording
 * @property {number} noiseFloorDb the RMS of the noise in `impulse`, against its peak
 * @property {{ frequencies: Float64Array, magnitudeDb: Float64Array }} response less the calibration
 * @property {Float64Array} noiseDb the level of the noise in `response`
 * @property {import('../../checks/error.js').Warning[]} warnings
 */

const MAX_SWEEP_SAMPLES = 2 ** 23;

const duration = number({ min: 0.5, max: 30 });
const band = bounds({ min: 1 });
const audio = vector({ maxLength: MAX_SWEEP_SAMPLES, min: -1e10, max: 1e10 });
const sweepOptions = options({
  sampleRate: audioRate,
  duration: optional(duration, 5),
  band: optional(band),
  levelDb: optional(number({ min: -80, max: -1 }), -18),
});
const sweepFields = record({ samples: audio, sampleRate: audioRate, duration, band });
const deconvolveOptions = options({
  duration: optional(number({ min: 0.001, max: 30 }), 1),
  calibration: optional(points),
});

/** @type {(ends: ArrayLike<number>, sampleRate: number, name: string) => void} */
function checkBand(ends, sampleRate, name) {
  number({ min: 2 * ends[0], below: sampleRate / 2 })(ends[1], `${name}[1]`);
}

/** @param {import('../instance.js').Call} call */
export const sweepMethods = (call) => ({
  /**
   * A sine that rises through `band` at so many octaves a second, to play and record.
   * @param {{ sampleRate: number, duration?: number, band?: Numbers, levelDb?: number }} options
   *   5 s from 20 Hz to 20 kHz, with a peak of -18 dB, unless given
   * @returns {Sweep}
   */
  exponentialSweep(options) {
    const { levelDb, band: given, ...settings } = sweepOptions(options);
    const { sampleRate, duration } = settings;
    const band = [...(given ?? [20, Math.min(20000, 0.46 * sampleRate)])];
    checkBand(band, sampleRate, 'band');
    // The recording needs room for the silence and the latency too.
    const longest = Math.floor(MAX_SWEEP_SAMPLES / sampleRate) - 3;
    if (duration > longest)
      refuse('duration', duration, `at most ${longest} at this rate`, 'LIMIT_EXCEEDED');
    const samples = call('exponential_sweep', { ...settings, band, levelDb });
    return { samples: Float32Array.from(samples), ...settings, band };
  },

  /**
   * The impulse response and the level of what a sweep went through, without its distortion.
   * @param {Numbers} recording at the sweep's rate, begun before the sweep
   * @param {Omit<Sweep, 'samples'> & { samples: Numbers }} sweep
   * @param {{ duration?: number, calibration?: import('./filters-checks.js').ResponsePoints }} [options]
   *   the time to keep after the arrival, 1 s unless given; the microphone's own response
   * @returns {SweepResponse}
   */
  deconvolveSweep(recording, sweep, options) {
    const played = sweepFields(sweep, 'sweep');
    checkBand(played.band, played.sampleRate, 'sweep.band');
    number({ min: played.duration * played.sampleRate })(
      played.samples.length,
      'sweep.samples.length',
    );
    return call('deconvolve_sweep', {
      ...deconvolveOptions(options),
      recording: audio(recording, 'recording'),
      sweep: played,
    });
  },
});
