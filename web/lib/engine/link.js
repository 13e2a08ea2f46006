// The main thread's end of the conversation with a worklet processor.
import { DISPOSE, OK, registeredName } from '../../../worklet/protocol.js';
import { RingdownError } from '../checks/error.js';
import { refuse } from '../checks/index.js';
import { assetUrl, loadFailure } from '../runtime/assets.js';
import { importBuiltin, isNode } from '../runtime/platform.js';
import { disposedError, throwIfFailed } from './description.js';

/**
 * A native context, or a wrapper such as Tone.js's, which makes worklet nodes that its own can
 * connect to.
 * @typedef {BaseAudioContext | { rawContext: any, sampleRate: number,
 *   createAudioWorkletNode(name: string, options?: any): any }} Context
 */

/**
 * @typedef {object} Shared What the nodes of one context share.
 * @property {Promise<void>} worklet
 * @property {Set<Link>} links the open ones, which a closing context must end
 * @property {Promise<unknown>} loading Nodes load in turn, so that a later one finds the first's model.
 * @property {boolean} sendsBytes whether the browser has failed to pass a compiled module
 */

/** @type {WeakMap<BaseAudioContext, Shared>} */
const sharedByContext = new WeakMap();

const closedError = () => new RingdownError('DISPOSED', 'the audio context is closed');

/**
 * @param {Context} context
 * @returns {BaseAudioContext}
 */
export function rawContextOf(context) {
  const raw = /** @type {any} */ (context)?.rawContext ?? context;
  if (typeof raw?.createGain !== 'function') {
    return refuse('context', context, 'an AudioContext or an OfflineAudioContext');
  }
  if (!raw.audioWorklet) {
    const message = 'AudioWorklet is missing: it needs a secure origin (https, or localhost)';
    throw new RingdownError('UNSUPPORTED', message);
  }
  if (!globalThis.AudioWorkletNode) {
    const message =
      "AudioWorkletNode is not a global: set globalThis.AudioWorkletNode to your library's";
    throw new RingdownError('UNSUPPORTED', message);
  }
  // The wrapper of standardized-audio-context takes only nodes of that library's making.
  if ('_nativeContext' in raw && !('createAudioWorkletNode' in context)) {
    const allowed = 'a native one, or Tone.getContext() itself: its rawContext is a wrapper';
    refuse('context', context, allowed);
  }
  if (raw.state === 'closed') throw closedError();
  return raw;
}

/**
 * node-web-audio-api takes a path, but no file URL.
 * @param {URL} url
 * @returns {Promise<string>}
 */
const moduleName = async (url) =>
  url.protocol === 'file:' && isNode() && !globalThis.document
    ? (await importBuiltin('node:url')).fileURLToPath(url)
    : url.href;

/** @param {BaseAudioContext} raw */
function sharedBy(raw) {
  let shared = sharedByContext.get(raw);
  if (shared) return shared;
  const url = assetUrl('worklet');
  const worklet = moduleName(url)
    .then((name) => raw.audioWorklet.addModule(name))
    .catch((cause) => {
      sharedByContext.delete(raw);
      throw loadFailure(url, cause);
    });
  /** @type {Set<Link>} */
  const links = new Set();
  raw.addEventListener('statechange', () => {
    if (raw.state === 'closed') for (const link of links) link.close();
  });
  shared = { worklet, links, loading: worklet, sendsBytes: false };
  sharedByContext.set(raw, shared);
  return shared;
}

/** The processor answers in order, so the oldest open question takes each answer. */
class Link {
  /** @type {Map<number, { resolve: (status: number) => void, reject: (error: Error) => void }>} */
  #open = new Map();
  #asked = 0;
  /** @type {Error | undefined} */
  #failure;
  #raw;
  #shared;

  /**
   * @param {AudioWorkletNode} node
   * @param {BaseAudioContext} raw
   * @param {Shared} shared
   */
  constructor(node, raw, shared) {
    this.node = node;
    this.#raw = raw;
    this.#shared = shared;
    shared.links.add(this);
    node.port.onmessage = ({ data }) => {
      const oldest = this.#asked - this.#open.size;
      this.#open.get(oldest)?.resolve(data);
      this.#open.delete(oldest);
    };
    const stop = () => this.fail(new RingdownError('INTERNAL', 'the audio processor has stopped'));
    // Chromium sends this event to the handler property alone, which a page may take over.
    node.onprocessorerror = stop;
    node.addEventListener('processorerror', stop);
  }

  /** @param {Uint8Array | typeof DISPOSE} [request] none to await the answer to the node's creation */
  async ask(request) {
    if (this.#failure) throw this.#failure;
    if (this.#raw.state === 'closed') throw closedError();
    if (request) this.node.port.postMessage(request);
    return throwIfFailed(
      await new Promise((resolve, reject) => this.#open.set(this.#asked++, { resolve, reject })),
    );
  }

  /** @param {Uint8Array[]} loads as a command has them */
  load(loads) {
    const loaded = this.#shared.loading.then(async () => {
      for (const load of loads) if ((await this.ask(load)) === OK) return;
    });
    this.#shared.loading = loaded.catch(() => {});
    return loaded;
  }

  /** Frees the processor. Questions that a closing context cuts off are no fault of their asker's. */
  async close() {
    if (this.#raw.state === 'closed') {
      this.node.port.postMessage(DISPOSE);
      for (const { resolve } of this.#open.values()) resolve(OK);
    } else {
      await this.ask(DISPOSE).catch(() => {});
    }
    this.fail(this.#raw.state === 'closed' ? closedError() : disposedError('the node'));
  }

  /** @param {Error} error what open and later questions are rejected with */
  fail(error) {
    this.#failure = error;
    for (const { reject } of this.#open.values()) reject(error);
    this.#open.clear();
    this.#shared.links.delete(this);
    this.node.port.onmessage = null;
    this.node.onprocessorerror = null;
    this.node.port.close();
  }
}

/**
 * Makes a node, and waits until its processor stands.
 * @param {Context} context
 * @param {string} name
 * @param {AudioWorkletNodeOptions} nodeOptions
 * @param {Uint8Array} bytes the encoded setup
 * @param {import('../runtime/assets.js').Wasm} wasm code that holds the processor
 */
export async function openLink(context, name, nodeOptions, bytes, wasm) {
  const raw = rawContextOf(context);
  const shared = sharedBy(raw);
  await shared.worklet;

  /** @param {WebAssembly.Module | ArrayBuffer} code */
  async function start(code) {
    const options = { ...nodeOptions, processorOptions: { wasm: code, bytes } };
    const node =
      'createAudioWorkletNode' in context
        ? context.createAudioWorkletNode(registeredName(name), options)
        : new AudioWorkletNode(context, registeredName(name), options);
    const link = new Link(node, raw, shared);
    await link.ask().catch((error) => {
      link.fail(error);
      throw error;
    });
    if (raw.state === 'closed') throw closedError();
    return link;
  }

  /** @param {unknown} error */
  const isRefusal = (error) => error instanceof RingdownError && error.code !== 'INTERNAL';

  if (!shared.sendsBytes) {
    try {
      return await start(wasm.module);
    } catch (error) {
      if (isRefusal(error)) throw error;
      shared.sendsBytes = true;
    }
  }
  return start(wasm.bytes).catch((error) => {
    throw isRefusal(error) ? error : loadFailure(assetUrl('worklet'), error);
  });
}
