import { instrumentControls } from '../../../worklet/controls/instrument.js';
import { MAX_CHANNELS } from '../../../worklet/protocol.js';
import {
  flag,
  integer,
  number,
  oneOf,
  optional,
  options,
  refuse,
  vector,
} from '../checks/index.js';
import { cancel, timing, when } from '../engine/description.js';
import { noteAt, noteNumber } from '../models/notes.js';
import { alongString } from '../models/string.js';
import { changeOfGains, duration, share } from './modal.js';
import { DEFAULT_VOICES, playable, programOf } from './programs.js';

/** @import { Timing } from '../engine/description.js' */
/** @import { Command, StateAt } from '../engine/timeline.js' */
/** @import { OrLoaded } from '../formats/model-file.js' */
/** @import { Note } from '../models/notes.js' */

/** @typedef {OrLoaded<import('../models/instrument.js').InstrumentModel
 *   | import('../models/modal.js').ModalModel | import('../models/string.js').StringModel>} Playable */

/**
 * @typedef {object} InstrumentSettings
 * @property {Playable} model
 * @property {number} [channels] outputs. Default: the model's.
 * @property {number} [voices] notes that ring at once; one more takes the faintest. Default 64, or
 *   32 strings.
 * @property {number} [release] the t60 that a note off adds. Default: the zone's, or by the note's pitch.
 * @property {number} [referencePitch] of A4, in Hz. Default 440.
 * @property {ArrayLike<number>} [tuningTable] cents from equal temperament for each key from C-1
 *   on. It repeats, so twelve entries tune every octave alike, and 128 give any scale.
 * @property {boolean} [equalTemperament] whether an instrument model's own tuning is taken out.
 *   Default false.
 * @property {number} [variation] of its repeated notes that have no other take, from 0 to 1. Default 1.
 * @property {'strike' | 'bow'} [articulation] of notes that name none, such as those from MIDI.
 *   Default 'strike', which plucks a string. A string model cannot be bowed.
 */

/** @typedef {InstrumentSettings & { [K in keyof typeof instrumentControls]?: number }} InstrumentOptions */

/**
 * @typedef {object} NoteOptions
 * @property {Note} note
 * @property {number} [velocity] from 0 to 1. Default 0.8.
 * @property {number} [when] seconds. Default: at once.
 * @property {number} [duration] seconds until its own note off. Default: none.
 * @property {number} [channel] from 1 to 16, as in MIDI. Default 1.
 * @property {number} [hardness] of a mallet on modes, at full velocity. Default 1.
 * @property {number} [position] of the pick on a string. Default: the model's.
 * @property {'strike' | 'bow'} [articulation] Default: the instrument's.
 * @property {number} [force] of a bow, from 0 to 1. Aftertouch raises it. Default 0.5.
 */

/** @typedef {Timing & { channel?: number }} Target Without a `channel`, every one. */

const [KEYS, MIDI_CHANNELS, SUSTAIN_PEDAL] = [128, 16, 64];

const channel = optional(integer({ min: 1, max: MIDI_CHANNELS }));
const articulation = oneOf(['strike', 'bow']);
const noteOptions = options({
  note: noteNumber,
  velocity: optional(share, 0.8),
  when,
  duration,
  channel,
  hardness: optional(share, 1),
  position: optional(alongString),
  articulation: optional(articulation),
  force: optional(share, 0.5),
});

const usualTouch = noteOptions({ note: 0 });

/** A system-exclusive message may be a whole dump. None that is obeyed has more than the second. */
const [LONGEST_MESSAGE, LONGEST_OBEYED] = [2 ** 24, 1024];
const byteList = vector({ maxLength: LONGEST_MESSAGE, min: 0, max: 0xff });

/** @param {unknown} given Only its frame is checked here; wasm/dsp/instrument/midi.c reads it. */
function midiMessage(given) {
  const bytes = byteList(given, 'bytes');
  const kind = bytes[0] >> 4;
  const length = kind === 0xc || kind === 0xd ? 2 : 3;
  const isByte = (/** @type {number} */ byte, /** @type {number} */ i) =>
    Number.isInteger(byte) && byte >= 0x80 === (i === 0);
  if (kind !== 0xf && (bytes.length !== length || !bytes.every(isByte))) {
    refuse('bytes', `[${bytes.slice(0, 4)}]`, 'one whole MIDI message, with its status byte');
  }
  return { bytes: bytes.slice(0, LONGEST_OBEYED), startsNote: kind === 0x9 && bytes[2] > 0 };
}

const instrumentOptions = {
  model: playable,
  channels: optional(integer({ min: 1, max: MAX_CHANNELS })),
  voices: optional(integer({ min: 1, max: 128 })),
  release: optional(number({ min: 0.001, max: 1000 })),
  referencePitch: optional(number({ min: 20, max: 10000 }), 440),
  tuningTable: optional(vector({ maxLength: 128, min: -12700, max: 12700 }), Float64Array.of(0)),
  equalTemperament: optional(flag, false),
  variation: optional(share, 1),
  articulation: optional(articulation, 'strike'),
};

/** @type {(articulation: string, kind: string) => void} */
function checkArticulation(articulation, kind) {
  if (articulation === 'bow' && kind === 'string')
    refuse('articulation', articulation, '"strike" on a string model, which has no modes to bow');
}

