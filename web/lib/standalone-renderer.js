// `ringdown/renderer`: the headless renderer in one file, for an AudioWorklet, which can neither
// fetch nor import on demand.

export { RingdownError } from './checks/error.js';
export { startRenderer as loadRenderer } from './renderer.js';

/** @typedef {import('./renderer.js').Renderer} Renderer */
/** @typedef {import('./renderer.js').RendererModules} RendererModules */
