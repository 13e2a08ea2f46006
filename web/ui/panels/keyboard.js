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
const KEY_VELOCITY = 0.8;
const TYPING = 'textarea, input[type=number], dialog';

/** A piano keyboard that plays a Player by pointer, touch, computer keys and MIDI. */
export class Keyboard {
  /** @type {Player | undefined} */
  #player;
  #base = 60;
  #sustain = true;
  /** @type {Map<string, { note: number, release: () => void }>} By what holds each note down. */
  #held = new Map();
  /** @type {(() => void)[]} */
  #sustained = [];
  #keys = Array.from({ length: LAST_KEY - FIRST_KEY + 1 }, (_, i) => this.#key(i + FIRST_KEY));
  #pedal = toggle('Sustain', (on) => this.sustain(on));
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
    this.releaseAll();
    this.#player = player;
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
    if (!this.#player) return;
    this.#held.set(holder, { note, release: this.#player.play({ note, velocity }) });
    this.#light();
  }

  /** @param {string} holder */
  lift(holder) {
    const held = this.#held.get(holder);
    if (!held) return;
    this.#held.delete(holder);
    // No player has as many voices as there are notes, so older ones are long gone.
    if (this.#sustain) this.#sustained = [...this.#sustained.slice(-127), held.release];
    else held.release();
    this.#light();
  }

  /** @param {boolean} on */
  sustain(on) {
    this.#sustain = on;
    this.#pedal.set(on);
    if (!on) for (const release of this.#sustained.splice(0)) release();
  }

  /** @param {number} semitones */
  bend(semitones) {
    this.#player?.bend(semitones);
  }

  releaseAll() {
    for (const holder of this.#held.keys()) this.lift(holder);
  }

  dispose() {
    this.#player = undefined;
    this.#stopMidi();
  }

  async #connectMidi() {
    const connect = this.#midi.ariaPressed === 'false';
    const stop = connect ? await listenToMidi(this) : () => {};
    this.#stopMidi();
    this.#stopMidi = stop;
    this.#midi.ariaPressed = String(connect);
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
      this.press(`pointer ${event.pointerId}`, this.#base + offset, 0.45 + 0.55 * depth);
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
    const notes = [...this.#held.values()].map(({ note }) => note);
    for (const [i, key] of this.#keys.entries()) {
      key.classList.toggle('down', notes.includes(this.#base + FIRST_KEY + i));
    }
  }
}
