// The node factories. Each fetches its processor's description on demand, so that a page pays only
// for the nodes that it makes.
import { createNode } from './engine/node.js';

/** @import { Context } from './engine/link.js' */

/**
 * Plays a model by notes, or by MIDI.
 * @param {Context} context
 * @param {import('./processors/instrument.js').InstrumentOptions} options
 * @returns {Promise<import('./processors/instrument.js').InstrumentNode>}
 */
export const createInstrumentNode = (context, options) =>
  createNode(
    context,
    'instrument',
    async () => (await import('./processors/voices.js')).instrument,
    options,
  );

/**
 * A bank of resonant modes that is struck, or driven by its audio input.
 * @param {Context} context
 * @param {import('./processors/modal.js').ModalOptions} options
 * @returns {Promise<import('./processors/modal.js').ModalNode>}
 */
export const createModalNode = (context, options) =>
  createNode(context, 'modal', async () => (await import('./processors/voices.js')).modal, options);

/**
 * Plucked waveguide strings, and the body that they sound through.
 * @param {Context} context
 * @param {import('./processors/string.js').StringOptions} [options]
 * @returns {Promise<import('./processors/string.js').StringNode>}
 */
export const createStringNode = (context, options) =>
  createNode(
    context,
    'string',
    async () => (await import('./processors/voices.js')).string,
    options,
  );

/**
 * Plays any linear system, with no latency.
 * @param {Context} context
 * @param {import('./processors/filter.js').FilterOptions} options
 * @returns {Promise<import('./processors/filter.js').FilterNode>}
 */
export const createFilterNode = (context, options) =>
  createNode(
    context,
    'filter',
    async () => (await import('./processors/filter.js')).filter,
    options,
  );

/**
 * A swept chain of allpass sections, mixed with its input.
 * @param {Context} context
 * @param {import('./processors/phaser.js').PhaserOptions} [options]
 * @returns {Promise<import('./processors/phaser.js').PhaserNode>}
 */
export const createPhaserNode = (context, options) =>
  createNode(
    context,
    'phaser',
    async () => (await import('./processors/phaser.js')).phaser,
    options,
  );

/**
 * A cosine and a sine from the digital waveguide oscillator. It runs from the moment it is made.
 * @param {Context} context
 * @param {import('./processors/oscillator.js').OscillatorOptions} [options]
 * @returns {Promise<import('./processors/oscillator.js').QuadratureNode>}
 */
export const createOscillatorNode = (context, options) =>
  createNode(
    context,
    'oscillator',
    async () => (await import('./processors/oscillator.js')).oscillator,
    options,
  );
