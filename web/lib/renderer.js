import { ENGINE_IMPORTS, Engine } from '../../worklet/engine.js';
import { createHeadless } from './engine/headless.js';
import { filter } from './processors/filter.js';
import { modal } from './processors/modal.js';
import { oscillator } from './processors/oscillator.js';
import { phaser } from './processors/phaser.js';
import { string } from './processors/string.js';
import { instantiate } from './runtime/assets.js';

/** @typedef {{ sampleRate: number }} Rate */
/** @typedef {Awaited<ReturnType<typeof startRenderer>>} Renderer */

/**
 * @param {WebAssembly.Module} module dsp.wasm
 * @param {import('./design/instance.js').Call} call
 */
export async function startRenderer(module, call) {
  const modules = { engine: new Engine(await instantiate(module, ENGINE_IMPORTS)), call };
  return {
    /** @param {Rate & import('./processors/modal.js').ModalOptions} options */
    createModal: (options) => createHeadless(modules, modal, options),
    /** @param {Rate & import('./processors/string.js').StringOptions} options */
    createString: (options) => createHeadless(modules, string, options),
    /** @param {Rate & import('./processors/phaser.js').PhaserOptions} options */
    createPhaser: (options) => createHeadless(modules, phaser, options),
    /** @param {Rate & import('./processors/filter.js').FilterOptions} options */
    createFilter: (options) => createHeadless(modules, filter, options),
    /** @param {Rate & import('./processors/oscillator.js').OscillatorOptions} options */
    createOscillator: (options) => createHeadless(modules, oscillator, options),
  };
}
