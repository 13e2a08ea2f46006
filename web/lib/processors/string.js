import { stringControls } from '../../../worklet/controls/string.js';
import { MAX_CHANNELS } from '../../../worklet/protocol.js';
import { flag, integer, number, optional, options, refuse } from '../checks/index.js';
import { cancel, timing, when } from '../engine/description.js';
import { bodyModel } from '../models/body.js';
import { alongString, LOWEST_STRING, stringModel, stringT60 } from '../models/string.js';

/** @import { Timing } from '../engine/description.js' */
/** @import { Command, StateAt } from '../engine/timeline.js' */
/** @import { OrLoaded } from '../formats/model-file.js' */
/** @import { BodyModel } from '../models/body.js' */
/** @import { StringModel } from '../models/string.js' */

/**
 * How a string is played. A pluck's own settings override the processor's.
 * @typedef {object} StringTouch
 * @property {number} [t60] of the fundamental; the other partials scale with it. Default: the
 *   model's.
 * @property {number} [position] of the pick, from 0 to 1 along the string. 0 leaves the excitation
 *   as it is, with any dc. Default: the model's.
 * @property {number} [pickup] the pick-up's position. Default 0, none.
 * @property {boolean} [oddHarmonics] a negative loop gain, at the same pitch. Default: the model's.
 */

/**
 * The string's second plane of vibration, which makes it beat and decay in two stages.
 * @typedef {object} Polarization
 * @property {number} [cents] above the first. Default 1.5.
 * @property {number} [decay] the factor on its decay times. Default 2.
 * @property {number} [share] its part of the amplitude. Default 0.25.
 */

/**
 * @typedef {object} StringSettings
 * @property {OrLoaded<StringModel>} [model] Default: a plain string with no body.
 * @property {OrLoaded<BodyModel> | null} [body] null for none. Its excitation stands in for those
 *   of the notes. Default: the model's.
 * @property {number} [voices] notes that ring at once; the faintest fades out for a new one.
 *   Default 16.
 * @property {number} [channels] outputs. Default 1; more use the body's `gains`.
 * @property {Polarization} [polarization] it doubles the cost. Default: one plane only.
 */

/**
 * @typedef {StringSettings & StringTouch
 *   & { [K in keyof typeof stringControls]?: number }} StringOptions
 */

/**
 * `frequency` defaults to that of the model's first note, and `velocity` to 1.
 * @typedef {StringTouch & { frequency?: number, when?: number, velocity?: number }} PluckOptions
 */

const PLAIN_STRING = { kind: 'string', notes: [{ frequency: 220, t60: 4 }] };

const touchOptions = {
  t60: optional(stringT60),
  position: optional(alongString),
  pickup: optional(alongString),
  oddHarmonics: optional(flag),
};

const voice = optional(integer({ min: 1, max: Number.MAX_SAFE_INTEGER }));
const dampOptions = options({ when, voice, t60: optional(stringT60, 0.1) });
const bendOptions = options({
  when,
  voice,
  semitones: number({ min: -60, max: 60 }),
  duration: optional(number({ min: 0, max: 1000 }), 0),
});

/** @type {import('../checks/index.js').Check<ReturnType<typeof bodyModel> | null>} */
const bodyOrNone = (value, name) => (value === null ? null : bodyModel(value, name));

/** @type {(body: ReturnType<typeof bodyOrNone> | undefined, channels: number) => object} */
export function bodyMessage(body, channels) {
  if (body && body.channels > 1 && body.channels < channels) {
    refuse('channels', channels, `at most ${body.channels}, the number of the body's gains`);
  }
  return body ?? {};
}

const stringOptions = {
  model: optional(stringModel),
  body: optional(bodyOrNone),
  voices: optional(integer({ min: 1, max: 128 }), 16),
  channels: optional(integer({ min: 1, max: MAX_CHANNELS }), 1),
  polarization: optional(
    options({
      cents: optional(number({ min: -100, max: 100 }), 1.5),
      decay: optional(number({ min: 0.01, max: 100 }), 2),
      share: optional(number({ min: 0, max: 1 }), 0.25),
    }),
  ),
  ...touchOptions,
};

