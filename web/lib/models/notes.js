// Notes as people write them, and their tuning.
import { number, refuse } from '../checks/index.js';

/** @typedef {number | string} Note A MIDI number, whole or not, or a name such as `'F#3'`. C4 is 60. */

const NAME = /^([a-g])([#♯x]*|[b♭]*)(-?\d)$/i;
const STEPS = 'c d ef g a b';
const HIGHEST_NOTE = 127;

const inRange = number({ min: 0, max: HIGHEST_NOTE });

/** @type {import('../checks/index.js').Check<number>} */
export function noteNumber(value, name) {
  if (typeof value === 'number') return inRange(value, name);
  const [, letter, signs, octave] =
    (typeof value === 'string' && NAME.exec(value.toLowerCase())) || [];
  const shift = /[b♭]/.test(signs) ? -signs.length : signs?.replaceAll('x', '##').length;
  const note = STEPS.indexOf(letter) + shift + 12 * (Number(octave) + 1);
  if (note >= 0 && note <= HIGHEST_NOTE) return note;
  return refuse(name, value, `a number from 0 to ${HIGHEST_NOTE}, or a name from "C-1" to "G9"`);
}

/** @param {number} frequency */
export const noteAt = (frequency) => 69 + 12 * Math.log2(frequency / 440);
