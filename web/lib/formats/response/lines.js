// The lines of a response file, cut out one at a time so that a long file is held only once.

import { RingdownError } from '../../checks/error.js';
import { LINE_END, plainCharacters } from '../text.js';

/** @typedef {{ count: number, at(index: number): string }} Lines A line with no word or number is ''. */

const MAX_LINES = 2 ** 20;
const MAX_LINE_LENGTH = 2 ** 14;
/** ngspice prints an index, a frequency, and then a gap inside each complex value. */
const SPICE_ROW = /^\s*\d+\s+\d\.\d+e[-+]\d+[,\s]/;
/** Nearly every line of a long file; it needs no tidying. */
const BARE_ROW = /^[ "]*\d[-+\d.,;"e\t ]*(\([-+\d.,edB°]+\))?$/;

/**
 * @param {number} line counted from 1
 * @param {string} cause
 * @returns {never}
 */
export function refuseLine(line, cause) {
  throw new RingdownError('INVALID_FILE', `line ${line} of the response file ${cause}`);
}

/** @param {string} raw */
function tidy(raw) {
  if (BARE_ROW.test(raw) && !SPICE_ROW.test(raw)) return raw;
  const text = plainCharacters(raw).replace(/(\d) (?=(k?hz|db|deg|ohms?)\b|[°Ω])/gi, '$1');
  if (!/[\p{L}\d]/u.test(text)) return '';
  return SPICE_ROW.test(text) ? text.replace(/,\s+/g, ',') : text;
}

/**
 * @param {string} text
 * @param {number} [maxLength] of a line
 * @returns {Lines}
 */
export function indexLines(text, maxLength = MAX_LINE_LENGTH) {
  const starts = new Uint32Array(Math.min(text.length, MAX_LINES) + 1);
  let count = 0;
  for (const end = new RegExp(`${LINE_END.source}|$`, 'g'); starts[count] < text.length; ) {
    if (count === MAX_LINES) {
      throw new RingdownError('LIMIT_EXCEEDED', `the response file has over ${MAX_LINES} lines`);
    }
    end.test(text);
    starts[++count] = end.lastIndex;
  }

  /** @param {number} index */
  function at(index) {
    let end = starts[index + 1];
    while (end > starts[index] && '\r\n\x85\u2028'.includes(text[end - 1])) end--;
    if (end - starts[index] > maxLength) refuseLine(index + 1, `is over ${maxLength} characters`);
    return tidy(text.slice(starts[index], end));
  }
  return { count, at };
}
