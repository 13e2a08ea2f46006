import { NO_MEMORY, OK } from '../../../worklet/protocol.js';
import { audioRate, controlRange, number } from '../checks/index.js';
import { checkChannels, curveReader } from './block-checks.js';
import {
  addReadOnly,
  commandFor,
  disposedError,
  encodeSetup,
  fadeFrames,
  planProcessor,
  throwIfFailed,
} from './description.js';
import { encodeRequest } from './timeline.js';

/** @import { Engine } from '../../../worklet/engine.js' */
/** @import { Numbers } from '../checks/index.js' */
/** @import { Description, DisposeOptions, PlanOf, PropertiesOf, ResultOf } from './description.js' */

/**
 * @template {Description} D
 * @typedef {object} HeadlessCore
 * @property {number} sampleRate
 * @property {number} currentTime seconds rendered so far: the clock of `when`
 * @property {(inputs: readonly Numbers[], outputs: readonly (Float32Array | Float64Array)[],
 *   curves?: { [K in keyof D['controls']]?: Numbers }) => void} process Fills `outputs`, an array a
 *   channel, of any length. `inputs` may be empty. `curves` give controls a value for each frame.
 * @property {(options?: DisposeOptions) => void} dispose With a `fade`, `process` goes on to give
 *   that, and then silence.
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
  const clock = new Float64Array(1);
  const now = () => clock[0];
  const { plan, sampleRate, values, timeline } = planProcessor(description, given, audioRate, now);
  let handle = engine.create(description.name, encodeSetup(plan, sampleRate, call));
  if (handle === 0) throwIfFailed(NO_MEMORY);
  const controls = Object.entries(description.controls);
  const cells = controls.map(([name]) => Float64Array.of(values[name]));
  forgotten.register(clock, { engine, handle }, clock);

  const controlsWith = curveReader(description.controls, cells);

  let fadeEnd = Infinity;

  function free() {
    if (handle !== 0) engine.destroy(handle);
    handle = 0;
    forgotten.unregister(clock);
  }

  /** @param {import('./timeline.js').Command<unknown>} command */
  function send(command) {
    const request = timeline.add(command);
    try {
      command.loads?.some((load) => throwIfFailed(engine.send(handle, load)) === OK);
      throwIfFailed(engine.send(handle, encodeRequest(request, call)));
    } catch (error) {
      timeline.remove(request);
      throw error;
    }
    return command.result;
  }

  try {
    if (plan.opening) send(plan.opening);
  } catch (error) {
    free();
    throw error;
  }

  const isDisposed = () => handle === 0 || fadeEnd < Infinity;

  /** @type {any} */
  const processor = {
    /** @type {HeadlessCore<D>['process']} */
    process(inputs, outputs, curves) {
      if (handle === 0 && fadeEnd === Infinity) throw disposedError('process()');
      const frames = checkChannels(plan, inputs, outputs);
      const settings = curves === undefined ? cells : controlsWith(curves, frames);
      if (handle === 0) {
        for (const output of outputs) output.fill(0);
        clock[0] += frames;
        return;
      }
      engine.process(handle, inputs, outputs, settings, clock);
      if (clock[0] >= fadeEnd) free();
    },
    /** @type {HeadlessCore<D>['dispose']} */
    dispose(given) {
      const frames = fadeFrames(given, sampleRate);
      if (frames === 0) {
        fadeEnd = Infinity;
        free();
      } else if (!isDisposed()) {
        send({ role: 'fade', content: { frames } });
        fadeEnd = clock[0] + frames;
      }
    },
  };
  for (const [name, method] of Object.entries(plan.commands)) {
    processor[name] = (/** @type {unknown[]} */ ...args) => {
      if (isDisposed()) throw disposedError(`${name}()`);
      return send(commandFor(name, method, args));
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
