// What a processor tells the plumbing about itself, and the work that nodes and headless
// processors share: options in, encoded requests out.
import { MAX_EVENTS, OK, QUEUE_FULL } from '../../../worklet/protocol.js';
import { RingdownError } from '../checks/error.js';
import { controlRange, number, optional, options } from '../checks/index.js';
import { encode } from '../runtime/encode.js';

/** @import { Control, Request } from '../../../worklet/protocol.js' */
/** @import { Call } from '../design/instance.js' */

/**
 * A record for C. Where making it takes design work, give a function: a node loads the designer
 * only then. Check arguments before returning the function, not in it.
 * @typedef {Record<string, unknown> | ((call: Call) => Record<string, unknown>)} Message
 */

/**
 * What a method asks for: an event on its sample, or a message for the processor's `load`.
 * `result` is what the method returns, and `undo` is called if the processor refuses.
 * @template [R=void]
 * @typedef {({ event: Record<string, unknown>, when?: number } | { load: Message })
 *   & { result?: R, undo?: () => void }} Command
 */

/**
 * @typedef {object} Plan
 * @property {number} [inputs] channels; an effect that follows its input gives neither count
 * @property {number} [outputs]
 * @property {Message} setup for the processor's `create`
 * @property {Record<string, (...args: any[]) => Command<any>>} commands they become methods
 * @property {object} [properties] read-only values to show, such as `latency`
 * @property {Record<string, number>} [initial] defaults of controls that depend on the options
 */

/**
 * @typedef {object} Description
 * @property {string} name as in worklet/controls/index.js
 * @property {Record<string, Control>} controls each is also an option, for its first value
 * @property {import('../checks/index.js').Fields} options
 * @property {(options: any, sampleRate: number) => Plan} plan
 */

/**
 * @template {Description} D
 * @typedef {ReturnType<D['plan']>} PlanOf
 */

/**
 * @template {Description} D
 * @typedef {PlanOf<D> extends { properties: infer P } ? Readonly<P> : unknown} PropertiesOf
 */

/**
 * @template C
 * @typedef {C extends (...args: any[]) => Command<infer R> ? R : never} ResultOf
 */

/** The time of an event, in seconds on the context's or processor's clock. Default: at once. */
export const when = optional(number({ min: 0, max: 1e9 }));

/** Where an oscillator starts, in radians. */
export const phase = optional(number({ min: -1e6, max: 1e6 }), 0);

/**
 * @param {Description} description
 * @param {unknown} given
 * @param {import('../checks/index.js').Check<number> | number} rate the running rate, or the check
 *   of the option that gives it
 */
export function planProcessor(description, given, rate) {
  const controls = Object.entries(description.controls);
  /** @type {Record<string, any>} */
  const checked = options({
    ...(typeof rate === 'number' ? {} : { sampleRate: rate }),
    ...description.options,
    ...Object.fromEntries(controls.map(([key, c]) => [key, optional(number(controlRange(c)))])),
  })(given);
  /** @type {number} */
  const sampleRate = checked.sampleRate ?? rate;
  const plan = description.plan(checked, sampleRate);
  /** @type {Record<string, number>} */
  const values = Object.fromEntries(
    controls.map(([key, c]) => [key, checked[key] ?? plan.initial?.[key] ?? c.defaultValue]),
  );
  return { plan, sampleRate, values };
}

/**
 * @param {Message} message
 * @param {Call} [call] needed where the message is a function
 */
const resolved = (message, call) =>
  typeof message === 'function' ? message(/** @type {Call} */ (call)) : message;

/**
 * @param {Plan} plan
 * @param {number} sampleRate
 * @param {Call} [call]
 */
export const encodeSetup = ({ inputs, setup }, sampleRate, call) =>
  encode({ sampleRate, inputs, setup: resolved(setup, call) });

/**
 * @param {Command<unknown>} command
 * @param {number} sampleRate
 * @param {number} now the frame of an event that names no time
 * @param {Call} [call]
 * @returns {Request}
 */
export function encodeCommand(command, sampleRate, now, call) {
  if ('load' in command) return { action: 'load', bytes: encode(resolved(command.load, call)) };
  const frame = command.when === undefined ? now : Math.round(command.when * sampleRate);
  return { action: 'schedule', bytes: encode({ frame, event: command.event }) };
}

/** @param {number} status */
export function throwUnlessOk(status) {
  if (status === OK) return;
  throw status === QUEUE_FULL
    ? new RingdownError('QUEUE_FULL', `the event was dropped: ${MAX_EVENTS} are already waiting`)
    : new RingdownError(
        'OUT_OF_MEMORY',
        'the audio engine is out of memory; dispose of processors',
      );
}

/** @param {string} what */
export const disposedError = (what) =>
  new RingdownError('DISPOSED', `${what} cannot be used after dispose()`);

/**
 * Adds properties that cannot be assigned, so that `node.tuning = 3` fails aloud.
 * @param {object} target
 * @param {object} [properties]
 */
export function addReadOnly(target, properties = {}) {
  for (const [key, value] of Object.entries(properties)) {
    Object.defineProperty(target, key, { value, enumerable: true });
  }
}
