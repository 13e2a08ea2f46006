import { createPhaserNode } from 'ringdown';
import { designer } from '../audio/modules.js';
import { GLIDE_SECONDS } from '../audio/output.js';
import { choice, menu, slider, sliders } from '../widgets/controls.js';
import { box, coalesce, group, hint } from '../widgets/dom.js';
import { clamp, digitsOf, percent } from '../widgets/units.js';
import { layout, nameOf } from './panel.js';
import { createPhaserPlot } from './phaser-plot.js';
import { createSourcePicker } from './source-picker.js';

/** @import { PhaserNode, PhaserOptions } from 'ringdown' */
/** @import { Document, Host } from './panel.js' */

/** @typedef {PhaserOptions & typeof SETTINGS} Settings */

/** The LFO shapes whose path can be foreseen, by the phase in turns. */
const SHAPES = /** @satisfies {Record<string, (turns: number) => number>} */ ({
  sine: (turns) => Math.sin(2 * Math.PI * turns),
  triangle: (turns) => (2 / Math.PI) * Math.asin(Math.sin(2 * Math.PI * turns)),
  sawtooth: (turns) => 2 * (turns - Math.round(turns)),
  square: (turns) => (turns % 1 < 0.5 ? 1 : -1),
});

const SETTINGS = {
  order: /** @type {1 | 2} */ (1),
  frequencies: [200, 400, 800, 1400, 2400, 4800],
  shape: /** @type {keyof typeof SHAPES} */ ('sine'),
  oversample: /** @type {1 | 2 | 4} */ (1),
  rate: 0.35,
  sweep: 1,
  depth: 1,
  feedback: 0.3,
};

export const DEFAULT = { name: 'Slow sweep', phaser: SETTINGS };

const RANGES = {
  rate: { label: 'Rate', min: 0.05, max: 10, log: true, unit: 'Hz' },
  sweep: {
    label: 'Sweep',
    min: 0,
    max: 2.5,
    step: 0.05,
    text: (/** @type {number} */ x) => `± ${digitsOf(x)} oct`,
  },
  depth: { label: 'Depth', min: 0, max: 1, text: percent },
  feedback: { label: 'Feedback', min: -0.9, max: 0.9, step: 0.01, text: percent },
};
const PARAMETERS = /** @type {(keyof typeof RANGES)[]} */ (Object.keys(RANGES));
const NOTCH_BAND = { low: 30, high: 16000 };
const CLOSEST_NOTCHES = 1.1;
/** Time for a message to reach the audio thread. */
const SYNC_AHEAD = 0.05;