export const string = {
  name: 'string',
  controls: stringControls,
  options: stringOptions,

  /**
   * @param {import('../checks/index.js').Checked<typeof stringOptions>} settings
   * @param {number} sampleRate
   * @param {StateAt<{ firstFrequency: number, hasOwnBody: boolean }>} stateAt
   */
  plan(settings, sampleRate, stateAt) {
    const { voices, channels, polarization, body } = settings;
    const pitch = number({ min: LOWEST_STRING, max: sampleRate / 4 });
    const pluckOptions = options({
      frequency: optional(pitch),
      when,
      velocity: optional(number({ min: 0, max: 1000 }), 1),
      ...touchOptions,
    });
    let plucks = 0;
    const first = settings.model ?? stringModel(PLAIN_STRING, 'model');
    const firstState = { firstFrequency: first.notes[0].frequency, hasOwnBody: body !== undefined };
    /** @param {number} [when] */
    const stateBy = (when) => ({ ...firstState, ...stateAt(when) });

    /**
     * @param {ReturnType<typeof stringModel>} next
     * @param {number} [when]
     */
    const modelMessage = ({ notes, body }, when) => ({
      model: { notes },
      body: stateBy(when).hasOwnBody ? undefined : bodyMessage(body, channels),
    });

    const commands = {
      /**
       * Starts a voice, taking the faintest when all are busy, and gives its number. At velocity 0
       * the string stays open to the audio input until it is damped.
       * @param {PluckOptions} [given]
       * @returns {Command<number>}
       */
      pluck(given) {
        const {
          when,
          frequency = pitch(stateBy(when).firstFrequency, 'frequency'),
          velocity,
          t60 = settings.t60,
          position = settings.position,
          pickup = settings.pickup ?? 0,
          oddHarmonics = settings.oddHarmonics,
        } = pluckOptions(given);
        const pluck = { voice: ++plucks, frequency, velocity, t60, position, pickup, oddHarmonics };
        return { role: 'start', content: { type: 'pluck', ...pluck }, when, result: plucks };
      },

      /**
       * Adds a decay of `t60` seconds (default 0.1) to one voice, or to every string.
       * @param {{ voice?: number, when?: number, t60?: number }} [given]
       * @returns {Command}
       */
      damp(given) {
        const { when, ...damp } = dampOptions(given);
        return { role: 'stop', content: { type: 'damp', ...damp }, when };
      },

      /**
       * Slides one voice, or all that ring, to `semitones` from its pluck, in `duration` seconds.
       * @param {{ semitones: number, voice?: number, when?: number, duration?: number }} given
       * @returns {Command}
       */
      bend(given) {
        const { when, ...bend } = bendOptions(given);
        return { role: 'other', content: { type: 'bend', ...bend }, when };
      },

      /**
       * Later plucks play `next`, and what is ringing or queued keeps its model. Its body comes with
       * it, unless one has been given apart.
       * @param {OrLoaded<StringModel>} next
       * @param {Timing} [time]
       * @returns {Command}
       */
      setModel(next, time) {
        const [model, when] = [stringModel(next, 'model'), timing(time)];
        const state = { firstFrequency: model.notes[0].frequency };
        return { role: 'change', content: modelMessage(model, when), when, state };
      },

      /**
       * Crossfades to the resonators of `next`; later plucks use its excitation.
       * @param {OrLoaded<BodyModel> | null} next null for no body
       * @param {Timing} [time]
       * @returns {Command}
       */
      setBody(next, time) {
        const content = { body: bodyMessage(bodyOrNone(next, 'body'), channels) };
        return { role: 'change', content, when: timing(time), state: { hasOwnBody: true } };
      },

      cancel,
    };

    const setup = modelMessage(first);
    setup.body ??= bodyMessage(body, channels);
    return {
      inputs: 1,
      outputs: channels,
      setup: { ...setup, voices, channels, polarization },
      commands,
    };
  },
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof string>} StringNode */
