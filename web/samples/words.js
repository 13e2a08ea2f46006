/** @type {(count: number, thing: string) => string} */
export const counted = (count, thing) =>
  `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;

/** @param {number} bytes */
export function sizeInWords(bytes) {
  const power = Math.min(Math.floor(Math.log10(Math.max(1, +bytes.toPrecision(3))) / 3), 3);
  return `${+(bytes / 1000 ** power).toPrecision(3)} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}
