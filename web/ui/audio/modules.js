// One designer and one renderer serve the whole page.
import { loadDesigner, loadRenderer } from 'ringdown';

/** @typedef {import('ringdown').Designer} Designer */
/** @typedef {import('ringdown').Renderer} Renderer */

/** @type {<T>(load: () => Promise<T>) => () => Promise<T>} A failure is not kept. */
export function once(load) {
  /** @type {ReturnType<typeof load> | undefined} */
  let loading;
  return () => {
    loading ??= load().catch((error) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}

export const designer = once(loadDesigner);
export const renderer = once(loadRenderer);
