// The public API. Whatever is exported here is a promise to every later release.
export { loadAsyncDesigner } from './design/async.js';
export { loadDesigner } from './design/load.js';
export { exportFilter } from './formats/filter-export.js';
export { parseModel, stringifyModel } from './formats/model-file.js';
export { parseResponse } from './formats/response.js';
export { decodeWav } from './formats/wav-decode.js';
export { encodeWav } from './formats/wav-encode.js';
export { createFilterNode } from './processors/filter.js';
export { createModalNode } from './processors/modal.js';
export { createOscillatorNode } from './processors/oscillator.js';
export { createPhaserNode } from './processors/phaser.js';
export { createStringNode } from './processors/string.js';
export { loadRenderer } from './renderer.js';
export { setAssetUrls } from './runtime/assets.js';
export { RingdownError } from './runtime/error.js';
