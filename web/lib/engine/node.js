import { object } from '../checks/index.js';
import { loadDesignCall } from '../design/load.js';
import { loadScript, loadWasmOf } from '../runtime/assets.js';
import {
  addReadOnly,
  commandFor,
  disposedError,
  encodeSetup,
  fadeFrames,
  planProcessor,
} from './description.js';
import { openLink, rawContextOf } from './link.js';
import { encodeRequest } from './timeline.js';
import { holdRendering, isOffline, sleep, staleNoteFilter } from './waiting.js';

/** @import { Description, DisposeOptions, Plan, PlanOf, PropertiesOf, ResultOf } from './description.js' */
/** @import { Command, Message } from './timeline.js' */

/**
 * A real AudioWorkletNode. Its methods resolve once the audio thread has the request.
 * @template {Description} D
 * @typedef {AudioWorkletNode & PropertiesOf<D> & { dispose(options?: DisposeOptions): Promise<void> }
 *   & { readonly [K in keyof D['controls']]: AudioParam }
 *   & { [K in keyof PlanOf<D>['commands']]: (...args: Parameters<PlanOf<D>['commands'][K]>)
 *     => Promise<ResultOf<PlanOf<D>['commands'][K]>> }
 * } ProcessorNode
 */

/** In seconds: how often a fade is looked at, and the most by which the page's clock lags. */
const CLOCK_STEP = 0.025;

/** @type {import('../design/instance.js').Call | undefined} */
let sharedCall;

/** @param {Message | undefined} message */
async function designerFor(message) {
  if (typeof message === 'function') sharedCall ??= await loadDesignCall();
  return sharedCall;
}

/**
 * @param {Plan} plan
 * @returns {AudioWorkletNodeOptions}
 */
const channelOptions = ({ inputs, outputs }) =>
  outputs === undefined
    ? {}
    : {
        outputChannelCount: [outputs],
        channelCount: (inputs ?? outputs) || 1,
        channelCountMode: 'explicit',
        channelInterpretation: (inputs ?? 0) > 1 ? 'discrete' : 'speakers',
      };

/**
 * @template {Description} D
 * @param {import('./link.js').Context} context
 * @param {string} name the processor's, so that its wasm can load beside its description
 * @param {() => Promise<D>} importDescription
 * @param {unknown} given
 * @returns {Promise<ProcessorNode<D>>}
 */
export const createNode = async (context, name, importDescription, given) =>
  holdRendering(rawContextOf(context), makeNode(context, name, importDescription, given));

/** @type {typeof createNode} */
async function makeNode(context, name, importDescription, given) {
  const raw = rawContextOf(context);
  // Copied before the wait, in case the caller goes on to change the object for its next node.
  const chosen = given === undefined ? {} : { ...object(given, 'options') };
  const [description, wasm] = await Promise.all([
    loadScript(importDescription()),
    loadWasmOf(name),
  ]);
  const { sampleRate } = raw;
  const now = () => Math.round(raw.currentTime * sampleRate);
  const { plan, values, timeline } = planProcessor(description, chosen, sampleRate, now);
  const setup = encodeSetup(plan, sampleRate, await designerFor(plan.setup));
  const nodeOptions = { ...channelOptions(plan), parameterData: values };
  const link = await openLink(context, name, nodeOptions, setup, wasm);
  /** @type {any} */
  const node = link.node;

  /** @type {Promise<unknown>} Keeps requests in order while one waits for the designer, or loads. */
  let turn = Promise.resolve();
  /** @type {Promise<void> | undefined} */
  let disposal;

  const dropStale = staleNoteFilter(raw, (voice) =>
    send({ role: 'cancel', content: { voice } }).catch(() => {}),
  );

  /** @param {Command<unknown>} command */
  async function send(command) {
    const request = timeline.add(command);
    dropStale(request);
    const ready = turn.then(() =>
      command.loads ? link.load(command.loads).then(() => undefined) : designerFor(command.content),
    );
    turn = ready.catch(() => {});
    try {
      await link.ask(encodeRequest(request, await ready));
    } catch (error) {
      timeline.remove(request);
      throw error;
    }
    return command.result;
  }

  try {
    if (plan.opening) await send(plan.opening);
  } catch (error) {
    await link.close();
    throw error;
  }

  for (const [name, method] of Object.entries(plan.commands)) {
    node[name] = async (/** @type {unknown[]} */ ...args) => {
      if (disposal) throw disposedError(`${name}()`);
      return holdRendering(raw, send(commandFor(name, method, args)));
    };
  }

  /** @param {number} frames of the fade */
  async function end(frames) {
    if (frames > 0) {
      // A context that has closed, or a processor that has stopped, has nothing to fade.
      await holdRendering(raw, send({ role: 'fade', content: { frames } })).catch(() => {});
      // Offline, the fade lies in the render, whose end frees the processor.
      if (isOffline(raw)) return;
      const silent = now() + frames + CLOCK_STEP * sampleRate;
      while (raw.state === 'running' && now() < silent) await sleep(CLOCK_STEP);
    }
    node.disconnect();
    await turn;
    await link.close();
  }

  node.dispose = async (/** @type {unknown} */ given) => {
    const frames = fadeFrames(given, sampleRate);
    if (frames === 0) node.disconnect();
    disposal ??= end(frames);
    return disposal;
  };

  addReadOnly(node, {
    ...plan.properties,
    ...Object.fromEntries(Object.keys(values).map((name) => [name, node.parameters.get(name)])),
  });
  return node;
}
