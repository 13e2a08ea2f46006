// Whole numbers as a stream of bits, the highest of each byte first (docs/reference/packed-format.md).
import { RingdownError } from '../../checks/error.js';

/** A quotient is written in unary up to this. From there on each further one doubles its range. */
const UNARY = 4;
const MOST_ONES = 56;
const MOST_ORDER = 30;

const powers = new Float64Array(128 * 64);

/** @param {number} exponent Remembered in 64ths, since `**` would take half the time of a file. */
export function twoTo(exponent) {
  const at = 64 * (exponent + 64);
  if (!powers[at]) powers[at] = 2 ** exponent;
  return powers[at] ?? 2 ** exponent;
}

/** @param {string} what */
export const damaged = (what) =>
  new RingdownError('INVALID_FILE', `the packed model is damaged: ${what}`);

/** @param {number} value */
export const folded = (value) => (value < 0 ? -2 * value - 1 : 2 * value);
/** @param {number} value */
export const unfolded = (value) => (value & 1 ? -(value + 1) / 2 : value / 2);

/** @param {number} quotient */
const onesFor = (quotient) =>
  quotient <= UNARY ? quotient : UNARY + Math.floor(Math.log2(quotient - UNARY + 1));

/** @type {(value: number, order: number) => number} */
function bitsFor(value, order) {
  const ones = onesFor(Math.floor(value / twoTo(order)));
  return ones + 1 + Math.max(0, ones - UNARY) + order;
}

/** @type {(order: number, shift?: number) => number} */
export const shifted = (order, shift = 0) => Math.max(0, Math.min(order + shift, MOST_ORDER));

export class BitWriter {
  /** @type {number[]} */
  bytes = [];
  count = 0;

  /** @type {(value: number, bits: number) => void} */
  #put(value, bits) {
    for (let bit = bits - 1; bit >= 0; bit--, this.count++) {
      this.bytes[this.count >> 3] |= (Math.floor(value / twoTo(bit)) & 1) << (7 - (this.count & 7));
    }
  }

  /** @type {(value: number, order?: number) => void} A Rice code, for a value of 0 or more. */
  number(value, order = 0) {
    const quotient = Math.floor(value / twoTo(order));
    const ones = onesFor(quotient);
    for (let i = 0; i <= ones; i++) this.#put(Number(i < ones), 1);
    if (ones > UNARY) this.#put(quotient - UNARY + 1, ones - UNARY);
    this.#put(value, order);
  }

  /**
   * Values in the order of code that suits them best, after that order.
   * @param {number[]} values
   * @param {number[]} [shifts] for each, an addition to the order
   */
  column(values, shifts = []) {
    const cost = (/** @type {number} */ order) =>
      values.reduce((sum, value, i) => sum + bitsFor(value, shifted(order, shifts[i])), 0);
    let order = 0;
    for (let tried = 1, least = cost(0); tried <= MOST_ORDER && tried < order + 4; tried++) {
      const bits = cost(tried);
      if (bits <= least) [order, least] = [tried, bits];
    }
    this.number(order);
    for (const [i, value] of values.entries()) this.number(value, shifted(order, shifts[i]));
  }
}

export class BitReader {
  #bytes;
  #at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.#bytes = bytes;
  }

  get left() {
    return 8 * this.#bytes.length - this.#at;
  }

  /** The next 25 bits or more, from the top of a word. */
  #peek() {
    const bytes = this.#bytes;
    const at = this.#at >> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return word << (this.#at & 7);
  }

  /** @type {(high: number, bits: number) => number} */
  #append(high, bits) {
    if (bits === 0) return high;
    const taken = Math.min(bits, 24);
    const value = high * (1 << taken) + (this.#peek() >>> (32 - taken));
    this.#at += taken;
    return this.#append(value, bits - taken);
  }

  number(order = 0) {
    let ones = 0;
    for (let run = 24; run === 24; ones += run) {
      run = Math.min(Math.clz32(~this.#peek()), 24);
      this.#at += run;
    }
    this.#at++;
    if (ones > MOST_ONES) throw damaged('a number is too large');
    return this.#append(ones > UNARY ? this.#append(1, ones - UNARY) + UNARY - 1 : ones, order);
  }

  /**
   * A count, which is refused before anything is made of it if the rest cannot hold as much.
   * @param {number} most
   * @param {number} [bitsEach]
   */
  count(most, bitsEach = 1) {
    const count = this.number();
    if (count > most || count * bitsEach > this.left) throw damaged(`it promises ${count} items`);
    return count;
  }

  /** @type {(count: number, shifts?: ArrayLike<number>) => Float64Array} */
  column(count, shifts) {
    const order = this.number();
    if (count > this.left) throw damaged(`it promises ${count} items`);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const bits = shifted(order, shifts?.[i]);
      // Nearly every number is short, and is read from one word.
      const word = this.#peek();
      const ones = Math.clz32(~word);
      if (ones > UNARY || bits > 20) {
        values[i] = this.number(bits);
      } else {
        values[i] = (ones << bits) | ((word >>> (31 - ones - bits)) & ((1 << bits) - 1));
        this.#at += ones + 1 + bits;
      }
    }
    if (this.left < 0) throw damaged('its numbers do not fit it');
    return values;
  }
}
