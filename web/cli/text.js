// Text for a terminal.
import { readable } from './file-names.js';

/** Names come from files. They must not steer the terminal, or turn the text around. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** @param {string} control As JSON would write it. */
const spelled = (control) =>
  control < ' '
    ? JSON.stringify(control).slice(1, -1)
    : `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** @param {unknown} text */
export const oneLine = (text) => readable(String(text)).replace(CONTROLS, spelled);

/** @param {string} text Line ends and tabs stay, and JSON keeps its meaning. */
export const printable = (text) => text.replace(/(?:[^\t\r\n]|\r(?!\n))+/g, oneLine);

/** @param {object} facts */
export const asJson = (facts) =>
  JSON.stringify(facts, (_, value) => (typeof value === 'string' ? readable(value) : value), 2);

/** @param {unknown[][]} rows */
export function columns(rows) {
  const cells = rows.map((row) => row.map(oneLine));
  const widthOf = (/** @type {number} */ i) => Math.max(...cells.map((row) => row[i]?.length ?? 0));
  return cells
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widthOf(i)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** @param {number} seconds */
export function durationInWords(seconds) {
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}
