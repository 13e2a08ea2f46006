// The public API. Whatever is exported here is a promise to every later release.

export { RingdownError } from './checks/error.js';
export { loadAsyncDesigner } from './design/async.js';
export { loadDesigner } from './design/load.js';
export { packModel, parseModel, stringifyModel } from './formats/model-file.js';
export { parseResponse } from './formats/response.js';
export { decodeWav } from './formats/wav-decode.js';
export { encodeWav } from './formats/wav-encode.js';
export { loadRenderer } from './load-renderer.js';
export {
  createFilterNode,
  createInstrumentNode,
  createModalNode,
  createOscillatorNode,
  createPhaserNode,
  createStringNode,
} from './nodes.js';
export { modalPitch } from './processors/pitch.js';
export { setAssetUrls } from './runtime/assets.js';
export { toneSampler } from './tone.js';

/** @typedef {import('./design/designer.js').Designer} Designer */
/** @typedef {import('./design/async.js').AsyncDesigner} AsyncDesigner */
/** @typedef {import('./renderer.js').Renderer} Renderer */
/** @typedef {import('./renderer.js').RendererModules} RendererModules */
/** @typedef {import('./checks/error.js').ErrorCode} ErrorCode */
/** @typedef {import('./checks/error.js').Warning} Warning */
/** @typedef {import('./checks/arrays.js').Complex} Complex */
/** @typedef {import('./checks/arrays.js').ComplexVector} ComplexVector */
/** @typedef {import('./formats/model-file.js').Model} Model */
/** @typedef {import('./formats/model-file.js').ModelFile} ModelFile */
/** @typedef {import('./formats/response.js').MeasuredResponse} MeasuredResponse */
/** @typedef {import('./models/instrument.js').InstrumentModel} InstrumentModel */
/** @typedef {import('./models/instrument.js').Zone} Zone */
/** @typedef {import('./design/instruments/set.js').Recording} Recording */
/** @typedef {import('./design/instruments/set.js').InstrumentFit} InstrumentFit */
/** @typedef {import('./models/modal.js').Mode} Mode */
/** @typedef {import('./models/modal.js').ModalModel} ModalModel */
/** @typedef {import('./models/systems.js').System} System */
/** @typedef {import('./models/systems.js').TransferFunction} TransferFunction */
/** @typedef {import('./models/systems.js').ZeroPoleGain} ZeroPoleGain */
/** @typedef {import('./models/systems.js').Cascade} Cascade */
/** @typedef {import('./models/systems.js').ParallelBank} ParallelBank */
/** @typedef {import('./models/systems.js').StateSpace} StateSpace */
/** @typedef {import('./models/string.js').StringModel} StringModel */
/** @typedef {import('./models/body.js').BodyModel} BodyModel */
/** @typedef {import('./models/excitation.js').Excitation} Excitation */
/** @typedef {import('./processors/instrument.js').InstrumentNode} InstrumentNode */
/** @typedef {import('./processors/instrument.js').InstrumentOptions} InstrumentOptions */
/** @typedef {import('./processors/instrument.js').NoteOptions} NoteOptions */
/** @typedef {import('./processors/modal.js').ModalNode} ModalNode */
/** @typedef {import('./processors/modal.js').ModalOptions} ModalOptions */
/** @typedef {import('./processors/string.js').StringNode} StringNode */
/** @typedef {import('./processors/string.js').StringOptions} StringOptions */
/** @typedef {import('./processors/filter.js').FilterNode} FilterNode */
/** @typedef {import('./processors/filter.js').FilterOptions} FilterOptions */
/** @typedef {import('./processors/phaser.js').PhaserNode} PhaserNode */
/** @typedef {import('./processors/phaser.js').PhaserOptions} PhaserOptions */
/** @typedef {import('./processors/oscillator.js').QuadratureNode} QuadratureNode */
/** @typedef {import('./processors/oscillator.js').OscillatorOptions} OscillatorOptions */
/** @typedef {import('./design/equalizer/filters.js').Equalizer} Equalizer */
/** @typedef {import('./design/equalizer/filters.js').EqualizerFilter} EqualizerFilter */
/** @typedef {import('./design/methods/equalizer.js').EqualizerFit} EqualizerFit */
/** @typedef {import('./design/methods/equalizer.js').EqualizerFormat} EqualizerFormat */
/** @typedef {import('./design/methods/modes.js').ModeMethod} ModeMethod */
/** @typedef {import('./design/methods/discretize.js').DiscretizeMethod} DiscretizeMethod */
/** @typedef {import('./design/methods/mass-spring.js').MassSpringModes} MassSpringModes */
/** @typedef {import('./design/methods/objects.js').ObjectOptions} ObjectOptions */
/**
 * @template [Fitted=import('./models/systems.js').Cascade<number[]>]
 * @typedef {import('./design/methods/filters.js').ResponseFit<Fitted>} ResponseFit
 */
