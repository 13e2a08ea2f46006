import { messageOf, RingdownError } from '../checks/error.js';
import { assetUrl, loadFailure } from '../runtime/assets.js';

/** @import { TaskOptions } from './async.js' */
/** @import { StartThread, Thread } from './async-thread.js' */
/** @import { Answer, Request } from './worker.js' */

/**
 * @typedef {object} Task
 * @property {Request} request
 * @property {TaskOptions['onProgress']} onProgress
 * @property {(value: any) => void} resolve
 * @property {(error: unknown) => void} reject
 */

const disposed = () => new RingdownError('DISPOSED', 'this designer has been disposed');

/** @param {AbortSignal} signal */
const aborted = ({ reason }) =>
  new RingdownError('ABORTED', 'the call was aborted by its signal', { cause: reason });

/**
 * A call may wait for its turn, so it keeps its arguments as they are now.
 * @param {Request} request
 */
function snapshot(request) {
  try {
    return structuredClone(request);
  } catch (cause) {
    const message = `the arguments of ${request.method ?? 'fitInstrument'} must be plain data: ${messageOf(cause)}`;
    throw new RingdownError('INVALID_ARGUMENT', message, { cause });
  }
}

/**
 * Runs calls in order. Running wasm cannot be interrupted, so to abort it the worker is ended, and
 * the next call starts another.
 */
export class TaskQueue {
  /** @type {Task[]} The first is running. */
  #tasks = [];
  /** @type {Thread | undefined} */
  #thread;
  #isDisposed = false;
  #url = assetUrl('worker');
  #startThread;
  #wasm;

  /**
   * @param {StartThread} startThread
   * @param {ArrayBuffer} wasm
   */
  constructor(startThread, wasm) {
    this.#startThread = startThread;
    this.#wasm = wasm;
  }

  /**
   * @param {Request} request
   * @param {TaskOptions} options
   * @returns {Promise<any>}
   */
  async run(request, { signal, onProgress }) {
    if (this.#isDisposed) throw disposed();
    if (signal?.aborted) throw aborted(signal);
    let abort = () => {};
    try {
      return await new Promise((resolve, reject) => {
        const task = { request: snapshot(request), onProgress, resolve, reject };
        abort = () => signal && this.#cancel(task, aborted(signal));
        signal?.addEventListener('abort', abort);
        if (this.#tasks.push(task) === 1) this.#startNext();
      });
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }

  dispose() {
    this.#isDisposed = true;
    this.#stopThread();
    for (const task of this.#tasks.splice(0)) task.reject(disposed());
  }

  #startNext() {
    const [task] = this.#tasks;
    this.#thread?.setBusy(task !== undefined);
    if (!task) return;
    const wasm = this.#thread ? undefined : this.#wasm;
    try {
      this.#thread ??= this.#startThread(
        this.#url,
        (answer) => this.#hear(answer),
        (cause) => this.#fail(cause),
      );
      this.#thread.post({ ...task.request, wasm });
    } catch (cause) {
      this.#fail(cause);
    }
  }

  /** @param {Answer} answer */
  #hear({ progress, error, value }) {
    const [task] = this.#tasks;
    if (progress !== undefined) return task.onProgress?.(progress);
    if (error) task.reject(new RingdownError(error.code, error.message, error));
    else task.resolve(value);
    this.#tasks.shift();
    this.#startNext();
  }

  /** @param {unknown} cause */
  #fail(cause) {
    this.#stopThread();
    for (const task of this.#tasks.splice(0)) task.reject(loadFailure(this.#url, cause));
  }

  /**
   * @param {Task} task
   * @param {RingdownError} error
   */
  #cancel(task, error) {
    const place = this.#tasks.indexOf(task);
    if (place < 0) return;
    this.#tasks.splice(place, 1);
    task.reject(error);
    if (place > 0) return;
    this.#stopThread();
    this.#startNext();
  }

  #stopThread() {
    this.#thread?.stop();
    this.#thread = undefined;
  }
}
