// The far side of the asynchronous designer: the ordinary designer, answering one call at a time.
import { messageOf, RingdownError } from '../checks/error.js';
import { importBuiltin, isNode } from '../runtime/platform.js';
import { designerOn, startDesignInstance } from './designer.js';
import { evenGoals } from './instruments/even.js';
import { runTask } from './instruments/set.js';

/**
 * The first request brings design.wasm. One with a `task` or `surveys` is a step of `fitInstrument`, and
 * one with neither those nor a method asks for the names of all.
 * @typedef {{ wasm?: ArrayBuffer, method?: string, args?: unknown[],
 *   task?: import('./instruments/set.js').Task,
 *   surveys?: Parameters<typeof evenGoals>[1] }} Request
 */

/**
 * @typedef {object} Answer
 * @property {number} [progress] the call goes on
 * @property {Pick<RingdownError, 'code' | 'message' | 'details'>} [error]
 * @property {unknown} [value]
 */

/** Progress is passed on in steps of at least this, so that it cannot flood the page. */
const PROGRESS_STEP = 0.01;

/** @param {{ postMessage(answer: Answer): void, onmessage: unknown }} port */
function serve(port) {
  /** @type {Record<string, Function>} */
  let designer;
  /** @type {import('./instance.js').Call} */
  let call;
  let reported = 0;

  /** @param {number} progress */
  function report(progress) {
    if (progress < Math.min(1, reported + PROGRESS_STEP) || progress === reported) return;
    reported = progress;
    port.postMessage({ progress });
  }

  port.onmessage = async (/** @type {{ data: Request }} */ { data }) => {
    const { wasm, method, args = [], task, surveys } = data;
    try {
      if (wasm) {
        call = await startDesignInstance(await WebAssembly.compile(wasm), report);
        designer = designerOn(call);
      }
      reported = 0;
      if (task) port.postMessage({ value: runTask(call, task) });
      else if (surveys) port.postMessage({ value: evenGoals(call, surveys) });
      else port.postMessage({ value: method ? designer[method](...args) : Object.keys(designer) });
    } catch (error) {
      const unexpected = designer ? 'INTERNAL' : 'LOAD_FAILED';
      const { code = unexpected, details = {} } = error instanceof RingdownError ? error : {};
      port.postMessage({ error: { code, message: messageOf(error), details } });
    }
  };
}

if (isNode() && !('importScripts' in globalThis)) {
  importBuiltin('node:worker_threads').then(({ parentPort }) => serve(parentPort));
} else {
  serve(globalThis);
}
