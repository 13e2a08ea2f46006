// The regions of an SFZ file, each with what it inherits from the headers above it.
import { noteOfText } from '../notes.js';
import { sfzError } from './text.js';

/** @import { Opcode, Token } from './text.js' */

/** A header ends those after it here. Any other, such as <curve>, holds nothing for a region. */
const LEVELS = ['global', 'master', 'group', 'region'];
/** @type {Map<string, string[]>} */
const ALIASES = new Map([
  ['key', ['lokey', 'hikey', 'pitch_keycenter']],
  ['pitch', ['tune']],
  ['gain', ['volume']],
  ['loopmode', ['loop_mode']],
]);
/** The volume, the pan and the expression. Other controllers start at 0. */
const CONTROLLERS_AT_REST = new Map([
  [7, 100],
  [10, 64],
  [11, 127],
]);
/** Regions times the opcodes of each. */
const MOST_OPCODES = 2 ** 23;

export class Region {
  #opcodes;
  /** @type {Set<string>} */
  #read = new Set();

  /** @param {Map<string, Opcode>} opcodes */
  constructor(opcodes) {
    this.#opcodes = opcodes;
  }

  /** The names of the opcodes that nothing has asked for. */
  get unread() {
    return [...this.#opcodes.keys()].filter((name) => !this.#read.has(name));
  }

  /** @param {string} name */
  opcode(name) {
    this.#read.add(name);
    return this.#opcodes.get(name);
  }

  /** @param {string} name */
  text(name) {
    return this.opcode(name)?.value;
  }

  /** @type {(name: string, fallback: number, range?: number[]) => number} */
  number(name, fallback, [min, max] = [-Infinity, Infinity]) {
    const opcode = this.opcode(name);
    if (!opcode) return fallback;
    const value = Number.parseFloat(opcode.value);
    if (Number.isFinite(value) && value >= min && value <= max) return value;
    const allowed = max < Infinity ? `a number from ${min} to ${max}` : 'a number';
    throw sfzError(opcode.where, `${name} must be ${allowed}, not "${opcode.value}"`);
  }

  /** @type {(name: string, fallback: number) => number} A number or a name; -1 stands for no key. */
  key(name, fallback) {
    const opcode = this.opcode(name);
    if (!opcode) return fallback;
    const key = noteOfText(opcode.value) ?? Number.parseInt(opcode.value, 10);
    if (Number.isNaN(key))
      throw sfzError(
        opcode.where,
        `${name} must be a key such as 60 or c#4, not "${opcode.value}"`,
      );
    const shift = this.number('note_offset', 0) + 12 * this.number('octave_offset', 0);
    return key < 0 ? key : key + shift;
  }

  /** @type {(pattern: RegExp) => { name: string, index: number }[]} By its one group of digits. */
  numbered(pattern) {
    return [...this.#opcodes.keys()].flatMap((name) => {
      const digits = pattern.exec(name)?.[1];
      return digits ? [{ name, index: Number(digits) }] : [];
    });
  }

  /** @param {number} index Its value from 0 to 127, before any is moved. */
  controller(index) {
    const plain = this.number(`set_cc${index}`, CONTROLLERS_AT_REST.get(index) ?? 0);
    return 127 * this.number(`set_hdcc${index}`, plain / 127);
  }
}

/** @type {(tokens: Token[]) => Region[]} */
export function regionsOf(tokens) {
  /** @type {Region[]} */
  const regions = [];
  /** @type {Map<string, Opcode>} */
  const control = new Map();
  /** @type {Map<string, Opcode>[]} */
  const levels = [];
  /** @type {Map<string, Opcode> | undefined} */
  let current;
  let [count, where] = [0, ''];

  function endRegion() {
    if (!current || current !== levels[LEVELS.length - 1]) return;
    const opcodes = new Map([control, ...levels].flatMap((level) => [...(level ?? [])]));
    count += opcodes.size;
    if (count > MOST_OPCODES)
      throw sfzError(where, `the regions have more than ${MOST_OPCODES} opcodes in all`);
    regions.push(new Region(opcodes));
  }

  for (const token of tokens) {
    if ('header' in token) {
      endRegion();
      const depth = LEVELS.indexOf(token.header);
      current = depth < 0 ? undefined : new Map();
      if (current) {
        levels.length = depth;
        levels.push(current);
      }
      if (token.header === 'control') {
        control.delete('default_path');
        current = control;
      }
    } else {
      where = token.where;
      const isCentre = (/** @type {string} */ name) => name === 'pitch_keycenter';
      for (const name of ALIASES.get(token.name) ?? [token.name]) {
        // Whichever comes first, a header's own pitch_keycenter stands over its key.
        const stands = token.name === 'key' && isCentre(name) && current?.get(name)?.name === name;
        if (!stands) current?.set(name, token);
      }
    }
  }
  endRegion();
  return regions;
}
