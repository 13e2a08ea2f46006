import { messageOf, RingdownError } from '../checks/error.js';
import { optional, options, refuse } from '../checks/index.js';
import { importBuiltin, isNode } from './platform.js';

/**
 * Where the files that load at run time are. By default they lie beside the library.
 * @typedef {object} AssetUrls
 * @property {string | URL} [dsp] dsp.wasm, which is then loaded in place of its parts
 * @property {string | URL} [design] design.wasm
 * @property {string | URL} [worklet] worklet.js
 * @property {string | URL} [worker] worker.js
 */

/** @typedef {{ module: WebAssembly.Module, bytes: ArrayBuffer }} Wasm */

// Bundlers find and copy assets by this exact form. The paths are those of dist/. Vite would turn a
// file as small as the worklet into a data URL, which a Content-Security-Policy refuses.
const defaultUrls = {
  dsp: () => new URL('./dsp.wasm', import.meta.url),
  design: () => new URL('./design.wasm', import.meta.url),
  worklet: () => new URL('./worklet.js?no-inline', import.meta.url),
  worker: () => new URL('./worker.js', import.meta.url),
};

// The parts of dsp.wasm that build.sh links, so that a page need not fetch what it does not play.
const effects = () => new URL('./dsp-effects.wasm', import.meta.url);
const resonators = () => new URL('./dsp-resonators.wasm', import.meta.url);
/** @type {Record<string, () => URL>} */
const partUrls = {
  filter: effects,
  oscillator: effects,
  phaser: effects,
  modal: resonators,
  string: resonators,
  instrument: () => new URL('./dsp-instrument.wasm', import.meta.url),
};

/** @type {Partial<Record<keyof AssetUrls, URL>>} */
const chosenUrls = {};

/** @type {Map<string, Promise<Wasm>>} */
const compiled = new Map();

/** @param {string | URL} location */
const absolute = (location) =>
  new URL(location, globalThis.document?.baseURI ?? globalThis.location?.href);

const url = optional((value, name) => {
  try {
    if (value instanceof URL || (typeof value === 'string' && value !== '')) return absolute(value);
  } catch {}
  return refuse(name, value, 'a URL');
});

/**
 * Tells the library where its files are served. Call it before anything loads.
 * @param {AssetUrls} urls
 */
export function setAssetUrls(urls) {
  const checked = options({ dsp: url, design: url, worklet: url, worker: url })(urls);
  for (const [asset, value] of Object.entries(checked)) {
    if (value) chosenUrls[/** @type {keyof AssetUrls} */ (asset)] = value;
  }
}

/**
 * @param {URL | string} from
 * @param {unknown} cause
 */
export function loadFailure(from, cause, advice = '; setAssetUrls() says where it is served') {
  const help = 'registerProcessor' in globalThis ? '; a worklet needs ringdown/renderer' : advice;
  const message = `could not load ${from}: ${messageOf(cause)}${help}`;
  return new RingdownError('LOAD_FAILED', message, { cause });
}

/** @param {keyof AssetUrls} asset */
export function assetUrl(asset) {
  try {
    // Next.js gives a stand-in for a URL, with a path but no origin.
    return chosenUrls[asset] ?? absolute(defaultUrls[asset]().href);
  } catch (cause) {
    // A bundle that is not a module has no import.meta.url.
    throw loadFailure(`the ${asset} file`, cause);
  }
}

/**
 * @template T
 * @param {Promise<T>} imported a part of the library that is fetched on demand
 */
export const loadScript = (imported) =>
  imported.catch((cause) => Promise.reject(loadFailure('a script of the library', cause, '')));

/**
 * @param {URL} from
 * @returns {Promise<ArrayBuffer>}
 */
async function readBytes(from) {
  if (from.protocol === 'file:' && isNode()) {
    const { readFile } = await importBuiltin('node:fs/promises');
    return new Uint8Array(await readFile(from)).buffer;
  }
  const response = await fetch(from);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.arrayBuffer();
}

const WASM_HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

function hasSimd() {
  const typeSectionTakingV128 = [1, 5, 1, 0x60, 1, 0x7b, 0];
  const probe = new Uint8Array([...WASM_HEADER, ...typeSectionTakingV128]);
  return typeof WebAssembly === 'object' && WebAssembly.validate(probe);
}

/** @param {URL} from */
async function compile(from) {
  if (!hasSimd()) {
    throw new RingdownError(
      'UNSUPPORTED',
      'Ringdown needs WebAssembly SIMD, which is missing here',
    );
  }
  try {
    // From bytes, not by streaming, so that a wrong Content-Type does no harm.
    const bytes = await readBytes(from);
    const start = new Uint8Array(bytes);
    if (WASM_HEADER.some((byte, i) => start[i] !== byte)) {
      throw new Error('it is not WebAssembly; the server may have sent an HTML page instead');
    }
    return { module: await WebAssembly.compile(bytes), bytes };
  } catch (error) {
    throw loadFailure(from, error);
  }
}

/**
 * Fetches and compiles once for each URL. A failure is not kept, so a later call tries again.
 * @param {URL} from
 */
function compileOnce(from) {
  let wasm = compiled.get(from.href);
  if (!wasm) {
    wasm = compile(from);
    compiled.set(from.href, wasm);
    wasm.catch(() => compiled.delete(from.href));
  }
  return wasm;
}

/** @param {'dsp' | 'design'} asset */
export const loadWasm = (asset) => compileOnce(assetUrl(asset));

/**
 * The part of dsp.wasm that holds a processor, or the whole if that is loaded already or a site
 * serves no parts.
 * @param {string} processor
 */
export async function loadWasmOf(processor) {
  if (chosenUrls.dsp || compiled.has(assetUrl('dsp').href)) return loadWasm('dsp');
  return compileOnce(absolute(partUrls[processor]().href)).catch(() => loadWasm('dsp'));
}

/**
 * @param {WebAssembly.Module} module
 * @param {WebAssembly.Imports} imports
 */
export async function instantiate(module, imports) {
  try {
    return await WebAssembly.instantiate(module, imports);
  } catch (cause) {
    const code = cause instanceof RangeError ? 'OUT_OF_MEMORY' : 'LOAD_FAILED';
    throw new RingdownError(code, `could not start WebAssembly: ${messageOf(cause)}`, { cause });
  }
}
