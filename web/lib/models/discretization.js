import { number, oneOf, optional } from '../checks/index.js';

/** The options that `discretize` and the filter processor share. */
export const discretizationOptions = {
  method: optional(
    oneOf(['bilinear', 'impulse', 'matched', 'zoh', 'backward', 'forward', 'optimal', 'sampled']),
    'bilinear',
  ),
  aboveNyquist: optional(oneOf(['error', 'drop', 'alias']), 'error'),
  prewarp: optional(number()),
};
