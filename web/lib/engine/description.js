// What a processor tells the plumbing about itself, and the work that nodes and headless
// processors share: options in, encoded requests out.
import { INCOMPLETE, MAX_EVENTS, OK, QUEUE_FULL } from '../../../worklet/protocol.js';
import { RingdownError } from '../checks/error.js';
import { controlRange, number, optional, options, refuse } from '../checks/index.js';
import { encode } from '../runtime/encode.js';
import { createTimeline, resolved } from './timeline.js';

/** @import { Control } from '../../../worklet/protocol.js' */
/** @import { Call } from '../design/instance.js' */
/** @import { Command, Message, StateAt } from './timeline.js' */

/**
 * @typedef {object} Plan
 * @property {number} [inputs] channels; an effect that follows its input gives neither count
 * @property {number} [outputs]
 * @property {Message} setup for the processor's `create`, and then its `prepare`
 * @property {Record<string, (...args: any[]) => Command<any>>} commands they become methods
 * @property {Command} [opening] what it has to be sent before it is ready
 * @property {object} [properties] read-only values to show, such as `latency`
 * @property {Record<string, number>} [initial] defaults of controls that depend on the options
 */

/**
 * @typedef {object} Description
 * @property {string} name as in worklet/controls/index.js
 * @property {Record<string, Control>} controls each is also an option, for its first value
 * @property {import('../checks/index.js').Fields} options
 * @property {(options: any, sampleRate: number, stateAt: StateAt<any>) => Plan} plan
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
export const when = optional(number({ max: 1e9 }));

/** @typedef {{ when?: number }} Timing The last argument of a method that changes a model. */

/** @param {Timing | undefined} given */
export const timing = (given) => options({ when })(given).when;

/**
 * Drops the notes and changes that are queued for `after` (by default now) or later.
 * @param {{ after?: number }} [given]
 * @returns {Command}
 */
export const cancel = (given) => ({ role: 'cancel', when: options({ after: when })(given).after });

/** @typedef {{ fade?: number }} DisposeOptions `fade` is in seconds. Default 0. */

const disposeOptions = options({ fade: optional(number({ min: 0, max: 1000 }), 0) });

/**
 * @param {unknown} given the options of `dispose`, which may also serve as an event listener
 * @param {number} sampleRate
 */
export const fadeFrames = (given, sampleRate) =>
  given instanceof Event ? 0 : Math.ceil(disposeOptions(given).fade * sampleRate);

/**
 * Options in an argument that the method does not have would otherwise be lost in silence.
 * @param {string} name
 * @param {Plan['commands'][string]} method
 * @param {any[]} args
 */
export function commandFor(name, method, args) {
  const stray = args.slice(method.length).find((arg) => arg?.constructor === Object);
  if (stray) refuse(`argument ${args.lastIndexOf(stray) + 1} of ${name}()`, stray, 'left out');
  return method(...args);
}

/** Where an oscillator starts, in radians. */
export const phase = optional(number({ min: -1e6, max: 1e6 }), 0);

/**
 * @param {Description} description
 * @param {unknown} given
 * @param {import('../checks/index.js').Check<number> | number} rate the running rate, or the check
 *   of the option that gives it
 * @param {() => number} now the present frame
 */
export function planProcessor(description, given, rate, now) {
  const controls = Object.entries(description.controls);
  /** @type {Record<string, any>} */
  const checked = options({
    ...(typeof rate === 'number' ? {} : { sampleRate: rate }),
    ...description.options,
    ...Object.fromEntries(controls.map(([key, c]) => [key, optional(number(controlRange(c)))])),
  })(given);
  /** @type {number} */
  const sampleRate = checked.sampleRate ?? rate;
  const timeline = createTimeline(sampleRate, now);
  const plan = description.plan(checked, sampleRate, timeline.stateAt);
  /** @type {Record<string, number>} */
  const values = Object.fromEntries(
    controls.map(([key, c]) => [key, checked[key] ?? plan.initial?.[key] ?? c.defaultValue]),
  );
  return { plan, sampleRate, values, timeline };
}

/**
 * @param {Plan} plan
 * @param {number} sampleRate
 * @param {Call} [call]
 */
export const encodeSetup = ({ inputs, setup }, sampleRate, call) =>
  encode({ sampleRate, inputs, setup: resolved(setup, call) });

/** @param {number} status It is given back, unless it is a failure. */
export function throwIfFailed(status) {
  if (status === OK || status === INCOMPLETE) return status;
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
