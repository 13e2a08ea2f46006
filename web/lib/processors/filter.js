import { filterControls } from '../../../worklet/controls/filter.js';
import { createNode } from '../engine/node.js';

/** @typedef {object} FilterOptions */

export const filter = {
  name: 'filter',
  controls: filterControls,
  options: {},
  plan: () => ({ setup: {}, commands: {} }),
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof filter>} FilterNode */

/**
 * @param {import('../engine/link.js').Context} context
 * @param {FilterOptions} [options]
 * @returns {Promise<FilterNode>}
 */
export const createFilterNode = (context, options) => createNode(context, filter, options);
