// What an equalizer is, and its checks.
import { list, number, oneOf, optional, record } from '../../checks/index.js';

/** @import { Cascade } from '../../models/systems.js' */

/**
 * A biquad of the Audio EQ Cookbook. A fit has peaks and shelves, and only those use `gainDb`.
 * @typedef {{ type: keyof typeof APO_TYPES, frequency: number, gainDb: number, q: number }} EqualizerFilter
 */

/**
 * @typedef {object} Equalizer
 * @property {EqualizerFilter[]} filters
 * @property {number} preampDb
 * @property {Cascade<number[]> & { sampleRate: number, sectionFrequencies: number[] }} system the filters and the
 *   preamp. The filter processor plays it at any rate.
 */

/** @typedef {{ filters: readonly EqualizerFilter[], preampDb?: number }} EqualizerSettings */

/** The types of filter, with their names in Equalizer APO. */
export const APO_TYPES = {
  peaking: 'PK',
  lowshelf: 'LSC',
  highshelf: 'HSC',
  lowpass: 'LPQ',
  highpass: 'HPQ',
  bandpass: 'BP',
  notch: 'NO',
  allpass: 'AP',
};
export const TYPES = /** @type {(keyof typeof APO_TYPES)[]} */ (Object.keys(APO_TYPES));
const MAX_FILTERS = 128;

/** @param {string} type */
export const hasGain = (type) => /peak|shelf/.test(type);

export const equalizerFilter = record({
  type: oneOf(TYPES),
  frequency: number({ min: 1, max: 1e6 }),
  gainDb: number({ min: -60, max: 60 }),
  q: number({ min: 0.01, max: 1000 }),
});

export const equalizerSettings = record({
  filters: list(equalizerFilter, { minLength: 0, maxLength: MAX_FILTERS }),
  preampDb: optional(number({ min: -200, max: 60 })),
});
