import { designer } from '../../ui/audio/modules.js';
import { format } from '../../ui/widgets/units.js';
import { renderStrike } from '../shell/render.js';
import { workerDesigner } from '../shell/view.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { BodyModel } from 'ringdown' */

/**
 * One body in each of the forms that can be played.
 * @typedef {object} Body
 * @property {string} name
 * @property {Clip} response from its onset
 * @property {Clip} [residual] what is left with the resonators taken out
 * @property {{ frequency: number, t60: number }[]} [pending] while it is still to be factored: the modes to take out
 * @property {Partial<Record<'full' | 'factored' | 'noise', BodyModel>>} models
 */

/** Frequency, t60 and amplitude of an air mode and the first plate modes, as a guitar has them. */
const LOW_MODES = [
  [102, 0.55, 0.05],
  [196, 0.32, 0.09],
  [243, 0.28, 0.04],
  [385, 0.22, 0.05],
  [452, 0.2, 0.035],
];
const HIGH_MODES = 160;
const FACTORED_MODES = 16;

/** Its multiples fall evenly, but never regularly, between 0 and 1. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const RESPONSE_SECONDS = 1;

/**
 * @param {Clip} tap
 * @param {string} name
 * @param {object} [options]
 * @param {import('../shell/notices.js').Task} [options.task]
 * @param {{ frequency: number, t60: number }[]} [options.known] modes that need not be searched for
 * @returns {Promise<Body>}
 */
export async function factorTap({ samples, sampleRate }, name, { task, known } = {}) {
  const design = (await workerDesigner()).with({ signal: task?.signal });
  const {
    model: factored,
    residual,
    onset,
  } = await design.factorBody(samples, { sampleRate, modes: known });
  task?.onProgress(1 / 2);
  const modes = factored.resonators.map(({ frequency, t60 }) => ({ frequency, t60 }));
  const { model: noise } = await design.factorBody(samples, {
    sampleRate,

    modes,
    excitation: 'noise',
  });
  task?.onProgress(3 / 4);
  const { model: full } = await design.factorBody(samples, { sampleRate, maxModes: 0 });
  return {
    name,
    response: { samples: samples.slice(onset), sampleRate },
    residual: { samples: Float32Array.from(residual.subarray(onset)), sampleRate },
    models: { full, factored, noise },
  };
}

/** @type {(dsp: import('../../ui/audio/modules.js').Renderer) => Body} */
export function syntheticBody(dsp) {
  const high = Array.from({ length: HIGH_MODES }, (_, i) => {
    const frequency = 540 * 16 ** ((i + ((i * GOLDEN) % 1)) / HIGH_MODES);
    return [frequency, 55 / frequency, 0.02 * Math.cos(i * i * GOLDEN)];
  });
  const modes = [...LOW_MODES, ...high].map(([frequency, t60, amplitude]) => ({
    frequency,
    t60,
    amplitude,
    phase: -Math.PI / 2,
  }));
  const response = renderStrike(dsp, { kind: 'modal', sampleRate: 44100, modes });
  return {
    name: 'A synthetic guitar body',
    response,
    models: {},
    pending: modes.slice(0, FACTORED_MODES),
  };
}

/** @type {(model: BodyModel, name: string) => Promise<{ body: Body, form: keyof Body['models'] }>} */
export async function bodyOfModel(model, name) {
  const { sampleRate, excitation, resonators } = model;
  const response = (await designer()).bodyResponse(model, Math.ceil(RESPONSE_SECONDS * sampleRate));
  const clip = { samples: Float32Array.from(response), sampleRate };
  const label = `The body of “${name}”`;
  // A body that cannot be factored again still plays in the form that it came in.
  const body = await factorTap(
    clip,
    label,
    resonators.length > 0 ? { known: resonators } : {},
  ).catch(() => ({
    name: label,
    response: clip,
    models: {},
  }));
  const tableForm = resonators.length > 0 ? 'factored' : 'full';
  const form = excitation?.kind === 'noise' ? 'noise' : tableForm;
  return { body: { ...body, models: { ...body.models, [form]: model } }, form };
}

/** @type {(body: Body, form: import('./view.js').State['form']) => string} */
export function describeBody({ name, models, pending }, form) {
  if (pending) return `${name} is being factored.`;
  const model = form !== 'none' && form !== 'own' && models[form];
  if (!model) return `${name} is ready as a table, factored, or as noise.`;
  const { excitation, resonators } = model;
  const table =
    excitation?.kind === 'table' && format(excitation.samples.length / excitation.sampleRate, 's');
  const parts = [
    resonators.length > 0 && `${resonators.length} resonators`,
    table ? `a table of ${table}` : excitation && 'a burst of shaped noise',
  ];
  return `${name}: ${parts.filter(Boolean).join(' and ')}.`;
}
