import { phaserControls } from '../../../worklet/controls/phaser.js';
import { createNode } from '../engine/node.js';

/** @typedef {object} PhaserOptions */

export const phaser = {
  name: 'phaser',
  controls: phaserControls,
  options: {},
  plan: () => ({ setup: {}, commands: {} }),
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof phaser>} PhaserNode */

/**
 * @param {import('../engine/link.js').Context} context
 * @param {PhaserOptions} [options]
 * @returns {Promise<PhaserNode>}
 */
export const createPhaserNode = (context, options) => createNode(context, phaser, options);
