import { loadDesignCall } from './design/load.js';
import { loadScript, loadWasm } from './runtime/assets.js';

/**
 * Loads the audio engine with no Web Audio. It gives the same samples as the nodes.
 * @returns {Promise<import('./renderer.js').Renderer>}
 */
export async function loadRenderer() {
  // Creation is synchronous, so the designer that some processors need must already be here.
  const [{ startRenderer }, { module }, call] = await Promise.all([
    loadScript(import('./renderer.js')),
    loadWasm('dsp'),
    loadDesignCall(),
  ]);
  return startRenderer(module, call);
}
