// A panel is the inside of an element. The demo builds its views on the same ones.
import { parseModel, stringifyModel } from 'ringdown';
import { isPacked } from '../audio/clips.js';
import { box, messageOf } from '../widgets/dom.js';

/**
 * @typedef {object} Host
 * @property {import('../audio/output.js').Output} output
 * @property {(error: unknown) => void} report shows a failure to the user
 * @property {() => void} [onChange] the user has changed the model
 */

/** @typedef {{ name?: string } & Record<string, any>} Document What a file or a snippet holds. */

/**
 * @typedef {object} Panel
 * @property {HTMLElement} element
 * @property {(document: Document) => void | Promise<void>} load throws, and changes nothing, if it is bad
 * @property {() => Document} save
 * @property {(bytes: ArrayBuffer, fileName: string) => Document | Promise<Document>} [read] a file that is not JSON
 * @property {import('../audio/player.js').Player} [player] of an instrument
 * @property {() => void} dispose
 */

/** @type {(stage: HTMLElement, rail: HTMLElement) => HTMLElement} */
export const layout = (stage, rail) => box('frame', box('layout', rail, stage));

/** @type {WeakMap<Document, number>} The bytes of those that came from packed files, and so are checked. */
export const packedSizes = new WeakMap();

/** @type {(file: string | ArrayBuffer) => Document} A model file, a phaser's settings or a filter's target. */
export function parseDocument(file) {
  if (typeof file !== 'string' && isPacked(file)) {
    const model = parseModel(file);
    packedSizes.set(model, file.byteLength);
    return model;
  }
  const text = typeof file === 'string' ? file : new TextDecoder().decode(file);
  let parsed;
  try {
    parsed = JSON.parse(text);
  } catch (cause) {
    throw new Error(`It is not valid JSON: ${messageOf(cause)}`, { cause });
  }
  return (parsed?.phaser || parsed?.target) && !parsed.kind ? parsed : parseModel(text);
}

/** @type {(document: any) => ReturnType<typeof parseModel> & Document} Checked, and no longer the caller's. */
export const modelOf = (document) =>
  packedSizes.has(document) ? document : parseModel(stringifyModel(document));

/** @type {(document: Document, fallback: string) => string} */
export const nameOf = ({ name }, fallback) => (typeof name === 'string' && name) || fallback;
