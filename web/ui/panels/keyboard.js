import { listenToMidi } from '../audio/midi.js';
import { button, toggle } from '../widgets/controls.js';
import { box, h } from '../widgets/dom.js';
import { clamp, noteName, noteOf } from '../widgets/units.js';

/** @import { Player } from '../audio/player.js' */

/** By position, so that any layout of the computer's keys has the shape of a piano. */
const LETTERS = 'AWSEDFTGYHUJKOLP';
const BLACK = [1, 3, 6, 8, 10];
/** Semitones from the C under the letter A. A narrow keyboard shows only 0 to 12. */
const FIRST_KEY = -12;
const LAST_KEY = 24;
const KEY_VELOCITY = 0.9;
/** The keys and the Sustain switch have a channel that scripts and controllers seldom use. */
const CHANNEL = 16;
const [NOTE_OFF, NOTE_ON, CONTROLLER, SYSTEM_RESET] = [0x80, 0x90, 0xb0, 0xff];
const [SUSTAIN_PEDAL, ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF] = [64, 120, 121, 123];
const TYPING = 'textarea, input[type=number], dialog';

/** A piano keyboard that plays a Player by pointer, touch, computer keys and MIDI. */
export class Keyboard {
  /** @type {Player | undefined} */
  #player;
  #base = 60;
  #isSustained = true;
  /** @type {Map<string, number>} The note that each finger or computer key holds down. */
  #held = new Map();
  /** @type {Set<number>[]} Those that are down on each MIDI channel. */
  #midiNotes = Array.from({ length: 16 }, () => new Set());
  #keys = Array.from({ length: LAST_KEY - FIRST_KEY + 1 }, (_, i) => this.#key(i + FIRST_KEY));
  #pedal = toggle('Sustain', (on) => this.#sustain(on));
  #midi = button('MIDI', () => this.#connectMidi().catch(this.#report));
  #stopMidi = () => {};
  #report;

