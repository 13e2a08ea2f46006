import { impulseClip } from '../audio/impulse.js';
import { designer } from '../audio/modules.js';
import { DEFAULT_CONTROLS, Player } from '../audio/player.js';
import { audioBand, liveSpectrum } from '../audio/spectrum.js';
import { decibels, FREQUENCY } from '../widgets/axes.js';
import { sliders } from '../widgets/controls.js';
import { animation, box } from '../widgets/dom.js';
import { Plot } from '../widgets/plot.js';
import { clamp, digitsOf, percent, toDb } from '../widgets/units.js';
import { Keyboard } from './keyboard.js';
import { modelOf } from './panel.js';

/** @import { Controls, Sound } from '../audio/player.js' */
/** @import { Range } from '../widgets/controls.js' */
/** @import { Document, Host, Panel } from './panel.js' */

/** @type {Record<keyof Controls, Range>} */
const RANGES = {
  position: {
    label: 'Pick position',
    min: 0,
    max: 0.5,
    step: 0.01,
    text: (x) => (x ? percent(x) : 'As fitted'),
  },
  stiffness: { label: 'Stiffness', min: 0, max: 1, text: percent },
  hardness: { label: 'Mallet hardness', min: 0, max: 1, text: percent },
  decay: { label: 'Decay', min: 0.1, max: 10, log: true, text: (x) => `× ${digitsOf(x, 2)}` },
  brightness: { label: 'Brightness', min: -1, max: 1 },
};
const { position, stiffness, hardness, decay, brightness } = RANGES;
export const MODAL_RANGES = { hardness, decay, brightness };
export const STRING_RANGES = { position, stiffness, decay, brightness };

/** @type {(document: Document) => Controls} Whatever is missing or out of range is put right. */
export function controlsOf({ controls }) {
  const entries = Object.entries(RANGES).flatMap(([key, { min, max }]) =>
    Number.isFinite(controls?.[key]) ? [[key, clamp(controls[key], min, max)]] : [],
  );
  return { ...DEFAULT_CONTROLS, ...Object.fromEntries(entries) };
}

/**
 * The spectrum of what is being heard, over a model's modes if it has any.
 * @param {import('../audio/output.js').Output} output
 * @param {string} title
 */
export function livePlot(output, title) {
  const plot = new Plot(title, {
    x: FREQUENCY,
    y: decibels(-80, 0),
    size: 'short',
    empty: 'Play a note',
  });
  const x = audioBand(400);
  const read = liveSpectrum(output.input, x);
  /** @type {import('ringdown').Mode[]} */
  let modes = [];
  function draw() {
    const y = read(plot.element);
    const stems = { x: modes.map((m) => m.frequency), y: modes.map((m) => toDb(m.amplitude)) };
    plot.show({
      traces: [
        { name: 'Output', color: 'cool', style: 'area', x: y ? x : [], y: y ?? [] },
        { name: 'Modes', color: 'accent', style: 'stems', ...stems },
      ],
    });
    return y;
  }
  output.watch(animation(draw, 1));
  return {
    element: plot.element,
    /** @param {typeof modes} next */
    showModes(next) {
      modes = next;
      draw();
    },
  };
}

/** @type {(model: import('ringdown').Model, sampleRate: number) => Promise<Sound>} */
async function soundOf(model, sampleRate) {
  if (model.kind === 'instrument' || model.kind === 'modal' || model.kind === 'string')
    return model;
  if (model.kind === 'body')
    return { kind: 'string', notes: [{ frequency: 220, t60: 4 }], body: model };
  return impulseClip(await designer(), model, sampleRate);
}

/** @type {(host: Host) => Panel} */
export function createPanel({ output, report }) {
  const player = new Player(output, report);
  const keyboard = new Keyboard(report);
  const plot = livePlot(output, 'Spectrum');
  /** @type {Document} */
  let model = {};
  let controls = DEFAULT_CONTROLS;

  /** @param {Partial<Controls>} change */
  function adjust(change) {
    controls = { ...controls, ...change };
    player.setControls(controls);
  }
  const controlsByKind = {
    instrument: sliders(MODAL_RANGES, adjust),
    modal: sliders(MODAL_RANGES, adjust),
    string: sliders(STRING_RANGES, adjust),
  };
  const shelf = box('shelf');
  const element = box('stack', plot.element, shelf, keyboard.element);
  element.tabIndex = -1;
  element.addEventListener('focusout', ({ relatedTarget }) => {
    if (!element.contains(/** @type {Node | null} */ (relatedTarget))) keyboard.liftKeys();
  });
  keyboard.listenTo(element);

  return {
    element,
    player,
    async load(document) {
      const checked = modelOf(document);
      const sound = await soundOf(checked, output.context.sampleRate);
      model = checked;
      player.load(sound, checked.pitch > 0 ? Number(checked.pitch) : undefined);
      adjust(controlsOf(checked));
      keyboard.attach(player);
      plot.showModes(sound.kind === 'modal' ? sound.modes : []);
      const shown = sound.kind === 'clip' ? undefined : controlsByKind[sound.kind];
      shown?.set(controls);
      shelf.replaceChildren(shown?.element ?? '');
    },
    save: () => ({ ...model, controls }),
    dispose() {
      keyboard.dispose();
      player.dispose();
    },
  };
}
