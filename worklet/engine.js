import { BLOCK, MAX_CHANNELS, MAX_CONTROLS, NO_MEMORY } from './protocol.js';

/** @typedef {Record<string, (...values: number[]) => number>} Exports */
/** @typedef {{ length: number, [index: number]: number }} Samples */

export const ENGINE_IMPORTS = { env: { emscripten_notify_memory_growth() {} } };

const OUTPUT_ROW = MAX_CHANNELS;
const CONTROL_ROW = 2 * MAX_CHANNELS;
const ROWS = CONTROL_ROW + MAX_CONTROLS;

/**
 * @param {Float32Array} row
 * @param {Samples} source
 * @param {number} start
 * @param {number} frames
 */
function fill(row, source, start, frames) {
  if (source.length === frames) row.set(source);
  else for (let n = 0; n < frames; n++) row[n] = source[start + n];
}

/** The wrapper of one instance of dsp.wasm. The worklet and the headless renderer both use it. */
export class Engine {
  #wasm;
  #memory;
  /** @type {Float32Array[]} Views of rd_exchange, made once so that rendering leaves no garbage. */
  #rows = [];
  #now = new Float64Array(0);

  /** @param {WebAssembly.Instance} instance */
  constructor({ exports }) {
    this.#wasm = /** @type {Exports} */ (exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    this.#wasm._initialize();
    this.#refreshViews();
  }

  #refreshViews() {
    // Growing the memory empties every view of it.
    if (this.#now.length > 0) return;
    const { buffer } = this.#memory;
    const address = (/** @type {number} */ row) => this.#wasm.exchange() + row * BLOCK * 4;
    this.#rows = Array.from(
      { length: ROWS },
      (_, i) => new Float32Array(buffer, address(i), BLOCK),
    );
    this.#now = new Float64Array(buffer, address(ROWS), 1);
  }

  /**
   * @param {string} action an export that takes a target and a message
   * @param {number} target
   * @param {Uint8Array} bytes
   * @param {number} withoutMemory the answer when the message does not fit
   */
  #deliver(action, target, bytes, withoutMemory) {
    const message = this.#wasm.reserve(bytes.length);
    if (message === 0) return withoutMemory;
    new Uint8Array(this.#memory.buffer).set(bytes, message);
    const answer = this.#wasm[action](target, message);
    this.#refreshViews();
    return answer;
  }

  /** @param {string} name a processor's. A part of dsp.wasm has only some. */
  has(name) {
    return name in this.#wasm;
  }

  /**
   * @param {string} name
   * @param {Uint8Array} bytes
   * @returns {number} the processor's handle, or 0 when memory has run out
   */
  create(name, bytes) {
    return this.#deliver('create', this.#wasm[name](), bytes, 0);
  }

  /**
   * @param {number} handle
   * @param {Uint8Array} request
   * @returns {number} a status
   */
  send(handle, request) {
    return this.#deliver('send', handle, request, NO_MEMORY);
  }

  /** @param {number} handle */
  destroy(handle) {
    this.#wasm.destroy(handle);
  }

  /**
   * Fills `outputs`, whatever their length.
   * @param {number} handle
   * @param {readonly Samples[]} inputs
   * @param {readonly Samples[]} outputs
   * @param {readonly Samples[]} controls one value each, or one for every frame
   * @param {Float64Array} clock holds the first frame, on the clock of the events, and is advanced.
   *   A bare number would be boxed on every block once it passed 2^31.
   */
  process(handle, inputs, outputs, controls, clock) {
    const rows = this.#rows;
    const length = outputs[0].length;
    const inputCount = Math.min(inputs.length, MAX_CHANNELS);
    const outputCount = Math.min(outputs.length, MAX_CHANNELS);
    for (let start = 0; start < length; start += BLOCK) {
      const frames = Math.min(BLOCK, length - start);
      for (let i = 0; i < inputCount; i++) fill(rows[i], inputs[i], start, frames);
      let varying = 0;
      for (let i = 0; i < controls.length; i++) {
        if (controls[i].length === 1) {
          rows[CONTROL_ROW + i][0] = controls[i][0];
        } else {
          fill(rows[CONTROL_ROW + i], controls[i], start, frames);
          varying |= 1 << i;
        }
      }
      this.#now[0] = clock[0];
      clock[0] += frames;
      this.#wasm.render(handle, frames, inputCount, outputCount, controls.length, varying);
      for (let i = 0; i < outputCount; i++) {
        const row = rows[OUTPUT_ROW + i];
        const output = outputs[i];
        if (frames === BLOCK && output instanceof Float32Array) output.set(row, start);
        else for (let n = 0; n < frames; n++) output[start + n] = row[n];
      }
    }
  }
}