export const instrument = {
  name: 'instrument',
  controls: instrumentControls,
  options: instrumentOptions,

  /**
   * @param {import('../checks/index.js').Checked<typeof instrumentOptions>} settings
   * @param {number} sampleRate
   * @param {StateAt<Record<string, any>>} stateAt `kind` and `modeCount` are those of the model
   *   that all channels were given, and each channel has its own kind under its number
   */
  plan(settings, sampleRate, stateAt) {
    const { model, voices, release, equalTemperament, variation, tuningTable } = settings;
    const channels =
      settings.channels ?? (model.kind === 'string' ? model.body : model)?.channels ?? 1;
    const tuning = Float64Array.from(
      { length: KEYS },
      (_, key) =>
        noteAt(settings.referencePitch) - 69 + tuningTable[key % tuningTable.length] / 100,
    );
    let notes = 0;

    /** @type {(next: ReturnType<typeof playable>, target: Target) => Command} */
    function changeOfModel(next, { when, channel }) {
      const { kind } = next;
      checkArticulation(settings.articulation, kind);
      const { program, loads } = programOf(next, { sampleRate, channels, voices });
      const state = channel
        ? { [channel]: kind }
        : { ...Array(MIDI_CHANNELS + 1).fill(kind), kind, modeCount: program.order?.length };
      return { role: 'change', content: { program, channel }, loads, state, when };
    }

    /** @type {(note: ReturnType<typeof noteOptions> & { bytes?: Float64Array }) => Command} */
    function start({
      note,
      when,
      duration,
      channel = 1,
      articulation = settings.articulation,
      ...touch
    }) {
      checkArticulation(articulation, stateAt(when)[channel]);
      const frames = duration && Math.round(duration * sampleRate);
      const key = { voice: ++notes, channel, number: note, frames };
      return { role: 'start', when, content: { type: 'noteOn', ...key, articulation, ...touch } };
    }

    /** @type {(fields: { when?: number } & Record<string, unknown>) => Command} */
    const event = ({ when, ...rest }) => ({ role: 'other', content: { notes, ...rest }, when });

    const commands = {
      /**
       * Presses a key. Its last note gives way, unless that is louder or is a piano's.
       * @param {NoteOptions} given
       */
      noteOn: (given) => start(noteOptions(given)),

      /**
       * Lifts a key. Its note is released, unless the pedal holds it.
       * @param {Target & { note: Note, velocity?: number }} given A piano's damper falls sooner at
       *   a higher `velocity`, from 0 to 1. Default 0.5.
       */
      noteOff(given) {
        const fields = { note: noteNumber, velocity: optional(share), when, channel };
        const { note, velocity, ...rest } = options(fields)(given);
        // To the engine, as to MIDI, 0 is a velocity that is not known.
        const value = velocity === 0 ? Number.MIN_VALUE : velocity;
        return event({ type: 'noteOff', number: note, value, ...rest });
      },

      /** @param {Target & { down: boolean }} given */
      sustain(given) {
        const { down, ...rest } = options({ down: flag, when, channel })(given);
        return event({ type: 'controller', number: SUSTAIN_PEDAL, value: down ? 127 : 0, ...rest });
      },

      /**
       * Bends what rings, and later notes too.
       * @param {Target & { semitones: number }} given
       */
      bend(given) {
        const range = number({ min: -60, max: 60 });
        const { semitones, ...rest } = options({ semitones: range, when, channel })(given);
        return event({ type: 'bend', value: semitones, ...rest });
      },

      /**
       * Releases every note, whatever holds it, and lifts the sustain and sostenuto pedals.
       * @param {Target} [given]
       */
      releaseAll: (given) => event({ type: 'releaseAll', ...options({ when, channel })(given) }),

      /**
       * @param {ArrayLike<number>} bytes one raw message
       * @param {Timing} [time]
       */
      midi(bytes, time) {
        const [{ startsNote, ...message }, when] = [midiMessage(bytes), timing(time)];
        return startsNote
          ? start({ ...usualTouch, ...message, when })
          : event({ ...message, when });
      },

      /**
       * Later notes play `next`, which may be of another kind. What rings or is queued keeps its model.
       * @param {Playable} next
       * @param {Target} [target]
       */
      setModel: (next, target) =>
        changeOfModel(playable(next, 'model'), options({ when, channel })(target)),

      /**
       * Moves the strike point and the pick-ups, as on the modal bank, of a modal model that was given
       * to all channels.
       * @param {{ input?: ArrayLike<number>, outputs?: ArrayLike<number>[] }} given
       * @param {Timing} [time]
       * @returns {Command}
       */
      setGains(given, time) {
        const when = timing(time);
        const { kind, modeCount } = stateAt(when);
        if (kind !== 'modal') refuse('the kind of the model', kind, '"modal"');
        return changeOfGains(given, modeCount, channels, when);
      },

      cancel,
    };
    return {
      inputs: 0,
      outputs: channels,
      setup: {
        voices: voices ?? DEFAULT_VOICES,
        channels,
        release,
        tuning,
        equalTemperament,
        variation,
      },
      opening: changeOfModel(model, {}),
      commands,
    };
  },
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof instrument>} InstrumentNode */
