import { modalControls } from '../../../worklet/controls/modal.js';
import { MAX_CHANNELS } from '../../../worklet/protocol.js';
import { flag, integer, list, number, optional, options, refuse, vector } from '../checks/index.js';
import { cancel, timing, when } from '../engine/description.js';
import { LARGEST_GAIN, modalModel } from '../models/modal.js';

/** @import { Timing } from '../engine/description.js' */
/** @import { Command, StateAt } from '../engine/timeline.js' */
/** @import { OrLoaded } from '../formats/model-file.js' */
/** @import { ModalModel } from '../models/modal.js' */

/**
 * @typedef {object} ModalOptions
 * @property {OrLoaded<ModalModel>} model
 * @property {number} [voices] strikes that ring at once. Default 16.
 * @property {number} [channels] outputs. Default 1; more use the modes' `gains` and `phases`.
 * @property {boolean} [normalizeInput] whether the input is scaled so that the highest resonance has
 *   a gain of 1. Default false.
 * @property {number} [tuning] semitones. Default 0.
 * @property {number} [decay] the factor on every t60. Default 1.
 * @property {number} [brightness] tilt, in steps of 6 dB an octave. Default 0.
 * @property {number} [bowVelocity] the factor on the velocity of every bow. Default 1.
 * @property {number} [bowForce] the factor on the force of every bow. Default 1.
 */

/**
 * @typedef {object} StrikeOptions
 * @property {number} [when] seconds. Default: at once.
 * @property {number} [velocity] the factor on the level. Default 1.
 * @property {number} [ratio] the factor on every frequency. Default 1.
 * @property {number} [hardness] from 0, a soft mallet, to 1, the default, an impulse.
 * @property {Mallet} [mallet] in place of `hardness`. `velocity` is then in metres a second.
 */

/**
 * A mass behind a felt, whose force is stiffness * depth^exponent * (1 + loss * speed), in SI units.
 * @typedef {object} Mallet
 * @property {number} [mass] Default 0.02.
 * @property {number} [stiffness] Default 1e11.
 * @property {number} [exponent] from 1 to 5. Default 2.5.
 * @property {number} [loss] Default 0.1.
 * @property {number} [objectMass] of the model's strongest mode; Infinity is rigid. Default 1.
 */

/**
 * @typedef {object} BowOptions
 * @property {number} [when] seconds. Default: at once.
 * @property {number} [duration] seconds. Default: until `liftBow` or `damp`.
 * @property {number} [ratio] the factor on every frequency. Default 1.
 * @property {number} [velocity] of the bow, from 0 to 1, which sets the level. Default 0.5.
 * @property {number} [force] from 0 to 1. Default 0.5.
 */

const DEFAULT_VOICES = 16;
const MAX_VOICES = 256;
/** Voices times modes. A voice, or a spare one, takes 16 bytes a mode. */
const MAX_VOICED_MODES = 2 ** 21;
/** Past this, writing every voice's memory ahead would itself stall the audio thread. */
const MOST_PREPARED_MODES = 2 ** 17;

export const share = number({ min: 0, max: 1 });
export const duration = optional(number({ min: 0, max: Infinity }));
const ratio = optional(number({ min: 0.001, max: 1000 }), 1);
const voice = optional(integer({ min: 1, max: Number.MAX_SAFE_INTEGER }));

const malletOptions = options({
  mass: optional(number({ min: 1e-6, max: 1000 }), 0.02),
  stiffness: optional(number({ min: 1, max: 1e30 }), 1e11),
  exponent: optional(number({ min: 1, max: 5 }), 2.5),
  loss: optional(number({ min: 0, max: 1000 }), 0.1),
  objectMass: optional(number({ min: 1e-6, max: Infinity }), 1),
});

const strikeOptions = options({
  when,
  velocity: optional(number({ min: 0, max: 1000 }), 1),
  ratio,
  hardness: optional(share),
  mallet: optional(malletOptions),
});

const bowOptions = options({
  when,
  duration,
  ratio,
  velocity: optional(share, 0.5),
  force: optional(share, 0.5),
});

const moveOptions = options({ when, voice, velocity: optional(share), force: optional(share) });

const liftOptions = options({ when, voice });

const dampOptions = options({
  when,
  voice,
  t60: optional(number({ min: 0.001, max: 1000 }), 0.1),
});

const modalOptions = {
  model: modalModel,
  voices: optional(integer({ min: 1, max: MAX_VOICES })),
  channels: optional(integer({ min: 1, max: MAX_CHANNELS }), 1),
  normalizeInput: optional(flag, false),
};

/** @param {{ t60: ArrayLike<number> }} model */
export const mostVoicesOf = ({ t60 }) =>
  Math.floor(MAX_VOICED_MODES / Math.max(t60.length, MAX_VOICED_MODES / MAX_VOICES));

/**
 * The indices of the modes by falling t60, if the model suits those options. They are sorted here to
 * keep that work off the audio thread.
 * @type {(model: ReturnType<typeof modalModel>, voices: number | undefined, channels: number) => number[]}
 */
