import { phaserControls } from '../../../../worklet/controls/phaser.js';
import {
  audioRate,
  controlRange,
  integer,
  number,
  oneOf,
  optional,
  options,
  refuse,
  sameLength,
  vector,
} from '../../checks/index.js';

import { MAX_ORDER, phaserOptions, resolvePhaser } from '../../models/phaser.js';

/** @import { ComplexVector, Numbers } from '../../checks/index.js' */
/** @import { PhaserOptions } from '../../models/phaser.js' */

/**
 * @typedef {object} PhaserDomain
 * @property {'s' | 'z'} [domain] 's' for the analog circuit; 'z', the default, for the processor
 * @property {number} [sampleRate] needed for 'z'
 */

/**
 * @typedef {object} PlacedSections Options for a phaser.
 * @property {1 | 2} order
 * @property {number[]} frequencies
 * @property {number[]} [bandwidths]
 */

const MAX_NOTCHES = MAX_ORDER / 2;
const MAX_POINTS = 2 ** 18;

const domainOptions = {
  domain: optional(oneOf(['s', 'z']), 'z'),
  sampleRate: optional(audioRate),
  oversample: phaserOptions.oversample,
};

/** @param {import('../../checks/index.js').Checked<typeof domainOptions>} given */
function ratesOf({ domain, sampleRate, oversample }) {
  const rate = domain === 's' ? Infinity : audioRate(sampleRate, 'sampleRate');
  return { nyquist: rate / 2, runningRate: rate * oversample };
}

const controlOptions = Object.fromEntries(
  Object.entries(phaserControls).map(([key, c]) => [key, optional(number(controlRange(c)))]),
);

const restingOptions = options({
  ...phaserOptions,
  ...controlOptions,
  ...domainOptions,
  depth: optional(number(controlRange(phaserControls.depth)), phaserControls.depth.defaultValue),
  feedback: controlOptions.feedback,
  // The LFO's share counts too.
  position: optional(number({ min: -20, max: 20 }), 0),
});

/** @param {unknown} given */
function restingPhaser(given) {
  const checked = restingOptions(given);
  const rates = ratesOf(checked);
  const { initial, ...sections } = resolvePhaser(checked, rates.runningRate);
  const { depth, position, feedback = initial.feedback } = checked;
  return { ...sections, ...rates, depth, position, feedback };
}

const placingOptions = options({
  ...domainOptions,
  order: optional(oneOf([1, 2]), 2),
  bandwidths: phaserOptions.bandwidths,
});

const hertz = number({ min: 0.1, max: 1e6 });

/** @param {import('../instance.js').Call} call */
export const phaserMethods = (call) => ({
  /**
   * The response of a phaser whose sweep stands at `position`, less its latency.
   * @param {PhaserOptions & PhaserDomain} phaser the options that make the processor
   * @param {Numbers} frequencies in Hz
   * @returns {ComplexVector}
   */
  phaserResponse(phaser, frequencies) {
    const resting = restingPhaser(phaser);
    const at = vector({ maxLength: MAX_POINTS, min: -1e12, max: 1e12 })(frequencies, 'frequencies');
    return call('phaser_response', { ...resting, at });
  },

  /**
   * The frequencies, between dc and half the sample rate, where that response is least.
   * @param {PhaserOptions & PhaserDomain} phaser
   * @returns {number[]}
   */
  phaserNotches(phaser) {
    return call('phaser_notches', restingPhaser(phaser));
  },

  /**
   * The sections that put a phaser's notches at the given frequencies.
   * @param {Numbers} notches in Hz, rising
   * @param {PhaserDomain & Pick<PhaserOptions, 'order' | 'bandwidths' | 'oversample'>} given
   * @returns {PlacedSections}
   */
  placeNotches(notches, given) {
    const { order, bandwidths, ...domain } = placingOptions(given);
    const { nyquist, runningRate } = ratesOf(domain);
    const range = { min: 0.1, below: Math.min(nyquist, 1e6) };
    const wanted = vector({ maxLength: MAX_NOTCHES, ...range })(notches, 'notches');
    wanted.forEach((notch, i) => {
      if (notch <= wanted[i - 1]) refuse(`notches[${i}]`, notch, `above ${wanted[i - 1]}`);
    });
    if (order === 1 && bandwidths) {
      refuse('bandwidths', bandwidths, 'left out for sections of order 1');
    }
    sameLength({ notches: wanted, bandwidths });
    return call('place_notches', { notches: wanted, order, bandwidths, runningRate });
  },

  /**
   * Frequencies for `placeNotches`, evenly spaced in pitch or in Bark.
   * @param {number} count
   * @param {{ low?: number, high?: number, scale?: 'exponential' | 'bark' }} [given] the first and
   *   the last, by default 200 and 5000 Hz
   * @returns {number[]}
   */
  spaceNotches(count, given) {
    const spacing = options({
      low: optional(hertz, 200),
      high: optional(hertz, 5000),
      scale: optional(oneOf(['exponential', 'bark']), 'exponential'),
    })(given);
    if (spacing.high <= spacing.low) refuse('high', spacing.high, `above low, ${spacing.low}`);
    integer({ min: 1, max: MAX_NOTCHES })(count, 'count');
    return call('space_notches', { count, ...spacing });
  },
});
