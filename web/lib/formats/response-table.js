// Finds the table in the text of a response file: its separator, its rows and its column names.

import { RingdownError } from '../checks/error.js';
import { describe } from '../checks/index.js';

/** @typedef {{ line: number, cells: string[] }} Row `line` counts from 1. */

const MAX_RESPONSE_POINTS = 2 ** 20;
const MAX_LINE_LENGTH = 2 ** 14;
const LINES_SAMPLED = 500;

const SPACE = /\s+/;
const COMMA = /,/;
// The earlier one wins a tie. A comma with a space after it can separate decimal commas.
const SEPARATORS = [/\t/, /;/, /\|/, /,\s/, SPACE, COMMA];

/** Digits with their marks, an exponent, a unit. */
export const NUMBER =
  /^([-+]?\.?\d[\d.,' ]{0,40})(e[-+]?\d+)?(k|[km]?hz|db[a-z]{0,3}|deg|rad|°)?$/i;
/** A complex value in one cell, as SPICE writes it: (level dB,phase) or real,imaginary. */
export const PAIR = /^\(([^,]+db),([^,]+)\)$|^([-+]?\d\.\d+e[-+]\d+),([-+]?\d\.\d+e[-+]\d+)$/i;
export const FREQUENCY_NAME = /fr[eé][qck]|hz|rad\/s|^f\b/i;
// A spreadsheet's error, such as #N/A, is no comment.
const COMMENT = /^\s*"?([*%!]|\/\/|#(?!N\/A|[A-Z/0]+[!?]))/;
const BROKEN_NUMBER = /^$|^(nan|inf(inity)?|n\/?a|null|#.*)$|^[-+\d(]|\d[.,]\d/i;

/**
 * @param {number} line
 * @param {string} cause
 * @returns {never}
 */
export function refuseLine(line, cause) {
  throw new RingdownError('INVALID_FILE', `line ${line} of the response file ${cause}`);
}

export const isValue = (cell = '') => NUMBER.test(cell) || PAIR.test(cell);

/**
 * @param {string} text
 * @param {RegExp} separator
 */
function split(text, separator) {
  // Quoted and bracketed text is set aside, so that no separator is seen in it.
  /** @type {string[]} */
  const kept = [];
  const masked = text
    .replace(/^"([^"]*)"$/, '$1')
    .replace(/"[^"]*"|\B'[^']*'| ?\([^()]*\)| ?\[[^[\]]*\]/g, (part, at, whole) => {
      const startsCell = part[0] === ' ' && /[\d,]/.test(whole[at - 1]);
      kept.push(part);
      return startsCell ? ' \0' : '\0';
    })
    .replace(/\s(#|\/\/).*/, '');
  let next = 0;
  const cells = (separator === SPACE ? masked.trim() : masked).split(separator).map((cell) =>
    cell
      .replace(/\0/g, () => kept[next++])
      .trim()
      .replace(/^=?["']|["']$/g, '')
      .trim()
      .replace(/(\d) (?=[a-z°])/i, '$1'),
  );
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** @param {string[]} cells */
function isData(cells) {
  const [first, second] = cells.filter(Boolean);
  return isValue(first) && isValue(second);
}

/** @param {string[]} lines */
function findSeparator(lines) {
  const step = Math.ceil(lines.length / LINES_SAMPLED);
  const sample = lines.filter((_, i) => i % step === 0);
  const scores = SEPARATORS.map((separator) => {
    const rows = sample.map((text) => split(text, separator)).filter(isData);
    // Tabs that only align columns leave gaps, and lose to white space.
    return rows.length + rows.filter((cells) => cells[1]).length;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

/**
 * The column names in the lines above the data, with their units if those have a line of their own.
 * @param {string[]} above
 * @param {RegExp} separator
 * @param {number} width
 */
function findNames(above, separator, width) {
  /** @type {string[]} */
  let units = [];
  for (const line of above.slice(-LINES_SAMPLED).reverse()) {
    const text = line.replace(COMMENT, '');
    const glued = text.replace(/ (in |\/ )?(?=(k?hz|db|deg|degrees|rad|radians)\b)/gi, '_');
    // Words of a title can pass for names, unless there is one for each column.
    const names = [
      separator === SPACE ? [] : split(text, separator),
      ...[/\t/, /\s\s+/, COMMA, SPACE].map((other) => split(text.trim(), other)),
      split(glued, SPACE),
    ].find((cells, i) => (i ? cells.length === width : cells.length > 1));
    const at = names?.findIndex((name) => FREQUENCY_NAME.test(name) && !/\d/.test(name)) ?? -1;
    if (!names || at < 0 || (at > 0 && separator === SPACE && !/hz/i.test(names[at]))) continue;
    if (units.length || !/^\W*k?hz\W*$/i.test(names[at])) {
      return names.map((name, i) => (units[i] ? `${name} (${units[i]})` : name));
    }
    units = names;
  }
  const nearest = split(above.at(-1) ?? '', separator);
  return units.length || separator === SPACE || nearest.length !== width ? units : nearest;
}

/**
 * @param {string} text
 * @param {boolean} knowsDecimal whether the caller has said which the decimal mark is
 * @returns {{ names: string[], rows: Row[] }}
 */
export function readTable(text, knowsDecimal) {
  const all = text.split(/\r\n|[\n\r\x85\u2028]/, 2 * MAX_RESPONSE_POINTS + 1);
  const lines = all.flatMap((raw, i) => {
    if (raw.length > MAX_LINE_LENGTH) refuseLine(i + 1, `is over ${MAX_LINE_LENGTH} characters`);
    // The degree sign comes in several code pages.
    const clean = raw
      .replace(/[º\ufffd]|¡ã/g, '°')
      .normalize('NFKC')
      .replace(/[\0\u200b\ufeff]/g, '')
      .replace(/[\u2212\u2013]/g, '-')
      .replace(/[“”]/g, '"')
      .replace(/’/g, "'")
      .replace(/[^\S\t]/g, ' ')
      .replace(/(\d) (?=(k?hz|db|deg)\b|°)/gi, '$1');
    return /[\p{L}\d]/u.test(clean) ? [{ line: i + 1, text: clean }] : [];
  });
  if (lines.length > MAX_RESPONSE_POINTS || all.length > 2 * MAX_RESPONSE_POINTS) {
    const message = `the response file has more than the ${MAX_RESPONSE_POINTS} lines allowed`;
    throw new RingdownError('LIMIT_EXCEEDED', message);
  }
  const separator = findSeparator(lines.map(({ text }) => text));
  const content = lines
    .filter(({ text }) => !COMMENT.test(text) && (separator.test(';') || !/^\s*;/.test(text)))
    .map(({ line, text }) => ({ line, text, cells: split(text, separator) }));
  const found = content.filter(({ cells }) => isData(cells));
  if (!found.length) {
    const { line = 1, text = '' } = content.at(-1) ?? {};
    refuseLine(line, `is ${describe(text)}, and no line has a frequency and a level`);
  }

  const [first, last] = [found[0], found[found.length - 1]];
  const width = first.cells.length;
  const above = lines.filter(({ line }) => line < first.line).map(({ text }) => text);
  const names = findNames(above, separator, width);
  // A damaged row at either end must not pass for a title or a footer.
  const rows = content.filter(({ line, text, cells }) => {
    if (line >= first.line && line <= last.line) return !above.includes(text);
    const [start = '', next] = cells;
    if (!isValue(start)) return isValue(next) && BROKEN_NUMBER.test(start);
    const touches = line === last.line + 1 || (names.length > 0 && line === first.line - 1);
    return next === undefined
      ? touches
      : BROKEN_NUMBER.test(next) || (touches && separator !== SPACE);
  });

  for (const { line, text, cells } of rows) {
    if (!cells.some(isValue)) refuseLine(line, `is ${describe(text)}, amid rows of numbers`);
    // Where a number could hold the separator, or a gap leaves no trace, columns may have shifted.
    const count = cells.filter(isValue).length;
    const expected = first.cells.filter(isValue).length;
    const allowed = separator === COMMA ? Math.max(names.length, width) : expected;
    if (separator === COMMA ? count > allowed : separator === SPACE && count !== allowed) {
      refuseLine(line, `has ${count} numbers, not ${allowed}`);
    }
  }
  const couldBeFractions = ({ text = '' }) => /^[-\d,\s]*$/.test(text) && !/-\d+\s*$/.test(text);
  if (separator === COMMA && !knowsDecimal && width > Math.max(2, names.length)) {
    if (rows.every(couldBeFractions)) {
      refuseLine(first.line, "has commas that may be decimal marks; if not, pass decimal: '.'");
    }
  }
  return { names, rows };
}
