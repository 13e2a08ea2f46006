// Notes as MIDI numbers, and as people write them.

const LETTERS = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];

/** @param {number} note */
export const nameOfNote = (note) =>
  `${LETTERS[Math.round(note) % 12]}${Math.floor(Math.round(note) / 12) - 1}`;

/** @type {(letter: string, sign?: string, octave?: number) => number} C4 is 60. */
export const noteOfName = (letter, sign = '', octave = 4) =>
  LETTERS.indexOf(letter.toUpperCase()) +
  (sign ? (/^(b|♭|flat)$/i.test(sign) ? -1 : 1) : 0) +
  12 * (octave + 1);

/** @param {string} text Such as "c#4", and nothing else. */
export function noteOfText(text) {
  const [, letter, sign, octave] = /^([a-g])([#b♯♭]?)(-?\d)$/i.exec(text) ?? [];
  return letter ? noteOfName(letter, sign, Number(octave)) : undefined;
}

/** @param {number} frequency */
export const noteAt = (frequency) => 69 + 12 * Math.log2(frequency / 440);

/** @param {number} note */
export const frequencyOf = (note) => 440 * 2 ** ((note - 69) / 12);
