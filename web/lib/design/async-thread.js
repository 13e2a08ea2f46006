// One face for a browser's Worker and for Node's.
import { importBuiltin, isNode } from '../runtime/platform.js';

/**
 * @typedef {object} Thread
 * @property {(message: unknown) => void} post
 * @property {(busy: boolean) => void} setBusy only a busy thread keeps Node running
 * @property {() => void} stop
 */

/**
 * @typedef {(url: URL, onMessage: (message: any) => void, onFailure: (cause: unknown) => void)
 *   => Thread} StartThread
 */

/** @type {StartThread} */
function startInBrowser(url, onMessage, onFailure) {
  // A worker's script must be of the page's origin, but what it imports need not be.
  const stub =
    url.origin === globalThis.origin
      ? undefined
      : URL.createObjectURL(
          new Blob([`import ${JSON.stringify(url.href)};`], { type: 'text/javascript' }),
        );
  const worker = new Worker(stub ?? url, { type: 'module' });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => onFailure(event.message ?? 'it is missing, blocked or not a script');
  return {
    post: (message) => worker.postMessage(message),
    setBusy() {},
    stop() {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
      if (stub) URL.revokeObjectURL(stub);
    },
  };
}

/** @returns {Promise<StartThread>} */
export async function threadStarter() {
  if (!isNode() || globalThis.document) return startInBrowser;
  const { Worker: NodeWorker } = await importBuiltin('node:worker_threads');
  return (url, onMessage, onFailure) => {
    // The process's own flags, such as --input-type, may not suit a worker.
    const worker = new NodeWorker(url, { execArgv: [] });
    let isStopped = false;
    worker.on('message', (/** @type {unknown} */ message) => isStopped || onMessage(message));
    worker.on('error', (/** @type {unknown} */ cause) => isStopped || onFailure(cause));
    worker.on('exit', () => isStopped || onFailure('it ended early'));
    return {
      post: (message) => worker.postMessage(message),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      stop() {
        isStopped = true;
        worker.terminate();
      },
    };
  };
}
