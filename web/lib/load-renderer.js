import { loadScript, loadWasm } from './runtime/assets.js';

async function loadModules() {
  // Creation is synchronous, so the designer that some processors need must already be here.
  const [dsp, design] = await Promise.all([loadWasm('dsp'), loadWasm('design')]);
  return { dsp: dsp.module, design: design.module };
}

/**
 * Loads the audio engine with no Web Audio. It gives the same samples as the nodes.
 * @param {import('./renderer.js').RendererModules} [modules] Default: both are fetched.
 * @returns {Promise<import('./renderer.js').Renderer>}
 */
export async function loadRenderer(modules) {
  const [{ startRenderer }, given] = await Promise.all([
    loadScript(import('./renderer.js')),
    modules ?? loadModules(),
  ]);
  return startRenderer(given);
}
