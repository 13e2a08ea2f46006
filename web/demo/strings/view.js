import { decodeClip, withPeak } from '../../ui/audio/clips.js';
import { renderer } from '../../ui/audio/modules.js';
import { Player } from '../../ui/audio/player.js';
import { controlsOf, livePlot, STRING_RANGES } from '../../ui/panels/instrument.js';
import { layout, modelOf, nameOf } from '../../ui/panels/panel.js';
import { button, choice, fileButton, sliders } from '../../ui/widgets/controls.js';
import { box, coalesce, group, hint } from '../../ui/widgets/dom.js';
import { format, frequencyOf, noteName, noteOf } from '../../ui/widgets/units.js';
import { aroundStrike } from '../shell/analysis.js';
import { renderPlucks } from '../shell/render.js';
import { card, packagedPresets, workerDesigner } from '../shell/view.js';
import { bodyOfModel, describeBody, factorTap, syntheticBody } from './bodies.js';
import { createFretboard } from './fretboard.js';
import { createPlots } from './plots.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { Document } from '../../ui/panels/panel.js' */
/** @import { StringModel } from 'ringdown' */
/** @import { OpenedFile, View, ViewHost, ViewType } from '../shell/view.js' */

/**
 * @typedef {object} State
 * @property {string} name
 * @property {StringModel & { credit?: unknown }} model with the resonators that were fitted along with it, if any
 * @property {import('../../ui/audio/player.js').Controls} controls
 * @property {keyof typeof CHORDS} chord
 * @property {import('./bodies.js').Body} body
 * @property {keyof typeof BODY_FORMS} form
 * @property {Clip} [note] the recording that the model was calibrated from, from its onset
 */

const CHORDS = {
  Em: [40, 47, 52, 55, 59, 64],
  G: [43, 47, 50, 55, 59, 67],
  C: [43, 48, 52, 55, 60, 64],
  D: [42, 45, 50, 57, 62, 66],
  Am: [40, 45, 52, 57, 60, 64],
  Open: [40, 45, 50, 55, 59, 64],
};
const BODY_FORMS = {
  own: 'As fitted',
  none: 'No body',
  full: 'Full table',
  factored: 'Factored',
  noise: 'Noise model',
};
const STRUM = { gap: 0.035, velocity: 0.55 };
const NOTE_PEAK = 0.5;
const RENDER = { sampleRate: 48000, seconds: 6 };

/** @type {(model: StringModel) => State['form']} */
const ownForm = ({ body }) => (body ? 'own' : 'none');

/** @type {(state: State) => StringModel} */
function playedModel({ model: { body: own, ...model }, body, form }) {
  const chosen = { ...body.models, own, none: undefined }[form];
  return chosen ? { ...model, body: chosen } : model;
}