export function orderOfModes(model, voices, channels) {
  const [{ t60 }, most] = [model, mostVoicesOf(model)];
  if (voices !== undefined && voices > most) {
    refuse(
      'voices',
      voices,
      `at most ${most} for a model of ${t60.length} modes`,
      'LIMIT_EXCEEDED',
    );
  }
  if (model.channels > 1 && model.channels < channels) {
    refuse('channels', channels, `at most ${model.channels}, the number of the modes' gains`);
  }
  return [...t60.keys()].sort((a, b) => t60[b] - t60[a] || a - b);
}

/** @type {(given: unknown, modeCount: number, channels: number, when?: number) => Command} */
export function changeOfGains(given, modeCount, channels, when) {
  const lengths = { minLength: modeCount, maxLength: modeCount };
  const perMode = vector({ ...lengths, min: -LARGEST_GAIN, max: LARGEST_GAIN });
  const perChannel = list(perMode, { minLength: channels, maxLength: channels });
  const content = options({ input: optional(perMode), outputs: optional(perChannel) })(given);
  return { role: 'change', content, when };
}

export const modal = {
  name: 'modal',
  controls: modalControls,
  options: modalOptions,

  /**
   * @param {import('../checks/index.js').Checked<typeof modalOptions>} settings
   * @param {number} _sampleRate
   * @param {StateAt<{ modeCount: number }>} stateAt
   */
  plan({ model, voices, channels, normalizeInput }, _sampleRate, stateAt) {
    const firstCount = model.t60.length;
    let strikes = 0;

    /** @param {ReturnType<typeof modalModel>} next */
    const bankFor = (next) => ({
      model: next,
      order: orderOfModes(next, voices, channels),
      voices: voices ?? DEFAULT_VOICES,
      channels,
      normalizeInput,
    });

    /** @type {(when: number | undefined, strike: object) => Command<number>} */
    const start = (when, strike) => ({
      role: 'start',
      content: { type: 'strike', voice: ++strikes, ...strike },
      when,
      result: strikes,
    });

    const commands = {
      /**
       * Starts a voice, taking the faintest when all are busy. Gives a number for `damp`.
       * @param {StrikeOptions} [given]
       * @returns {Command<number>}
       */
      strike(given) {
        const { when, hardness, ...strike } = strikeOptions(given);
        if (strike.mallet && hardness !== undefined)
          refuse('hardness', hardness, 'left out with a mallet');
        return start(when, { ...strike, hardness: hardness ?? 1 });
      },

      /**
       * Starts a voice by rubbing it. Gives a number for `moveBow`, `liftBow` and `damp`.
       * @param {BowOptions} [given]
       * @returns {Command<number>}
       */
      bow(given) {
        const { when, ratio, ...bow } = bowOptions(given);
        return start(when, { ratio, bow });
      },

      /**
       * Changes the velocity or the force of one bow, or of all.
       * @param {{ voice?: number, when?: number, velocity?: number, force?: number }} given
       * @returns {Command}
       */
      moveBow(given) {
        const { when, ...move } = moveOptions(given);
        return { role: 'other', content: { type: 'moveBow', ...move }, when };
      },

      /**
       * Lifts one bow, or all, and lets the modes ring on.
       * @param {{ voice?: number, when?: number }} [given]
       * @returns {Command}
       */
      liftBow(given) {
        const { when, ...lift } = liftOptions(given);
        return { role: 'stop', content: { type: 'liftBow', ...lift }, when };
      },

      /**
       * Adds a decay of `t60` seconds (default 0.1) to one voice, or to everything that rings.
       * @param {{ voice?: number, when?: number, t60?: number }} [given]
       * @returns {Command}
       */
      damp(given) {
        const { when, ...damp } = dampOptions(given);
        return { role: 'stop', content: { type: 'damp', ...damp }, when };
      },

      /**
       * Later strikes and input play `next`. What is ringing or queued keeps its model.
       * @param {OrLoaded<ModalModel>} next
       * @param {Timing} [time]
       * @returns {Command}
       */
      setModel(next, time) {
        const content = bankFor(modalModel(next, 'model'));
        const state = { modeCount: content.order.length };
        return { role: 'change', content, when: timing(time), state };
      },

      /**
       * Moves the strike point and the pick-ups. `input` has a gain for each mode; `outputs` has
       * such a row for each channel, and stands in for the modes' `gains`.
       * @param {{ input?: ArrayLike<number>, outputs?: ArrayLike<number>[] }} given
       * @param {Timing} [time]
       * @returns {Command}
       */
      setGains(given, time) {
        const when = timing(time);
        return changeOfGains(given, stateAt(when).modeCount ?? firstCount, channels, when);
      },

      cancel,
    };

    const touchesMemory = firstCount * (voices ?? DEFAULT_VOICES) <= MOST_PREPARED_MODES;
    return { inputs: 1, outputs: channels, setup: { ...bankFor(model), touchesMemory }, commands };
  },
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof modal>} ModalNode */
