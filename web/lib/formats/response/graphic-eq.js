// Equalizer APO's "GraphicEQ: 20 -1.5; 1000 0", which AutoEq and Wavelet also use, as a table.

import { describe, refuse } from '../../checks/index.js';
import { SPACE } from './cells.js';
import { indexLines, refuseLine } from './lines.js';

/** @import { Table } from './table.js' */

const CURVE = /^[ \t"]*GraphicEQ ?:(?=\s*[\d.,]+\s+[^\sa-z])/im;
const CHANNEL = /^\s*Channel ?:(.*)/i;
const OTHER_FILTER = /^\s*(Filter[^:]*:\s*ON\b|(Convolution|Include) ?:)/i;

/** @param {string} text */
function allLines(text) {
  // A curve is one line, however many bands it has.
  const { count, at } = indexLines(text, Infinity);
  return Array.from({ length: count }, (_, i) => at(i));
}

/**
 * @param {string} file
 * @param {string | number} [column] a channel, or a curve counted from 1 as the levels of a table are
 * @returns {Table | undefined} nothing, if the file has no such line
 */
export function readGraphicEq(file, column) {
  if (!CURVE.test(file)) return undefined;
  /** @type {{ line: number, channel: string, text: string }[]} */
  const curves = [];
  let channel = '';
  allLines(file).forEach((text, i) => {
    if (OTHER_FILTER.test(text))
      refuseLine(i + 1, 'adds a filter that is not a GraphicEQ; remove it');
    channel = CHANNEL.exec(text)?.[1].trim() ?? channel;
    if (CURVE.test(text)) curves.push({ line: i + 1, channel, text });
  });
  if (!curves.length) return undefined;
  const [chosen, rival] = curves.filter((curve, i) =>
    [undefined, i + 1, curve.channel.toLowerCase()].includes(
      typeof column === 'string' ? column.toLowerCase() : column,
    ),
  );
  if (!chosen) refuse('column', column, `a channel, or 1 to ${curves.length}`);
  if (rival) refuseLine(rival.line, 'has a second GraphicEQ; pass column: its channel or number');

  const { line, text } = chosen;
  const bands = allLines(text.replace(/^.*?:|#.*|"/g, '').replaceAll(';', '\n'));
  const rows = bands.flatMap((band) => {
    const cells = band.trim().split(SPACE, 3);
    if (cells.length === 2) return { line, cells, values: 2 };
    return cells[0]
      ? refuseLine(line, `has ${describe(band)} where a frequency and a gain should be`)
      : [];
  });
  return {
    names: ['Hz', 'dB'],
    sample: [rows[0]],
    firstRow: '',
    capacity: rows.length,
    rows: () => rows,
  };
}
