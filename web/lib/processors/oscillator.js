import { oscillatorControls } from '../../../worklet/controls/oscillator.js';
import { createNode } from '../engine/node.js';

/** @typedef {object} OscillatorOptions */

export const oscillator = {
  name: 'oscillator',
  controls: oscillatorControls,
  options: {},
  plan: () => ({ setup: {}, commands: {} }),
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof oscillator>} OscillatorNode */

/**
 * @param {import('../engine/link.js').Context} context
 * @param {OscillatorOptions} [options]
 * @returns {Promise<OscillatorNode>}
 */
export const createOscillatorNode = (context, options) => createNode(context, oscillator, options);
