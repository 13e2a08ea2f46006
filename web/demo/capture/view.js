import { modalPitch } from 'ringdown';
import { decodeClip, withPeak } from '../../ui/audio/clips.js';
import { renderer } from '../../ui/audio/modules.js';
import { DEFAULT_CONTROLS, energyOf, Player } from '../../ui/audio/player.js';
import { controlsOf, MODAL_RANGES } from '../../ui/panels/instrument.js';
import { layout, modelOf, nameOf } from '../../ui/panels/panel.js';
import {
  button,
  choice,
  fileButton,
  menu,
  slider,
  sliders,
  toggle,
} from '../../ui/widgets/controls.js';
import { box, group, h, hint } from '../../ui/widgets/dom.js';
import { format, peakOf } from '../../ui/widgets/units.js';
import { aroundStrike } from '../shell/analysis.js';
import { renderStrike } from '../shell/render.js';
import { packagedPresets, workerDesigner } from '../shell/view.js';
import { createBowPad } from './bow-pad.js';
import { EXAMPLE_NAME, exampleTap } from './example.js';
import { createModeEditor } from './mode-editor.js';
import { createPlots } from './plots.js';
import { audibleModel, signalsOf } from './state.js';
import { recordTap } from './tap.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { Document } from '../../ui/panels/panel.js' */
/** @import { ModalModel } from 'ringdown' */
/** @import { View, ViewHost, ViewType } from '../shell/view.js' */
/** @import { Signals, State } from './state.js' */

const LISTEN = { original: 'Original', model: 'Model', residual: 'Residual' };
const METHODS = {
  joint: 'Joint fit',
  'matrix-pencil': 'Matrix pencil',
  'peak-width': 'Peak width',
  'equation-error': 'Equation error',
  'linear-prediction': 'Linear prediction',
  prony: 'Prony',
  'decay-relief': 'Decay relief',
  'late-response': 'Late response',
};
const BUDGETS = { auto: 'As many as it needs', 16: '16 modes', 64: '64 modes', 256: '256 modes' };
/** @type {State['fit']} */
const DEFAULT_FIT = { method: 'joint', maxModes: 'auto' };
/** A recording that peaks outside this range is brought to PEAK. */
const USABLE_PEAKS = { min: 0.1, max: 2 };
const PEAK = 0.7;
/** The pad has a MIDI channel of its own, whose pedal lets a tone ring on when the bow lifts. */
const BOW_CHANNEL = 16;
const ALL_KEYS_UP = [0xb0 + BOW_CHANNEL - 1, 123, 0];

/** @type {(model: ModalModel & Document) => State} */
function stateOf(model) {
  const modes = model.modes.toSorted((a, b) => energyOf(b) - energyOf(a));
  return {
    name: nameOf(model, 'Model'),
    model: { ...model, modes },
    pitch: modalPitch(model),
    count: modes.length,
    muted: [],
    selected: 0,
    withAttack: true,
    controls: controlsOf(model),
    listen: 'model',
    fit: DEFAULT_FIT,
  };
}

