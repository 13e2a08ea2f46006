// A fit in a few figures and words.
import { nameOfNote } from './notes.js';
import { counted, intervalInWords, sizeInWords } from './words.js';

/** @import { FittedNote, SetFit } from './fit.js' */

/** @param {number} note */
export const noteInWords = (note) => `${nameOfNote(note)} (${+note.toFixed(2)})`;

/** @param {number[]} notes */
export function keysInWords(notes) {
  const [low, high, keys] = [Math.min(...notes), Math.max(...notes), new Set(notes).size];
  return keys === 1
    ? noteInWords(low)
    : `${keys}, from ${noteInWords(low)} to ${noteInWords(high)}`;
}

/** @type {(notes: FittedNote[], most: number) => FittedNote[]} The farthest from their recordings. */
export const worstOf = (notes, most) =>
  notes
    .filter(({ zone }) => zone)
    .sort((a, b) => Number(b.distance) - Number(a.distance))
    .slice(0, most);

/**
 * @param {SetFit} fit
 * @param {number} bytes of its file
 */
export function summaryOf({ notes, copies, recordedBytes }, bytes) {
  const kept = notes.filter(({ zone }) => zone);
  const distance = kept.reduce((sum, note) => sum + Number(note.distance), 0) / kept.length;
  const leftOut = notes.length - kept.length;
  const repeated = copies ? `, counting ${copies} fitted again for other keys` : '';
  return {
    facts: { recordings: notes.length, leftOut, recordedBytes, bytes, distance },
    rows: [
      [
        'Fitted',
        counted(kept.length, 'recording') + repeated + (leftOut ? `; ${leftOut} left out` : ''),
      ],
      ['Notes', keysInWords(kept.map(({ note }) => Number(note)))],
      ['Bytes', `${sizeInWords(recordedBytes)} before, ${sizeInWords(bytes)} after`],
      ['Distance', `${distance.toFixed(2)} dB on the mean; a second take would lie at 2.5 to 5`],
    ],
  };
}

/**
 * The warnings of a fit. What mends an SFZ file that is octaves off differs from program to program.
 * @type {(fit: SetFit, adviceOn: (semitones: number) => string) => string[]}
 */
export const warningsOf = ({ warnings }, adviceOn) =>
  warnings.map(({ message, semitones, count, total }) =>
    semitones
      ? `${count} of ${total} recordings sound ${intervalInWords(semitones)} their notes; ${adviceOn(semitones)}`
      : message,
  );