/** @param {Host} host */
export async function createPanel(host) {
  const { output, report, onChange } = host;
  const { context } = output;
  const { sampleRate } = context;
  const design = await designer();
  const source = createSourcePicker(host);
  let name = DEFAULT.name;
  /** @type {Settings} */
  let settings = SETTINGS;
  /** @type {number[]} */
  let notches = [];
  /** @type {{ node: PhaserNode, structure: string } | undefined} */
  let running;
  let isDisposed = false;
  let clock = { time: 0, turns: 0, rate: 0 };

  /** @param {number} time */
  const turnsAt = (time) => Math.max(clock.turns + clock.rate * (time - clock.time), 0);
  const lfo = () => settings.sweep * SHAPES[settings.shape](turnsAt(context.currentTime));
  const plot = createPhaserPlot({ design, output, heard: source.receive, lfo });

  const sendSettings = coalesce(async () => {
    const { order, oversample, frequencies, bandwidths, shape, mode, stereoPhase, position } =
      settings;
    const structure = String([order, oversample, mode, stereoPhase, position]);
    if (running && (isDisposed || running.structure !== structure)) {
      source.send.disconnect();
      await running.node.dispose();
      running = undefined;
    }
    if (isDisposed) return;
    const isNew = !running;
    running ??= { node: await createPhaserNode(context, settings), structure };
    const { node } = running;
    source.send.connect(node).connect(source.receive);
    for (const key of PARAMETERS) {
      node[key].setTargetAtTime(settings[key], context.currentTime, GLIDE_SECONDS);
    }
    if (isNew || clock.rate !== settings.rate) {
      const time = context.currentTime + SYNC_AHEAD;
      clock = { time, turns: turnsAt(time) % 1, rate: settings.rate };
      await node.setPhase({ when: time, phase: 2 * Math.PI * clock.turns });
    }
    await node.update({ frequencies, bandwidths, shape });
  });

  /** @param {Settings} next */
  function show(next) {
    const { order, frequencies, bandwidths, oversample } = next;
    design.phaserNotches({ ...next, sampleRate });
    // A handle stands for a notch of the plain circuit, which is what can be placed.
    notches = design.phaserNotches({ order, frequencies, bandwidths, oversample, sampleRate });
    settings = next;
    knobs.set(settings);
    shapes.set(settings.shape);
    count.set(notches.length);
    oversampling.set(`${oversample}×`);
    circuit.textContent = `${frequencies.length} allpass sections of order ${order}. Drag a handle to move its notch.`;
    plot.show(settings, notches, moveNotch);
    sendSettings().catch(report);
  }

  /** @param {Partial<PhaserOptions>} change */
  function edit(change) {
    try {
      show(/** @type {Settings} */ ({ ...settings, ...change }));
      onChange?.();
    } catch (error) {
      report(error);
    }
  }

  /** @param {number[]} wanted Second-order sections can put notches anywhere. */
  function place(wanted) {
    edit(design.placeNotches(wanted, { sampleRate, oversample: settings.oversample }));
  }

  /** @type {(index: number, frequency: number) => void} */
  function moveNotch(index, frequency) {
    const highest = Math.min(NOTCH_BAND.high, 0.45 * sampleRate);
    const low = notches[index - 1] * CLOSEST_NOTCHES || NOTCH_BAND.low;
    const high = notches[index + 1] / CLOSEST_NOTCHES || highest;
    if (low < high) place(notches.with(index, clamp(frequency, low, high)));
  }

  const knobs = sliders(RANGES, edit);
  const shapeNames = { sine: 'Sine', triangle: 'Triangle', sawtooth: 'Sawtooth', square: 'Square' };
  const shapes = menu('Shape', shapeNames, (shape) => edit({ shape }));
  const count = slider({ label: 'Notches', min: 1, max: 8, step: 1 }, (n) =>
    place(design.spaceNotches(n)),
  );
  const oversampling = choice(
    'Oversampling',
    { '1×': 'No oversampling', '2×': '2×', '4×': '4×' },
    (factor) => edit({ oversample: /** @type {1 | 2 | 4} */ (Number(factor[0])) }),
  );
  const circuit = hint();
  const stage = box('stage', plot.element);
  const rail = box(
    'rail',
    source.element,
    group('Movement', knobs.element, shapes.element),
    group('Circuit', count.element, oversampling.element, circuit),
  );

  return {
    element: layout(stage, rail),
    stage,
    source,
    /** @param {Document} document */
    load(document) {
      const given = document.phaser;
      if (!Array.isArray(given?.frequencies) || given.preset) {
        throw new Error('A phaser file needs "phaser": { "frequencies": [...] }, and no "preset".');
      }
      const next = { ...SETTINGS, feedback: 0, order: given.bandwidths ? 2 : 1, ...given };
      if (!Object.hasOwn(SHAPES, next.shape)) {
        throw new Error(`"shape" must be one of ${Object.keys(SHAPES).join(', ')}.`);
      }
      show(next);
      name = nameOf(document, 'Phaser');
    },
    save: () => ({ name, phaser: settings }),
    dispose() {
      isDisposed = true;
      source.stop();
      sendSettings().catch(report);
    },
  };
}