/** @type {(host: ViewHost) => Promise<View>} */
async function create(host) {
  const { output, report } = host;
  const dsp = await renderer();
  const player = new Player(output, report);
  /** @type {State} */
  let state;
  /** @type {Signals} */
  let signals;

  /** @param {State} next */
  function show(next) {
    const changed = (/** @type {(keyof State)[]} */ ...keys) =>
      keys.some((key) => next[key] !== state?.[key]);
    const soundsOtherwise = changed('model', 'count', 'muted', 'withAttack', 'take');
    if (soundsOtherwise) signals = signalsOf(dsp, next);
    if (soundsOtherwise || changed('listen')) {
      const clip = next.listen !== 'model' && signals[next.listen];
      player.load(
        clip ? { kind: 'clip', pitch: next.pitch, ...clip } : audibleModel(next),
        next.pitch,
      );
    }
    state = next;
    const { model, take } = state;
    player.setControls(state.controls);
    plots.show(state, signals).catch(report);
    editor.show(state);
    listen.set(state.listen, take ? [] : ['original', 'residual']);
    origin.textContent = take ? take.warnings.join(' ') : `${model.credit ?? ''}`;
    needsTake.hidden = Boolean(take);
    refit.hidden = errorRow.hidden = !take;
    errorFigure.textContent = format(signals.errorDb ?? 0, 'dB');
    count.input.max = String(model.modes.length);
    count.set(state.count);
    attack.element.hidden = !model.attack;
    attack.set(state.withAttack);
    methods.set(state.fit.method);
    budgets.set(String(state.fit.maxModes));
    knobs.set(state.controls);
  }

  /** @param {Partial<State>} change */
  function edit(change) {
    show({ ...state, ...change });
    host.onChange();
  }

  /** @type {(recording: Clip, name: string, fit?: State['fit']) => Promise<void>} */
  async function fitRecording(recording, name, fit = DEFAULT_FIT) {
    const peak = peakOf(recording.samples);
    const isUsable = peak >= USABLE_PEAKS.min && peak <= USABLE_PEAKS.max;
    const clip = aroundStrike(isUsable ? recording : withPeak(recording, PEAK));
    const { model, onset, warnings } = await host.run(
      `Finding the modes of “${name}”`,
      async ({ signal, onProgress }) => {
        const options = {
          sampleRate: clip.sampleRate,
          attack: /** @type {const} */ ('noise'),
          ...fit,
        };
        return (await workerDesigner())
          .with({ signal, onProgress })
          .fitModes(clip.samples, options);
      },
    );
    if (model.modes.length === 0) throw new Error('Nothing in it rings.');
    const take = { clip, onset, warnings: warnings.map(({ message }) => `Note: ${message}.`) };
    show({ ...stateOf({ ...model, name }), take, fit, controls: DEFAULT_CONTROLS });
    player.play();
  }

  /** @param {Partial<State['fit']>} change */
  const fitAgain = (change) =>
    host.act(async () => {
      const { take, name, fit } = state;
      if (take)
        await fitRecording(take.clip, name, { ...fit, ...change }).finally(() => show(state));
    });

  async function tap() {
    player.hush();
    const clip = await host.run('Opening the microphone', (task) =>
      recordTap(output.context, task),
    );
    await fitRecording(clip, 'Microphone tap');
  }

  const bowPad = createBowPad({
    press() {
      // A recording has no modes to bow.
      if (state.listen !== 'model') edit({ listen: 'model' });
      player.tell('sustain', { down: true, channel: BOW_CHANNEL });
      player.play({ articulation: 'bow', channel: BOW_CHANNEL });
    },
    move: (stroke) => player.setControls({ ...state.controls, ...stroke }),
    lift: () => player.tell('midi', ALL_KEYS_UP),
  });
  const editor = createModeEditor(edit);
  const plots = createPlots(edit, output);
  const listen = choice('Listen to', LISTEN, (key) => {
    player.hush();
    edit({ listen: key });
    player.play();
  });
  const needsTake = hint('Add a recording to compare the model with it.');
  const origin = hint();
  const errorFigure = h('b');
  const errorRow = h('p', { class: 'figure' }, 'Residual', errorFigure);
  const countText = (/** @type {number} */ n) => `${n} of ${state.model.modes.length}`;
  const count = slider({ label: 'Modes', min: 1, max: 1, step: 1, text: countText }, (n) =>
    edit({ count: n, selected: state.selected < n ? state.selected : 0 }),
  );
  const attack = toggle('Noise of the attack', (withAttack) => edit({ withAttack }));
  const methods = menu('Method', METHODS, (method) => fitAgain({ method }));
  const budgets = menu('Up to', /** @type {Record<string, string>} */ (BUDGETS), (most) =>
    fitAgain({ maxModes: most === 'auto' ? most : Number(most) }),
  );
  const refit = box('stack', methods.element, budgets.element);
  const knobs = sliders(MODAL_RANGES, (change) =>
    edit({ controls: { ...state.controls, ...change } }),
  );
  const inputs = box(
    'row',
    fileButton('Choose file…', host.open),
    button('Microphone', () => host.act(tap)),
    button('Example', () => host.act(() => fitRecording(exampleTap(dsp), EXAMPLE_NAME))),
  );
  const invitation = hint(
    'Drop a recording anywhere, tap a glass at the microphone, or try a synthetic example.',
  );

  const rail = box(
    'rail',
    group(
      'Listen',
      button('Strike', () => player.play(), 'primary'),
      listen.element,
      needsTake,
    ),
    group('Recording', box('dropzone', invitation, inputs), origin),
    group('Bow', bowPad.element),
    group('Model', errorRow, count.element, attack.element, refit),
    group('Playing', knobs.element),
  );

  return {
    element: layout(
      box('stage', plots.spectrum, box('pair wide', plots.spectrogram, editor.element)),
      rail,
    ),
    player,
    load: (document) => show(stateOf(/** @type {ModalModel} */ (modelOf(document)))),
    save: () => ({
      ...audibleModel(state),
      name: state.name,
      pitch: state.pitch,
      controls: state.controls,
    }),
    open: async ({ bytes, name }) => fitRecording(await decodeClip(bytes, output.context), name),
    async render() {
      const recorded = state.listen !== 'model' && signals[state.listen];
      return recorded || renderStrike(dsp, audibleModel(state), { controls: state.controls });
    },
    state: () => state,
    restore: show,
    leave: bowPad.lift,
  };
}

/** @type {ViewType} */
export const capture = {
  tab: 'Capture',
  title: 'Tap something. Then play it.',
  lede: 'One strike becomes a set of decaying modes, and the modes become an instrument.',
  tag: 'ringdown-instrument',
  takes: ({ kind, source }) => kind === 'modal' && !source?.shape,
  presets: () => packagedPresets('modal', /tubular/),
  create,
};
