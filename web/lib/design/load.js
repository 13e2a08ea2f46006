import { loadWasm } from '../runtime/assets.js';
import { messageOf, RingdownError } from '../runtime/error.js';

/** The designer's code is fetched on demand, so that a page that only plays never pays for it. */
export async function loadDesignCode() {
  const code = import('./designer.js').catch((cause) => {
    const message = `could not load the designer's script: ${messageOf(cause)}`;
    throw new RingdownError('LOAD_FAILED', message, { cause });
  });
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
