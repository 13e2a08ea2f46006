// The opcodes that hold under a header, by their usual names.
import { noteOfText } from '../notes.js';
import { sfzError } from './text.js';

/** @import { Opcode } from './text.js' */

export class Opcodes {
  #opcodes;
  /** @type {Set<string>} */
  #read = new Set();
  /** @type {Map<string, number[]> | undefined} */
  #numbered;
  #doubts;

  /**
   * @param {Map<string, Opcode>} opcodes
   * @param {Set<Opcode>} doubts gets those whose value is read only in part
   */
  constructor(opcodes, doubts) {
    this.#opcodes = opcodes;
    this.#doubts = doubts;
  }

  /** The opcodes that nothing has asked for. */
  get unread() {
    return [...this.#opcodes].filter(([name]) => !this.#read.has(name));
  }

  /** @param {string} name */
  opcode(name) {
    const opcode = this.#opcodes.get(name);
    if (opcode) this.#read.add(name);
    return opcode;
  }

  /** @param {string} name */
  text(name) {
    return this.opcode(name)?.value;
  }

  /** @type {(name: string, choices: string[]) => string} The first choice is the default. */
  choice(name, choices) {
    const opcode = this.opcode(name);
    const chosen = choices.find((choice) => choice === opcode?.value.toLowerCase());
    if (opcode && !chosen) this.#doubts.add(opcode);
    return chosen ?? choices[0];
  }

  /** @type {(name: string, fallback: number) => number} Players hold none to its published range. */
  number(name, fallback) {
    const opcode = this.opcode(name);
    return opcode ? this.#numberIn(opcode, 'a number') : fallback;
  }

  /** @type {(name: string, fallback: number) => number} A number, or the name of a note. */
  note(name, fallback) {
    const opcode = this.opcode(name);
    if (!opcode) return fallback;
    return (
      noteOfText(opcode.value) ?? Math.trunc(this.#numberIn(opcode, 'a key such as 60 or c#4'))
    );
  }

  /** @type {(name: string, fallback: number) => number} After the offsets; -1 stands for no key. */
  key(name, fallback) {
    const note = this.note(name, Number.NaN);
    if (Number.isNaN(note)) return fallback;
    return note < 0 ? note : note + this.keyOffset;
  }

  get keyOffset() {
    return Math.trunc(this.number('note_offset', 0) + 12 * this.number('octave_offset', 0));
  }

  /** @type {(...stems: string[]) => number[]} Each N for which there is an opcode `stemN`. */
  numbersAfter(...stems) {
    if (!this.#numbered) {
      this.#numbered = new Map();
      for (const name of this.#opcodes.keys()) {
        const [, stem, digits] = /^(.*\D)(\d{1,9})$/.exec(name) ?? [];
        if (digits && !this.#numbered.get(stem)?.push(Number(digits)))
          this.#numbered.set(stem, [Number(digits)]);
      }
    }
    return [...new Set(stems.flatMap((stem) => this.#numbered?.get(stem) ?? []))];
  }

  /** @type {(opcode: Opcode, allowed: string) => number} */
  #numberIn(opcode, allowed) {
    const { name, value, where } = opcode;
    const number = Number.parseFloat(value);
    if (!Number.isFinite(number))
      throw sfzError(where, `${name} must be ${allowed}, not "${value}"`);
    if (number !== Number(value)) this.#doubts.add(opcode);
    return number;
  }
}
