/** @type {(count: number, thing: string) => string} */
export const counted = (count, thing) =>
  `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;

/** @param {number} bytes */
export function sizeInWords(bytes) {
  const power = Math.min(Math.floor(Math.log10(Math.max(1, +bytes.toPrecision(3))) / 3), 3);
  return `${+(bytes / 1000 ** power).toPrecision(3)} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

const MOST_NAMED = 3;

/** @param {string[]} items */
export function firstFew(items) {
  const distinct = [...new Set(items)];
  const more = distinct.length - MOST_NAMED;
  return (
    distinct.slice(0, MOST_NAMED).join(', ') +
    (more > 0 ? ` and ${more.toLocaleString('en')} more` : '')
  );
}

/** @param {number} semitones */
export function intervalInWords(semitones) {
  const size = Math.abs(semitones);
  const words = size % 12 ? counted(size, 'semitone') : counted(size / 12, 'octave');
  return `${words} ${semitones > 0 ? 'above' : 'below'}`;
}
