// The chosen recording: what is known of it, and the tools to hear and correct it.
import { nameOfNote } from '../../samples/notes.js';
import { button, menu } from '../../ui/widgets/controls.js';
import { box, h, hint } from '../../ui/widgets/dom.js';
import { table } from '../shell/view.js';

/** @import { Zone } from 'ringdown' */
/** @import { Origin } from './fitting.js' */

const KEYS = Object.fromEntries(Array.from({ length: 128 }, (_, key) => [key, nameOfNote(key)]));

/**
 * @param {object} actions
 * @param {(which: 'recording' | 'model') => void} actions.hear
 * @param {(change: { note?: number, cents?: number }) => void} actions.correct
 */
export function createNoteCard({ hear, correct }) {
  const [title, facts, said] = [h('h2'), box(''), hint()];
  let sharpness = 0;
  const recording = button('Hear recording', () => hear('recording'));
  const key = menu('Key', KEYS, (note) => correct({ note: Number(note) }));
  const tune = button('Put in tune', () => correct({ cents: -sharpness }));
  const corrections = box('row', key.element, tune);
  const listening = box(
    'row',
    button('Hear model', () => hear('model')),
    recording,
  );
  return {
    element: box('stack', title, facts, listening, corrections, said),

    /** @type {(zone: Zone, origin: Origin | undefined, canCorrect: boolean) => void} */
    show({ note, velocity, cents = 0, t60s }, origin, canCorrect) {
      const { distance, warnings = [] } = origin?.report ?? {};
      sharpness = cents;
      title.textContent = origin?.sample.name ?? nameOfNote(note);
      const row = [
        nameOfNote(note),
        `${Math.round(127 * velocity)}`,
        `${cents >= 0.5 ? '+' : ''}${Math.round(cents) || 0}`,
        `${t60s.length}`,
        ...(distance === undefined ? [] : [`${distance.toFixed(1)} dB`]),
      ];
      const headings = ['Key', 'Velocity', 'Cents', 'Modes', 'Distance'].slice(0, row.length);
      facts.replaceChildren(table(headings, [row]));
      recording.hidden = !origin;
      corrections.hidden = !origin || !canCorrect;
      key.set(String(Math.round(note)));
      tune.disabled = Math.abs(cents) < 1;
      said.textContent = origin
        ? warnings.map(({ message }) => `Note: ${message}.`).join(' ')
        : 'With samples of your own, each note can be heard against its recording, and corrected.';
    },
  };
}
