// The checks of process(). They run on every block, so they build nothing unless they throw.
import { MAX_CHANNELS } from '../../../worklet/protocol.js';
import { controlRange, isArrayLike, object, options, refuse, vector } from '../checks/index.js';

/** @import { Numbers } from '../checks/index.js' */
/** @import { Description, Plan } from './description.js' */

/**
 * @param {Plan} plan
 * @param {unknown} inputs
 * @param {unknown} outputs
 * @returns {number} the number of frames
 */
export function checkChannels(plan, inputs, outputs) {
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
 * @param {Description['controls']} controls
 * @param {Numbers[]} constants the value of each control
 * @returns {(curves: unknown, frames: number) => Numbers[]} each control's curve, or its value
 */
export function curveReader(controls, constants) {
  const names = Object.keys(controls);
  const settings = [...constants];
  const knownNames = options(Object.fromEntries(names.map((name) => [name, () => {}])));
  return (curves, frames) => {
    const given = object(curves, 'curves');
    for (const name in given) if (!Object.hasOwn(controls, name)) knownNames(given, 'curves');
    for (let i = 0; i < names.length; i++) {
      const curve = /** @type {Numbers | undefined} */ (given[names[i]]);
      settings[i] = curve ?? constants[i];
      if (curve === undefined || fits(curve, frames, controls[names[i]])) continue;
      const limits = { minLength: frames, maxLength: frames, ...controlRange(controls[names[i]]) };
      settings[i] = vector(limits)(curve, `curves.${names[i]}`);
    }
    return settings;
  };
}

/**
 * The quick test for a curve that is good as it is.
 * @param {Numbers} curve
 * @param {number} frames
 * @param {Description['controls'][string]} control
 */
function fits(curve, frames, { minValue, maxValue }) {
  if (!isFloatArray(curve) || curve.length !== frames) return false;
  // A float32 curve that ends on a bound may have been rounded past it.
  const low = Math.min(minValue, Math.fround(minValue));
  const high = Math.max(maxValue, Math.fround(maxValue));
  for (let n = 0; n < frames; n++) if (!(curve[n] >= low && curve[n] <= high)) return false;
  return true;
}
