import { messageOf, RingdownError } from '../checks/error.js';
import { instantiate } from '../runtime/assets.js';
import { encode } from '../runtime/encode.js';
import { Reply } from './reply.js';

/**
 * Runs the C function declared as RD_CALL(name) on checked arguments, and returns its reply.
 * @typedef {(name: string, args: object) => any} Call
 */

/**
 * Starts an instance of design.wasm.
 * @param {WebAssembly.Module} module
 * @param {(fraction: number) => void} [onProgress]
 * @returns {Promise<Call>}
 */
export async function startDesignInstance(module, onProgress = () => {}) {
  let reply = new Reply();

  /** @param {number} address */
  function textAt(address) {
    if (address === 0) return '';
    const bytes = new Uint8Array(memory.buffer, address);
    return String.fromCharCode(...bytes.subarray(0, bytes.indexOf(0)));
  }

  /** @type {(address: number, count: number) => Float64Array} */
  const numbersAt = (address, count) => new Float64Array(memory.buffer, address, count);

  /** @type {Record<string, (...values: number[]) => void>} */
  const host = {
    open_record: (key) => reply.open(textAt(key), {}),
    open_list: (key) => reply.open(textAt(key), []),
    close: () => reply.close(),
    put_number: (key, value) => reply.putNumbers(textAt(key), value),
    put_flag: (key, value) => reply.put(textAt(key), value !== 0),
    put_text: (key, text) => reply.put(textAt(key), textAt(text)),
    put_vector: (key, at, count) => reply.putNumbers(textAt(key), numbersAt(at, count).slice()),
    put_array: (key, at, count) => reply.putNumbers(textAt(key), Array.from(numbersAt(at, count))),
    put_warnings: (key) => reply.putWarnings(textAt(key)),
    say_character: (code) => reply.say(String.fromCharCode(code)),
    say_number: (value) => reply.say(value),
    warn: (code) => reply.warn(textAt(code)),
    fail: (code) => reply.fail(textAt(code)),
    progress: onProgress,
  };

  const env = { emscripten_notify_memory_growth() {} };
  const { exports } = await instantiate(module, { host, env });
  const wasm = /** @type {Record<string, (address?: number) => number>} */ (exports);
  const memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  const stackPointer = /** @type {WebAssembly.Global} */ (exports.__stack_pointer);
  const stackBase = stackPointer.value;
  wasm._initialize();

  return (name, args) => {
    try {
      const request = encode(args);
      const address = wasm.begin_call(request.length);
      new Uint8Array(memory.buffer).set(request, address);
      wasm[name](address);
      return reply.value;
    } catch (cause) {
      if (cause instanceof RingdownError) throw cause;
      const code = cause instanceof RangeError ? 'OUT_OF_MEMORY' : 'INTERNAL';
      throw new RingdownError(code, `${name} failed: ${messageOf(cause)}`, { cause });
    } finally {
      stackPointer.value = stackBase;
      wasm.end_call();
      reply = new Reply();
    }
  };
}
