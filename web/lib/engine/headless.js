import { MAX_CHANNELS, NO_MEMORY } from '../../../worklet/protocol.js';
import {
  audioRate,
  isArrayLike,
  number,
  optional,
  options,
  refuse,
  vector,
} from '../checks/index.js';
import {
  addReadOnly,
  controlRange,
  disposedError,
  encodeCommand,
  encodeSetup,
  planProcessor,
  throwUnlessOk,
} from './description.js';

/** @import { Engine } from '../../../worklet/engine.js' */
/** @import { Numbers } from '../checks/index.js' */
/** @import { Description, Plan, PlanOf, PropertiesOf, ResultOf } from './description.js' */

/**
 * @template {Description} D
 * @typedef {object} HeadlessCore
 * @property {number} sampleRate
 * @property {number} currentTime seconds rendered so far: the clock of `when`
 * @property {(inputs: readonly Numbers[], outputs: readonly (Float32Array | Float64Array)[],
 *   curves?: { [K in keyof D['controls']]?: Numbers }) => void} process Fills `outputs`, an array a
 *   channel, of any length. `inputs` may be empty. `curves` give controls a value for each frame.
 * @property {() => void} dispose
 */

/**
 * @template {Description} D
 * @typedef {HeadlessCore<D> & PropertiesOf<D>
 *   & { readonly [K in keyof D['controls']]: { value: number } }
 *   & { [K in keyof PlanOf<D>['commands']]:
 *     (...args: Parameters<PlanOf<D>['commands'][K]>) => ResultOf<PlanOf<D>['commands'][K]> }
 * } Headless
 */

/** @type {FinalizationRegistry<{ engine: Engine, handle: number }>} */
const forgotten = new FinalizationRegistry(({ engine, handle }) => engine.destroy(handle));

/**
 * Runs on every block, so it builds nothing unless it throws.
 * @param {Plan} plan
 * @param {unknown} inputs
 * @param {unknown} outputs
 * @returns {number} the number of frames
 */
function checkChannels(plan, inputs, outputs) {
  if (!Array.isArray(inputs)) return refuse('inputs', inputs, 'an array of channels');
  if (!Array.isArray(outputs)) return refuse('outputs', outputs, 'an array of channels');
  const count = outputs.length;
  if (plan.outputs ? count !== plan.outputs : count < 1 || count > MAX_CHANNELS) {
    refuse('outputs.length', count, `${plan.outputs ?? `from 1 to ${MAX_CHANNELS}`} (channels)`);
  }
  const wanted = plan.inputs ?? count;
  const mixesDown = plan.inputs === 1 && inputs.length <= MAX_CHANNELS;
  const fansOut = plan.inputs === undefined && inputs.length === 1;
  if (inputs.length !== 0 && inputs.length !== wanted && !mixesDown && !fansOut) {
    refuse('inputs.length', inputs.length, `${wanted} (channels), or 0 for silence`);
  }
  const frames = outputs[0]?.length;
  for (let i = 0; i < count; i++) {
    const output = outputs[i];
    if (!isFloatArray(output)) {
      refuse(`outputs[${i}]`, output, 'a Float32Array or a Float64Array');
    }
    if (output.length !== frames) refuse(`outputs[${i}].length`, output.length, `${frames}`);
  }
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    if (!isFloatArray(input)) checkNumbers(input, `inputs[${i}]`);
    if (input.length !== frames) {
      refuse(`inputs[${i}].length`, input.length, `${frames}, that of the outputs`);
    }
  }
  return frames;
}

/**
 * Also true of arrays from another realm, such as a test runner's sandbox.
 * @param {unknown} array
 */
const isFloatArray = (array) =>
  array instanceof Float32Array ||
  array instanceof Float64Array ||
  /Float(32|64)Array/.test(Object.prototype.toString.call(array));

/**
 * NaN is let through: the engine treats it as silence, as it does in a node.
 * @param {unknown} samples
 * @param {string} name
 */
function checkNumbers(samples, name) {
  if (!isArrayLike(samples)) return refuse(name, samples, 'an array or a typed array of samples');
  for (let n = 0; n < samples.length; n++) {
    if (typeof samples[n] !== 'number') refuse(`${name}[${n}]`, samples[n], 'a number');
  }
}

/**
 * The stand-in for an AudioParam.
 * @param {string} name
 * @param {import('../../../worklet/protocol.js').Control} control
 * @param {Float64Array} cell
 */
function parameter(name, control, cell) {
  const check = number(controlRange(control));
  return Object.freeze({
    get value() {
      return cell[0];
    },
    set value(value) {
      cell[0] = check(value, name);
    },
  });
}

/**
 * @template {Description} D
 * @param {{ engine: Engine, call: import('../design/instance.js').Call }} modules
 * @param {D} description
 * @param {unknown} given
 * @returns {Headless<D>}
 */
export function createHeadless({ engine, call }, description, given) {
  const { plan, sampleRate, values } = planProcessor(description, given, audioRate);
  let handle = engine.create(description.name, encodeSetup(plan, sampleRate, call));
  if (handle === 0) throwUnlessOk(NO_MEMORY);
  const controls = Object.entries(description.controls);
  const cells = controls.map(([name]) => Float64Array.of(values[name]));
  const clock = new Float64Array(1);
  forgotten.register(clock, { engine, handle }, clock);

  /** @type {(curves: unknown, frames: number) => Float64Array[]} */
  function controlsWith(curves, frames) {
    const lengths = { minLength: frames, maxLength: frames };
    const fields = controls.map(([name, control], i) => [
      name,
      optional(vector({ ...lengths, ...controlRange(control) }), cells[i]),
    ]);
    return Object.values(options(Object.fromEntries(fields))(curves, 'curves'));
  }

  /** @type {any} */
  const processor = {
    /** @type {HeadlessCore<D>['process']} */
    process(inputs, outputs, curves) {
      if (handle === 0) throw disposedError('process()');
      const frames = checkChannels(plan, inputs, outputs);
      const settings = curves === undefined ? cells : controlsWith(curves, frames);
      engine.process(handle, inputs, outputs, settings, clock);
    },
    dispose() {
      if (handle !== 0) engine.destroy(handle);
      handle = 0;
      forgotten.unregister(clock);
    },
  };
  for (const [name, commandFor] of Object.entries(plan.commands)) {
    processor[name] = (/** @type {unknown[]} */ ...args) => {
      if (handle === 0) throw disposedError(`${name}()`);
      const command = commandFor(...args);
      throwUnlessOk(engine.send(handle, encodeCommand(command, sampleRate, clock[0], call)));
      return command.result;
    };
  }
  Object.defineProperty(processor, 'currentTime', { get: () => clock[0] / sampleRate });
  addReadOnly(processor, {
    sampleRate,
    ...plan.properties,
    ...Object.fromEntries(controls.map(([name, c], i) => [name, parameter(name, c, cells[i])])),
  });
  return processor;
}
