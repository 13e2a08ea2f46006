import { createInstrumentNode, modalPitch } from 'ringdown';
import { coalesce } from '../widgets/dom.js';
import { clamp, frequencyOf, fromDb, noteAt } from '../widgets/units.js';

/** @import { InstrumentModel, InstrumentNode, ModalModel, Mode, NoteOptions, StringModel } from 'ringdown' */

/** @typedef {{ kind: 'clip', pitch: number } & import('./clips.js').Clip} PitchedClip */
/** @typedef {InstrumentModel | ModalModel | StringModel | PitchedClip} Sound */
/** @typedef {typeof DEFAULT_CONTROLS} Controls */
/** @typedef {(typeof NOTE_METHODS)[number]} NoteMethod */

export const NOTE_METHODS = /** @type {const} */ ([
  'noteOn',
  'noteOff',
  'sustain',
  'bend',
  'releaseAll',
  'midi',
  'cancel',
]);

/** A `position` of 0 leaves the pick where the model has it. */
export const DEFAULT_CONTROLS = { decay: 1, brightness: 0, hardness: 1, stiffness: 0, position: 0 };
/** Takes back the headroom of a modal or string model, since the output has a limiter. */
const LEVEL = 8;
/** A fitted instrument is raised until its middle note has about this level. */
const INSTRUMENT_DB = -20;
const STRING_PITCH = 196;

/** @param {Mode} mode over the few seconds that a listener attends to */
export const energyOf = ({ amplitude, t60 }) => amplitude ** 2 * Math.min(t60, 3);

/** @param {InstrumentModel} model The recorded note that is nearest to the middle of its range. */
function middleNoteOf({ zones }) {
  const notes = zones.map(({ note }) => note);
  const middle = (Math.min(...notes) + Math.max(...notes)) / 2;
  return notes.reduce((a, b) => (Math.abs(b - middle) <= Math.abs(a - middle) ? b : a));
}

/** @param {Sound} sound */
function pitchOf(sound) {
  if (sound.kind === 'modal') return modalPitch(sound);
  if (sound.kind === 'instrument') return frequencyOf(middleNoteOf(sound));
  return sound.kind === 'clip' ? sound.pitch : STRING_PITCH;
}

/** @param {Sound} [sound] */
function levelOf(sound) {
  if (sound?.kind !== 'instrument') return LEVEL;
  const powers = sound.zones.map(({ spectrumDb = [0], velocity }) =>
    Array.from(spectrumDb).reduce((sum, level) => sum + fromDb(2 * level) / velocity ** 4, 0),
  );
  const middle = powers.sort((a, b) => a - b)[powers.length >> 1];
  return clamp(fromDb(INSTRUMENT_DB) / Math.sqrt(middle), 1, LEVEL);
}

/** @type {(clip: PitchedClip) => ModalModel} One that is all attack, and so plays as a sampler does. */
const modelOfClip = ({ samples, sampleRate }) => ({
  kind: 'modal',
  sampleRate,
  modes: [],
  constantQ: true,
  attack: { kind: 'table', sampleRate, samples },
});

/** An instrument node that can be played before it is ready, and the settings of its sliders. */
export class Player {
  /** The frequency of the key that plays the sound as it is. */
  pitch = STRING_PITCH;
  /** @type {((when?: number) => void) | undefined} Hears that `releaseAll` has lifted the pedals. */
  onPedalsLifted;
  #controls = DEFAULT_CONTROLS;
  /** @type {Sound | undefined} */
  #sound;
  /** @type {InstrumentNode | undefined} */
  #node;
  /** @type {Promise<unknown>} */
  #ready = Promise.resolve();
  #send = coalesce(() => this.#sendSound());
  #output;
  #destination;
  #report;

  /**
   * @param {import('./output.js').Output} output
   * @param {(error: unknown) => void} report
   * @param {AudioNode} [destination] an effect on the way to the output
   */
  constructor(output, report, destination = output.input) {
    this.#output = output;
    this.#report = report;
    this.#destination = destination;
  }

  /** @type {(sound: Sound, pitch?: number) => void} */
  load(sound, pitch = pitchOf(sound)) {
    this.#sound = sound;
    this.pitch = pitch;
    this.#ready = this.#send().catch(this.#report);
  }

  /** @param {Partial<Controls>} controls */
  setControls(controls) {
    this.#controls = { ...DEFAULT_CONTROLS, ...controls };
    this.#applyControls();
  }

  /**
   * Calls a method of the node, in turn with the others, once the last sound is loaded.
   * @template {NoteMethod | 'setGains'} M
   * @param {M} method
   * @param {Parameters<InstrumentNode[M]>} args
   * @returns {Promise<void>}
   */
  async ask(method, ...args) {
    if (method === 'noteOn' || method === 'midi') this.#output.wake();
    const sound = this.#sound;
    await this.#ready;
    // Gains are for one model, and another may have taken its place meanwhile.
    if (method === 'setGains' && sound !== this.#sound) return;
    const given = method === 'noteOn' ? [{ ...this.#touch(), ...args[0] }] : args;
    const asked = /** @type {any} */ (this.#node)?.[method](...given);
    if (method === 'releaseAll') this.onPedalsLifted?.(Object(given[0]).when);
    await asked;
  }

  /**
   * The same, with any failure shown to the user.
   * @template {NoteMethod | 'setGains'} M
   * @param {M} method
   * @param {Parameters<InstrumentNode[M]>} args
   */
  tell(method, ...args) {
    this.ask(method, ...args).catch(this.#report);
  }

  /** @param {Partial<NoteOptions>} [note] by default the sound as it is */
  play(note) {
    const own = clamp(noteAt(this.pitch), 0, 127);
    this.tell('noteOn', { note: own, velocity: 1, ...note });
  }

  /** Damps whatever rings, or is about to. */
  hush() {
    this.tell('cancel');
    this.tell('releaseAll');
  }

  dispose() {
    this.#sound = undefined;
    this.#ready = this.#ready.then(() => {
      const node = this.#node;
      this.#node = undefined;
      return node?.dispose();
    });
  }

  #touch() {
    const { hardness, position } = this.#controls;
    return this.#sound?.kind === 'clip' ? {} : { hardness, position: position || undefined };
  }

  async #sendSound() {
    const sound = this.#sound;
    if (!sound) return;
    const model = { ...(sound.kind === 'clip' ? modelOfClip(sound) : sound), pitch: this.pitch };
    await this.#node?.setModel(model);
    this.#node ??= await createInstrumentNode(this.#output.context, {
      model,
      channels: sound.kind === 'instrument' ? 2 : 1,
    });
    this.#node.connect(this.#destination);
    this.#applyControls();
  }

  #applyControls() {
    const level = levelOf(this.#sound);
    for (const [name, value] of Object.entries({ ...this.#controls, level })) {
      const parameter = this.#node?.parameters.get(name);
      if (parameter) parameter.value = value;
    }
  }
}
