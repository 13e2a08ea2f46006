// Turns commands into requests for wasm/dsp/host/, and keeps track of what the changes among them
// will have set by any time, which later commands are checked against.
import { encode } from '../runtime/encode.js';

/** @import { Call } from '../design/instance.js' */

/**
 * A record for C. Where making it takes design work, give a function: a node loads the designer
 * only then. Check arguments before returning the function, not in it.
 * @typedef {Record<string, unknown> | ((call: Call) => Record<string, unknown>)} Message
 */

/**
 * What a method asks for.
 * - `start`, `stop` and `other` are events for the processor. The host reads `content.voice`: a
 *   start keeps the parts that it was queued with, and a stop timed before it drops it.
 * - `change` is for the processor's `prepare`. `state` is what `stateAt` gives from then on.
 *   Its `loads` are sent ahead of it, one by one, until the processor has all that it needs.
 * - `cancel` drops what waits for `when` or later, or only the start of `content.voice`.
 * - `fade` ends all sound over `content.frames`.
 * @template [R=void]
 * @typedef {object} Command
 * @property {'start' | 'stop' | 'other' | 'change' | 'cancel' | 'fade'} role
 * @property {Message} [content]
 * @property {Uint8Array[]} [loads] encoded requests
 * @property {number} [when]
 * @property {object} [state]
 * @property {R} [result] what the method returns
 */

/** @typedef {Command<unknown> & { frame: number, atOnce: boolean }} Request */

/**
 * What the changes asked for so far will have set by `when`, or by now.
 * @template S
 * @typedef {(when: number | undefined) => Partial<S>} StateAt
 */

/**
 * @param {Message | undefined} message
 * @param {Call} [call] needed where the message is a function
 */
export const resolved = (message, call) =>
  typeof message === 'function' ? message(/** @type {Call} */ (call)) : message;

/**
 * @param {Request} request
 * @param {Call} [call]
 */
export const encodeRequest = ({ role, frame, atOnce, content }, call) =>
  encode({ role, frame, atOnce, content: resolved(content, call) });

/**
 * @param {number} sampleRate
 * @param {() => number} now the present frame
 */
export function createTimeline(sampleRate, now) {
  const past = {};
  /** @type {Request[]} By frame, and then by arrival. */
  let changes = [];

  /** @param {number | undefined} when */
  const frameOf = (when) => Math.round((when ?? -1) * sampleRate);

  return {
    /** @type {StateAt<any>} */
    stateAt(when) {
      const frame = Math.max(frameOf(when), now());
      const state = { ...past };
      for (const change of changes) if (change.frame <= frame) Object.assign(state, change.state);
      return state;
    },

    /**
     * @param {Command<unknown>} command
     * @returns {Request}
     */
    add(command) {
      const [asked, present] = [frameOf(command.when), now()];
      const request = { ...command, frame: Math.max(asked, present), atOnce: asked < present };
      while (changes[0]?.frame < present) Object.assign(past, changes.shift()?.state);
      if (command.state) {
        // Without its content, which may be large.
        const change = { ...request, content: undefined, loads: undefined };
        changes.splice(changes.findLastIndex(({ frame }) => frame <= change.frame) + 1, 0, change);
      }
      if (command.role === 'cancel' && !command.content) {
        changes = changes.filter(({ frame, atOnce }) => atOnce || frame < request.frame);
      }
      return request;
    },

    /** @param {Request} request one that was refused */
    remove(request) {
      changes = changes.filter(({ state }) => state !== request.state);
    },
  };
}
