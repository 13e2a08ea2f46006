import { object } from '../checks/index.js';
import { loadDesignCall } from '../design/load.js';
import { loadScript, loadWasm } from '../runtime/assets.js';
import {
  addReadOnly,
  disposedError,
  encodeCommand,
  encodeSetup,
  planProcessor,
} from './description.js';
import { openLink, rawContextOf } from './link.js';

/** @import { Description, Message, Plan, PlanOf, PropertiesOf, ResultOf } from './description.js' */

/**
 * A real AudioWorkletNode. Its methods resolve once the audio thread has the request.
 * @template {Description} D
 * @typedef {AudioWorkletNode & PropertiesOf<D> & { dispose(): Promise<void> }
 *   & { readonly [K in keyof D['controls']]: AudioParam }
 *   & { [K in keyof PlanOf<D>['commands']]: (...args: Parameters<PlanOf<D>['commands'][K]>)
 *     => Promise<ResultOf<PlanOf<D>['commands'][K]>> }
 * } ProcessorNode
 */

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
 * @param {() => Promise<D>} importDescription
 * @param {unknown} given
 * @returns {Promise<ProcessorNode<D>>}
 */
export async function createNode(context, importDescription, given) {
  const raw = rawContextOf(context);
  // Copied before the wait, in case the caller goes on to change the object for its next node.
  const chosen = given === undefined ? {} : { ...object(given, 'options') };
  const [description] = await Promise.all([loadScript(importDescription()), loadWasm('dsp')]);
  const { plan, sampleRate, values } = planProcessor(description, chosen, raw.sampleRate);
  const setup = encodeSetup(plan, sampleRate, await designerFor(plan.setup));
  const nodeOptions = { ...channelOptions(plan), parameterData: values };
  const link = await openLink(context, description.name, nodeOptions, setup);
  /** @type {any} */
  const node = link.node;

  /** @type {Promise<unknown>} Keeps requests in order while one waits for the designer. */
  let turn = Promise.resolve();
  /** @type {Promise<void> | undefined} */
  let disposal;

  for (const [name, commandFor] of Object.entries(plan.commands)) {
    node[name] = async (/** @type {unknown[]} */ ...args) => {
      if (disposal) throw disposedError(`${name}()`);
      const command = commandFor(...args);
      const now = Math.floor(raw.currentTime * sampleRate);
      const ready = turn.then(() => designerFor('load' in command ? command.load : undefined));
      turn = ready.catch(() => {});
      await link.ask(encodeCommand(command, sampleRate, now, await ready)).catch((error) => {
        command.undo?.();
        throw error;
      });
      return command.result;
    };
  }

  node.dispose = () => {
    node.disconnect();
    disposal ??= turn
      .then(() => link.ask({ action: 'dispose' }))
      // A closed context has already let go of everything.
      .catch(() => {})
      .then(() => link.fail(disposedError('the node')));
    return disposal;
  };

  addReadOnly(node, {
    ...plan.properties,
    ...Object.fromEntries(Object.keys(values).map((name) => [name, node.parameters.get(name)])),
  });
  return node;
}
