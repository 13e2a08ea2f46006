import { bowControls } from './modal.js';
import { stringControls } from './string.js';

/**
 * Those between `brightness` and `level` act on strings alone.
 * @satisfies {Record<string, import('../protocol.js').Control>}
 */
export const instrumentControls = {
  ...stringControls,
  /** The factor on the output. */
  level: { defaultValue: 1, minValue: 0, maxValue: 100, automationRate: 'k-rate' },
  ...bowControls,
  /** The factor on a piano's sympathetic resonance. */
  resonance: { defaultValue: 1, minValue: 0, maxValue: 4, automationRate: 'k-rate' },
};
