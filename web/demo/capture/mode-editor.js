import { menu, toggle } from '../../ui/widgets/controls.js';
import { box, h, hint } from '../../ui/widgets/dom.js';
import { format, fromDb, noteName, noteOf, toDb } from '../../ui/widgets/units.js';
import { card } from '../shell/view.js';

/** @import { Mode } from 'ringdown' */
/** @import { State } from './state.js' */

/** @type {(state: State, change: Partial<Mode>) => Partial<State>} Changes the selected mode. */
export const withMode = ({ model, selected }, change) => ({
  model: { ...model, modes: model.modes.with(selected, { ...model.modes[selected], ...change }) },
});

/** @type {{ label: string, min: number, max: number, read(mode: Mode): number, write(value: number, mode: Mode): Partial<Mode> }[]} */
const FIELDS = [
  {
    label: 'Frequency (Hz)',
    min: 1,
    max: 24000,
    read: (mode) => mode.frequency,
    write: (frequency) => ({ frequency }),
  },
  {
    label: 'Decay, t60 (s)',
    min: 0.001,
    max: 100,
    read: (mode) => mode.t60,
    write: (t60) => ({ t60 }),
  },
  {
    label: 'Level (dB)',
    min: -240,
    max: 24,
    read: (mode) => toDb(mode.amplitude),
    write: (level, mode) => ({ amplitude: fromDb(level) * (Math.sign(mode.amplitude) || 1) }),
  },
];
const MOST_LISTED_MODES = 2000;

/** @param {(change: Partial<State>) => void} edit */
export function createModeEditor(edit) {
  /** @type {State} */
  let state;

  const modes = menu('Mode', /** @type {Record<string, string>} */ ({}), (index) =>
    edit({ selected: Number(index) }),
  );
  const inputs = FIELDS.map(({ min, max, write }) => {
    const input = h('input', { type: 'number', min, max, step: 'any', required: true });
    input.addEventListener('change', () => {
      if (input.reportValidity())
        edit(withMode(state, write(input.valueAsNumber, state.model.modes[state.selected])));
    });
    return input;
  });
  const mute = toggle('Mute this mode', (on) => {
    const others = state.muted.filter((index) => index !== state.selected);
    edit({ muted: on ? [...others, state.selected] : others });
  });
  const fields = inputs.map((input, i) => h('label', { class: 'field' }, FIELDS[i].label, input));
  const form = box('editor', modes.element, ...fields, mute.element);

  return {
    element: card('Edit a mode', hint('Click one in the spectrum, then drag it or type.'), form),
    /** @param {State} next */
    show(next) {
      state = next;
      const mode = state.model.modes[state.selected];
      form.hidden = !mode;
      if (!mode) return;
      const labels = state.model.modes
        .slice(0, Math.min(state.count, MOST_LISTED_MODES))
        .map(({ frequency }, i) => {
          const note = frequency >= 16 ? ` ${noteName(noteOf(frequency))}` : '';
          return [
            i,
            `${i + 1}: ${format(frequency, 'Hz')}${note}${state.muted.includes(i) ? ', muted' : ''}`,
          ];
        });
      modes.set(String(state.selected), Object.fromEntries(labels));
      for (const [i, { read }] of FIELDS.entries())
        inputs[i].value = String(Number(read(mode).toPrecision(5)));
      mute.set(state.muted.includes(state.selected));
    },
  };
}