/** @type {(host: ViewHost) => Promise<View>} */
async function create(host) {
  const { output, report } = host;
  const dsp = await renderer();
  const player = new Player(output, report);
  /** @type {State} */
  let state;

  /** @type {(string: number, velocity: number, delay?: number) => void} */
  function pluck(string, velocity, delay = 0) {
    // Each string has a channel, so that it stops its last note when it is plucked again.
    const timing = { channel: string + 1, when: output.context.currentTime + delay };
    player.tell('releaseAll', timing);
    player.play({ ...timing, note: CHORDS[state.chord][string], velocity: Math.sqrt(velocity) });
    fretboard.shake(string, velocity, delay);
  }

  function strum() {
    for (const string of CHORDS[state.chord].keys())
      pluck(string, STRUM.velocity, string * STRUM.gap);
  }

  const plots = createPlots(dsp);
  const drawPlots = coalesce(() => plots.show(state, playedModel(state)));

  /** @param {State} next */
  function show(next) {
    const keys = /** @type {const} */ (['model', 'body', 'form']);
    if (keys.some((key) => next[key] !== state?.[key])) player.load(playedModel(next));
    if (next.body.pending && next.body !== state?.body) finishBody(next.body).catch(report);
    state = next;
    player.setControls(state.controls);
    knobs.set(state.controls);
    chords.set(state.chord);
    const formKeys = /** @type {const} */ (['full', 'factored', 'noise']);
    const missing = formKeys.filter((form) => !state.body.models[form]);
    forms.set(state.form, state.model.body ? missing : ['own', ...missing]);
    fretboard.show(CHORDS[state.chord].map(noteName), state.controls.position);
    bodyNote.textContent = describeBody(state.body, state.form);
    const [{ frequency, t60 }] = state.model.notes;
    stringNote.textContent = state.note
      ? `Found ${noteName(noteOf(frequency))} at ${frequency.toFixed(2)} Hz, with a t60 of ${format(t60, 's')}.`
      : `${state.model.credit ?? ''}`;
    drawPlots().catch(report);
  }

  /** @param {Partial<State>} change */
  function edit(change) {
    show({ ...state, ...change });
    host.onChange();
  }

  /** @param {State['body']} unfinished The strings can be played meanwhile. */
  async function finishBody(unfinished) {
    const { response, name, pending } = unfinished;
    const body = await factorTap(response, name, { known: pending });
    if (state.body === unfinished) edit({ body });
  }

  /** @param {Document} document */
  async function load(document) {
    const given = modelOf(document);
    const isBody = given.kind === 'body';
    const string = isBody ? state.model : /** @type {StringModel} */ (given);
    const measured = isBody ? given : string.body?.excitation && string.body;
    const name = nameOf(given, 'String');
    const { body, form } = measured
      ? await bodyOfModel(measured, name)
      : { body: state?.body ?? syntheticBody(dsp), form: ownForm(string) };
    const { body: _, ...bare } = string;
    const model = measured && !isBody ? bare : string;
    show({ name, model, body, form, controls: controlsOf(given), chord: state?.chord ?? 'Em' });
  }

  /** @param {OpenedFile} opened */
  async function open({ bytes, name, target }) {
    const clip = withPeak(aroundStrike(await decodeClip(bytes, output.context)), NOTE_PEAK);
    if (target && (bodyZone.contains(target) || plots.body.contains(target))) {
      const body = await host.run(`Factoring “${name}”`, (task) => factorTap(clip, name, { task }));
      show({ ...state, body, form: 'factored' });
      return strum();
    }
    const { sampleRate } = clip;
    const { model, onset } = await host.run(
      `Calibrating a string to “${name}”`,
      async ({ signal, onProgress }) =>
        (await workerDesigner())
          .with({ signal, onProgress })
          .fitString(clip.samples, { sampleRate }),
    );
    const note = { samples: clip.samples.slice(onset), sampleRate };
    show({ ...state, name, model, note, form: ownForm(model), controls: controlsOf({}) });
    player.play({ note: noteOf(model.notes[0].frequency) });
  }

  const fretboard = createFretboard((string, position, velocity) => {
    edit({ controls: { ...state.controls, position } });
    pluck(string, velocity);
  });
  const knobs = sliders(STRING_RANGES, (change) =>
    edit({ controls: { ...state.controls, ...change } }),
  );
  const chordNames = /** @type {Record<State['chord'], string>} */ (
    Object.fromEntries(Object.keys(CHORDS).map((key) => [key, key]))
  );
  /** @param {Partial<State>} change */
  function audition(change) {
    edit(change);
    strum();
  }
  const chords = choice('Chord', chordNames, (chord) => audition({ chord }));
  const forms = choice('Body', BODY_FORMS, (form) => audition({ form }));
  forms.element.classList.add('two-rows');
  const [stringNote, bodyNote] = [hint(), hint()];
  const noteZone = box('dropzone', fileButton('Calibrate from a note…', host.open), stringNote);
  const bodyZone = box(
    'dropzone',
    fileButton('Factor a body’s tap…', (file) => host.open(file, bodyZone)),
    bodyNote,
  );
  const live = livePlot(output, 'What you hear');
  live.showModes([]);

  const stage = box(
    'stage',
    card('Click a string, or sweep across them', fretboard.element),
    box('pair', plots.string, live.element),
    plots.body,
  );
  const rail = box(
    'rail',
    group('Listen', button('Strum', strum, 'primary'), chords.element),
    group('String', knobs.element, noteZone),
    group('Body', forms.element, bodyZone),
  );

  return {
    element: layout(stage, rail),
    player,
    load,
    open,
    save: () => ({ ...playedModel(state), name: state.name, controls: state.controls }),
    async render() {
      const plucks = CHORDS[state.chord].map((note, i) => ({
        frequency: frequencyOf(note),
        when: i * STRUM.gap,
        velocity: STRUM.velocity,
      }));
      return renderPlucks(dsp, playedModel(state), plucks, { ...RENDER, controls: state.controls });
    },
    state: () => state,
    restore: show,
  };
}

/** @type {ViewType} */
export const strings = {
  tab: 'Strings',
  title: 'Strings that learn from one note',
  lede: 'Waveguides in tune at every pitch, played through a measured body.',
  tag: 'ringdown-instrument',
  takes: ({ kind }) => kind === 'string' || kind === 'body',
  presets: () => packagedPresets('string', /nylon/),
  create,
};