  /** @param {(error: unknown) => void} report */
  constructor(report) {
    this.#report = report;
    const keys = h(
      'div',
      { class: 'keys', role: 'group', 'aria-label': 'Keyboard' },
      ...this.#keys,
    );
    const [down, up] = [-12, 12].map((by) => {
      const shift = button(by < 0 ? '−' : '+', () => this.#moveTo(this.#base + by));
      shift.ariaLabel = shift.title = by < 0 ? 'Octave down (Z)' : 'Octave up (X)';
      return shift;
    });
    const octave = box('octave', down, 'Octave', up);
    this.element = box('keyboard', box('key-tools', octave, this.#pedal.element, this.#midi), keys);
    this.#midi.ariaPressed = 'false';
    this.#pedal.set(true);
    this.#moveTo(this.#base);
  }

  /** @param {Player} player whose own pitch is brought into view */
  attach(player) {
    for (const holder of this.#held.keys()) this.lift(holder);
    if (player !== this.#player) this.#player?.tell('midi', [SYSTEM_RESET]);
    this.#player = player;
    player.onPedalsLifted = (when) => {
      if (player === this.#player && this.#isSustained)
        player.tell('sustain', { down: true, channel: this.#switchChannel, when });
    };
    this.#sustain(this.#isSustained);
    this.#moveTo(12 * Math.floor(noteOf(player.pitch) / 12));
  }

  /** @param {EventTarget} target whose key presses play */
  listenTo(target) {
    target.addEventListener('keydown', (event) => this.#type(/** @type {KeyboardEvent} */ (event)));
    target.addEventListener('keyup', (event) =>
      this.lift(/** @type {KeyboardEvent} */ (event).code),
    );
  }

  /** @type {(holder: string, note: number, velocity: number) => void} */
  press(holder, note, velocity) {
    this.lift(holder);
    this.#held.set(holder, note);
    this.#player?.play({ note, velocity, channel: CHANNEL });
    this.#light();
  }

  /** @param {string} holder */
  lift(holder) {
    const note = this.#held.get(holder);
    if (note === undefined) return;
    this.#held.delete(holder);
    if (![...this.#held.values()].includes(note))
      this.#player?.tell('noteOff', { note, channel: CHANNEL });
    this.#light();
  }

  /** Those of the computer, whose release is not heard once the focus has gone. */
  liftKeys() {
    for (const holder of this.#held.keys()) if (!holder.startsWith('pointer')) this.lift(holder);
  }

  /** The keys' own, and while MIDI is on, every one. */
  get #switchChannel() {
    return this.#midi.ariaPressed === 'true' ? undefined : CHANNEL;
  }

  /** @type {(down: boolean, channel?: number) => void} */
  #sustain(down, channel = this.#switchChannel) {
    this.#isSustained = down;
    this.#pedal.set(down);
    this.#player?.tell('sustain', { down, channel });
  }

  dispose() {
    this.#player = undefined;
    this.#stopMidi();
  }

  async #connectMidi() {
    const connect = this.#midi.ariaPressed === 'false';
    const stop = connect ? await listenToMidi((bytes) => this.#receive(bytes)) : () => {};
    this.#stopMidi();
    this.#stopMidi = stop;
    this.#midi.ariaPressed = String(connect);
    this.#player?.tell('sustain', { down: false });
    this.#sustain(this.#isSustained);
  }

  /**
   * The node acts on the message. Here it only lights keys and moves the Sustain switch.
   * @param {ArrayLike<number>} bytes
   */
  #receive(bytes) {
    const [status, number, value] = Array.from(bytes);
    const [type, channel] = [status & 0xf0, status & 0x0f];
    const isController = type === CONTROLLER;
    if (status === SYSTEM_RESET) for (const notes of this.#midiNotes) notes.clear();
    if (type === NOTE_ON && value > 0) this.#midiNotes[channel].add(number);
    else if (type === NOTE_ON || type === NOTE_OFF) this.#midiNotes[channel].delete(number);
    else if (isController && (number === ALL_SOUND_OFF || number >= ALL_NOTES_OFF))
      this.#midiNotes[channel].clear();
    else if (isController && number === SUSTAIN_PEDAL) this.#sustain(value >= 64, CHANNEL);
    else if ((isController && number === RESET_CONTROLLERS) || status === SYSTEM_RESET)
      this.#sustain(false, CHANNEL);
    // Last, so that a half pedal on the keys' own channel stands.
    this.#player?.tell('midi', bytes);
    this.#light();
  }

  /** @param {number} offset */
  #key(offset) {
    const color = BLACK.includes((offset + 12) % 12) ? 'black' : 'white';
    const key = h('button', {
      type: 'button',
      class: `key ${color} ${offset < 0 || offset > 12 ? 'outer' : ''}`,
      tabindex: offset === 0 ? 0 : -1,
      'data-letter': LETTERS[offset] ?? '',
    });
    /** @param {PointerEvent} event */
    const touch = (event) => {
      if (!(event.buttons & 1)) return;
      const depth = clamp(event.offsetY / key.clientHeight, 0, 1);
      this.press(`pointer ${event.pointerId}`, this.#base + offset, 0.65 + 0.35 * depth);
    };
    /** @param {PointerEvent} event */
    const leave = (event) => this.lift(`pointer ${event.pointerId}`);
    key.addEventListener('pointerdown', (event) => {
      // A finger is captured by the key that it lands on, and could not slide to the next.
      if (key.hasPointerCapture(event.pointerId)) key.releasePointerCapture(event.pointerId);
      touch(event);
    });
    key.addEventListener('pointerenter', (event) => this.#isSliding(event) && touch(event));
    key.addEventListener('pointerup', leave);
    key.addEventListener('pointerleave', leave);
    key.addEventListener('keydown', (event) => {
      if ((event.key === 'Enter' || event.key === ' ') && !event.repeat) {
        this.press(event.code, this.#base + offset, KEY_VELOCITY);
      }
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (step) this.#keys[offset - FIRST_KEY + step]?.focus();
    });
    return key;
  }

  /** @param {PointerEvent} event */
  #isSliding({ relatedTarget }) {
    return this.#keys.some((key) => key === relatedTarget);
  }

  /** @param {KeyboardEvent} event */
  #type(event) {
    const [target] = event.composedPath();
    if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    if (target instanceof Element && target.closest(TYPING)) return;
    const letter = /^Key(.)$/.exec(event.code)?.[1] ?? '?';
    const offset = LETTERS.indexOf(letter);
    // A menu that has the focus would jump to the entry with this letter.
    if (offset >= 0 || letter === 'Z' || letter === 'X') event.preventDefault();
    if (offset >= 0) this.press(event.code, this.#base + offset, KEY_VELOCITY);
    if (letter === 'Z' || letter === 'X') this.#moveTo(this.#base + (letter === 'Z' ? -12 : 12));
  }

  /** @param {number} base */
  #moveTo(base) {
    this.#base = clamp(base, 24, 96);
    for (const [i, key] of this.#keys.entries()) {
      const note = this.#base + FIRST_KEY + i;
      key.ariaLabel = noteName(note);
      key.textContent = note % 12 === 0 ? noteName(note) : '';
    }
    this.#light();
  }

  #light() {
    const notes = [...this.#held.values(), ...this.#midiNotes.flatMap((each) => [...each])];
    for (const [i, key] of this.#keys.entries()) {
      key.classList.toggle('down', notes.includes(this.#base + FIRST_KEY + i));
    }
  }
}
