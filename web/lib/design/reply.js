import { RingdownError } from '../checks/error.js';

/** @import { ErrorCode, Warning } from '../checks/error.js' */

/** Collects what one design call says, through the imports that wasm/design/core/ declares. */
export class Reply {
  /** @type {any} */
  value;
  /** @type {any[]} */
  #open = [];
  /** @type {Warning[]} */
  #warnings = [];
  #sentence = '';

  /**
   * @param {string} key
   * @param {unknown} value
   */
  put(key, value) {
    const parent = this.#open.at(-1);
    if (!parent) this.value = value;
    else if (Array.isArray(parent)) parent.push(value);
    else parent[key] = value;
  }

  /**
   * @param {string} key
   * @param {number | number[] | Float64Array} numbers
   */
  putNumbers(key, numbers) {
    if (typeof numbers === 'number' ? Number.isNaN(numbers) : numbers.includes(NaN)) {
      const cause = 'the input is singular, or its numbers overflow double precision';
      throw new RingdownError('NO_SOLUTION', `${key || 'the result'} is not a number: ${cause}`);
    }
    this.put(key, numbers);
  }

  /**
   * @param {string} key
   * @param {object} container
   */
  open(key, container) {
    this.put(key, container);
    this.#open.push(container);
  }

  close() {
    this.#open.pop();
  }

  /** @param {string | number} words the next part of a warning or a failure */
  say(words) {
    const rounded = typeof words === 'number' && !Number.isSafeInteger(words);
    this.#sentence += rounded ? Number(words.toPrecision(7)) : words;
  }

  /** @param {string} code */
  warn(code) {
    this.#warnings.push({ code, message: this.#sentence });
    this.#sentence = '';
  }

  /** @param {string} key */
  putWarnings(key) {
    this.put(key, this.#warnings);
  }

  /** @param {string} code */
  fail(code) {
    throw new RingdownError(/** @type {ErrorCode} */ (code), this.#sentence);
  }
}
