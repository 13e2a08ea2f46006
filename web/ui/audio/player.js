import { createModalNode, createStringNode } from 'ringdown';
import { coalesce } from '../widgets/dom.js';
import { clamp, frequencyOf, indexOfLeast } from '../widgets/units.js';
import { sourceOf } from './clips.js';
import { GLIDE_SECONDS } from './output.js';

/** @import { ModalModel, ModalNode, Mode, StringModel, StringNode } from 'ringdown' */

/** @typedef {{ kind: 'clip', pitch: number } & import('./clips.js').Clip} PitchedClip */
/** @typedef {ModalModel | StringModel | PitchedClip} Sound */
/** @typedef {typeof DEFAULT_CONTROLS} Controls */

/**
 * @typedef {object} Note
 * @property {number} [note] as in MIDI. Default: the sound's own pitch.
 * @property {number} [velocity]
 * @property {number} [delay] in seconds
 */

/** A `position` of 0 leaves the pick where the model has it. */
export const DEFAULT_CONTROLS = { decay: 1, brightness: 0, hardness: 1, stiffness: 0, position: 0 };
const RELEASE_T60 = 0.25;
/** In Hz. A mode outside this is not heard as the pitch. */
const PITCHES = { low: 30, high: 10000 };
/** The pitch is that of the lowest mode with this share of the strongest one's energy. */
const STRONG_SHARE = 0.1;
const STRING_PITCH = 196;
const LOWEST_STRING = 16;

/** @param {Mode} mode over the few seconds that a listener attends to */
export const energyOf = ({ amplitude, t60 }) => amplitude ** 2 * Math.min(t60, 3);

/** @param {Sound} sound */
export function pitchOf(sound) {
  if (sound.kind === 'clip') return sound.pitch;
  if (sound.kind === 'string') return STRING_PITCH;
  const pitched = sound.modes.filter(
    ({ frequency }) => frequency > PITCHES.low && frequency < PITCHES.high,
  );
  const most = pitched.reduce((largest, mode) => Math.max(largest, energyOf(mode)), 0);
  const strong = pitched.filter((mode) => energyOf(mode) >= STRONG_SHARE * most);
  return strong[indexOfLeast(strong, ({ frequency }) => frequency)]?.frequency ?? 440;
}

/** Plays notes on a modal model, a string model or a clip. */
export class Player {
  /** The frequency of the key that plays the sound as it is. */
  pitch = STRING_PITCH;
  #controls = DEFAULT_CONTROLS;
  #semitones = 0;
  /** @type {Sound | undefined} */
  #sound;
  /** @type {ModalNode | undefined} */
  #modal;
  /** @type {StringNode | undefined} */
  #string;
  /** @type {Set<AudioBufferSourceNode>} */
  #sources = new Set();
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

  /** @param {Parameters<ModalNode['setGains']>[0]} gains for the modal model last loaded */
  setGains(gains) {
    this.#ready.then(() => this.#modal?.setGains(gains)).catch(this.#report);
  }

  /** @param {number} semitones */
  bend(semitones) {
    this.#semitones = semitones;
    this.#applyControls();
  }

  /**
   * @param {Note} [note]
   * @returns {() => void} damps it
   */
  play(note = {}) {
    this.#output.wake();
    const started = this.#ready.then(() => this.#start(note)).catch(this.#report);
    return () => void started.then((damp) => damp?.()).catch(this.#report);
  }

  /** Damps whatever rings. */
  hush() {
    for (const source of this.#sources) source.stop();
    for (const node of [this.#modal, this.#string]) node?.damp().catch(this.#report);
  }

  dispose() {
    this.#sound = undefined;
    this.#ready.then(() => Promise.all([this.#modal?.dispose(), this.#string?.dispose()]));
  }

  async #sendSound() {
    const { context } = this.#output;
    const model = this.#sound;
    if (model?.kind === 'modal') {
      await this.#modal?.setModel(model);
      this.#modal ??= await createModalNode(context, { model });
      this.#modal.connect(this.#destination);
    } else if (model?.kind === 'string') {
      await this.#string?.setModel(model);
      this.#string ??= await createStringNode(context, { model });
      this.#string.connect(this.#destination);
    }
    this.#applyControls();
  }

  #applyControls() {
    for (const node of [this.#modal, this.#string]) {
      for (const [name, value] of Object.entries({ ...this.#controls, tuning: this.#semitones })) {
        const parameter = node?.parameters.get(name);
        if (parameter) parameter.value = value;
      }
    }
    for (const source of this.#sources) source.detune.value = 100 * this.#semitones;
  }

  /** @type {(note: Note) => Promise<(() => unknown) | undefined>} */
  async #start({ note, velocity = 1, delay = 0 }) {
    const { currentTime, sampleRate } = this.#output.context;
    const [sound, modal, string] = [this.#sound, this.#modal, this.#string];
    const { hardness, position } = this.#controls;
    const wanted = note === undefined ? this.pitch : frequencyOf(note);
    const ratio = clamp(wanted / this.pitch, 0.001, 1000);
    const when = currentTime + delay;
    this.#output.wake();
    if (sound?.kind === 'modal' && modal) {
      const voice = await modal.strike({ when, velocity, ratio, hardness });
      return () => modal.damp({ voice, t60: RELEASE_T60 });
    }
    if (sound?.kind === 'string' && string) {
      const frequency = clamp(wanted, LOWEST_STRING, sampleRate / 4);
      const voice = await string.pluck({
        when,
        velocity,
        frequency,
        position: position || undefined,
      });
      return () => string.damp({ voice, t60: RELEASE_T60 });
    }
    return sound?.kind === 'clip' ? this.#startClip(sound, when, ratio, velocity) : undefined;
  }

  /** @type {(clip: PitchedClip, when: number, ratio: number, velocity: number) => () => void} */
  #startClip(clip, when, ratio, velocity) {
    const { context } = this.#output;
    const source = sourceOf(context, clip, ratio);
    const level = new GainNode(context, { gain: velocity });
    source.detune.value = 100 * this.#semitones;
    source.connect(level).connect(this.#destination);
    source.addEventListener('ended', () => {
      this.#sources.delete(source);
      level.disconnect();
    });
    this.#sources.add(source);
    source.start(when);
    return () => level.gain.setTargetAtTime(0, context.currentTime, 2 * GLIDE_SECONDS);
  }
}
