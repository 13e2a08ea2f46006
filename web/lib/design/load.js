import { loadScript, loadWasm } from '../runtime/assets.js';

/**
 * The designer's code is fetched on demand, so that a page that only plays never pays for it.
 * @returns {Promise<{ module: WebAssembly.Module } & typeof import('./designer.js')>}
 */
async function loadDesignCode() {
  const code = loadScript(import('./designer.js'));
  const [{ module }, exports] = await Promise.all([loadWasm('design'), code]);
  return { module, ...exports };
}

/** A bare design instance, for processors whose settings take design work. */
export async function loadDesignCall() {
  const { module, startDesignInstance } = await loadDesignCode();
  return startDesignInstance(module);
}

/**
 * Loads the design module on the calling thread. Its methods are synchronous.
 * @returns {Promise<import('./designer.js').Designer>}
 */
export async function loadDesigner() {
  const { module, startDesignInstance, designerOn } = await loadDesignCode();
  return designerOn(await startDesignInstance(module));
}
