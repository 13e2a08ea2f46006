// The AudioWorklet module: one processor class for each description.
import { CONTROLS } from './controls/index.js';
import { ENGINE_IMPORTS, Engine } from './engine.js';
import { DISPOSE, NO_MEMORY, OK, registeredName } from './protocol.js';

/**
 * A context evaluates this module once, so its nodes share these. Only they keep one alive: the
 * scope of a finished context lingers, and a page has address space for just some 120 instances.
 * @type {WeakRef<Engine>[]}
 */
let sharedEngines = [];

/**
 * The oldest engine that has the processor, so that its nodes all find their models in one.
 * @param {string} name
 * @param {WebAssembly.Module | ArrayBuffer} wasm
 */
function engineFor(name, wasm) {
  sharedEngines = sharedEngines.filter((shared) => shared.deref());
  let engine = sharedEngines.find((shared) => shared.deref()?.has(name))?.deref();
  if (!engine) {
    const module = wasm instanceof WebAssembly.Module ? wasm : new WebAssembly.Module(wasm);
    engine = new Engine(new WebAssembly.Instance(module, ENGINE_IMPORTS));
    sharedEngines.push(new WeakRef(engine));
  }
  return engine;
}

/** Answers every message, and its own creation, with a status, in order. */
class Processor extends AudioWorkletProcessor {
  /** @type {Engine | undefined} */
  #engine;
  #handle;
  #controlNames;
  #clock = new Float64Array(1);
  /** @type {Float32Array[]} */
  #controls;

  /**
   * @param {string} name
   * @param {string[]} controlNames
   * @param {{ wasm: WebAssembly.Module | ArrayBuffer, bytes: Uint8Array }} options
   */
  constructor(name, controlNames, { wasm, bytes }) {
    super();
    this.#controlNames = controlNames;
    this.#controls = controlNames.map(() => new Float32Array(1));
    this.#engine = engineFor(name, wasm);
    this.#handle = this.#engine.create(name, bytes);
    this.port.postMessage(this.#handle === 0 ? NO_MEMORY : OK);
    if (this.#handle === 0) this.#engine = undefined;
    else this.port.onmessage = ({ data }) => this.#receive(data);
  }

  /** @param {Uint8Array | 'dispose'} request */
  #receive(request) {
    if (request !== DISPOSE) {
      this.port.postMessage(this.#engine?.send(this.#handle, request));
      return;
    }
    this.#engine?.destroy(this.#handle);
    this.#engine = undefined;
    this.port.onmessage = null;
    this.port.postMessage(OK);
    this.port.close();
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   * @param {Record<string, Float32Array>} parameters
   */
  process(inputs, outputs, parameters) {
    if (!this.#engine) return false;
    if (outputs[0].length === 0) return true;
    const names = this.#controlNames;
    for (let i = 0; i < names.length; i++) this.#controls[i] = parameters[names[i]];
    // node-web-audio-api gives a BigInt.
    this.#clock[0] = Number(currentFrame);
    this.#engine.process(this.#handle, inputs[0], outputs[0], this.#controls, this.#clock);
    return true;
  }
}

for (const [name, controls] of Object.entries(CONTROLS)) {
  class Named extends Processor {
    static parameterDescriptors = Object.entries(controls).map(([key, control]) => ({
      name: key,
      ...control,
    }));

    /** @param {AudioWorkletNodeOptions} options */
    constructor({ processorOptions }) {
      super(name, Object.keys(controls), processorOptions);
    }
  }
  try {
    registerProcessor(registeredName(name), Named);
  } catch (error) {
    // A second copy of this release, from another URL, finds its processors in place.
    if (/** @type {Error} */ (error).name !== 'NotSupportedError') throw error;
  }
}
