import { ENGINE_IMPORTS, Engine } from '../../worklet/engine.js';
import { messageOf, RingdownError } from './checks/error.js';
import { bytes, optional, options, refuse } from './checks/index.js';
import { startDesignInstance } from './design/instance.js';
import { createHeadless } from './engine/headless.js';
import { filter } from './processors/filter.js';
import { oscillator } from './processors/oscillator.js';
import { phaser } from './processors/phaser.js';
import { instrument, modal, string } from './processors/voices.js';
import { instantiate } from './runtime/assets.js';

/** @import { Headless } from './engine/headless.js' */
/** @import { InstrumentOptions } from './processors/instrument.js' */
/** @import { ModalOptions } from './processors/modal.js' */
/** @import { StringOptions } from './processors/string.js' */
/** @import { PhaserOptions } from './processors/phaser.js' */
/** @import { FilterOptions } from './processors/filter.js' */
/** @import { OscillatorOptions } from './processors/oscillator.js' */

/** @typedef {{ sampleRate: number }} Rate */

/**
 * @typedef {object} Renderer
 * @property {(options: Rate & InstrumentOptions) => Headless<typeof instrument>} createInstrument
 * @property {(options: Rate & ModalOptions) => Headless<typeof modal>} createModal
 * @property {(options: Rate & StringOptions) => Headless<typeof string>} createString
 * @property {(options: Rate & PhaserOptions) => Headless<typeof phaser>} createPhaser
 * @property {(options: Rate & FilterOptions) => Headless<typeof filter>} createFilter
 * @property {(options: Rate & OscillatorOptions) => Headless<typeof oscillator>} createOscillator
 */

/**
 * The library's wasm files, each as its bytes or compiled.
 * @typedef {object} RendererModules
 * @property {WebAssembly.Module | ArrayBuffer | ArrayBufferView} dsp dsp.wasm
 * @property {WebAssembly.Module | ArrayBuffer | ArrayBufferView} [design] design.wasm, which only a
 *   filter needs, to prepare most systems
 */

/** @type {(value: unknown, name: string) => WebAssembly.Module | Uint8Array} */
const wasm = (value, name) => (value instanceof WebAssembly.Module ? value : bytes(value, name));

/**
 * @template T
 * @param {string} name
 * @param {ReturnType<typeof wasm>} given
 * @param {(module: WebAssembly.Module) => Promise<T>} start
 */
async function startModule(name, given, start) {
  try {
    const isCompiled = given instanceof WebAssembly.Module;
    return await start(isCompiled ? given : await WebAssembly.compile(new Uint8Array(given)));
  } catch (cause) {
    const code = cause instanceof RingdownError ? cause.code : 'LOAD_FAILED';
    throw new RingdownError(code, `${name}.wasm did not load: ${messageOf(cause)}`, { cause });
  }
}

/** @param {WebAssembly.Module} module */
const startEngine = async (module) => new Engine(await instantiate(module, ENGINE_IMPORTS));

/**
 * Starts the audio engine from files that are already at hand.
 * @param {RendererModules} given
 * @returns {Promise<Renderer>}
 */
export async function startRenderer(given) {
  const { dsp, design } = options({ dsp: wasm, design: optional(wasm) })(given);
  const modules = {
    engine: await startModule('dsp', dsp, startEngine),
    call: design
      ? await startModule('design', design, startDesignInstance)
      : () => refuse('design', design, 'given to loadRenderer(), since this system needs it'),
  };
  return {
    createInstrument: (options) => createHeadless(modules, instrument, options),
    createModal: (options) => createHeadless(modules, modal, options),
    createString: (options) => createHeadless(modules, string, options),
    createPhaser: (options) => createHeadless(modules, phaser, options),
    createFilter: (options) => createHeadless(modules, filter, options),
    createOscillator: (options) => createHeadless(modules, oscillator, options),
  };
}
