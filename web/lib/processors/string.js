import { stringControls } from '../../../worklet/controls/string.js';
import { createNode } from '../engine/node.js';

/** @typedef {object} StringOptions */

export const string = {
  name: 'string',
  controls: stringControls,
  options: {},
  plan: () => ({ setup: {}, commands: {} }),
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof string>} StringNode */

/**
 * @param {import('../engine/link.js').Context} context
 * @param {StringOptions} [options]
 * @returns {Promise<StringNode>}
 */
export const createStringNode = (context, options) => createNode(context, string, options);
