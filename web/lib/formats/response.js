import { describe, integer, oneOf, optional, options, refuse } from '../checks/index.js';
import { FREQUENCY_NAME, isValue, NUMBER, PAIR, readTable, refuseLine } from './response-table.js';
import { decodeText } from './text.js';

/** @import { Row } from './response-table.js' */

/**
 * A frequency response as points: rising frequencies in Hz, levels, and phases in radians.
 * @typedef {{ frequencies: Float64Array, magnitudeDb: Float64Array, phase?: Float64Array }} MeasuredResponse
 */

/** @typedef {{ line: number, frequency: number, level: number, phase: number }} Point */

const PHASE_NAME = /phase|angle|(\b|_)(deg|rad)(rees?|ians?)?\b(?!\/)|°/i;
const LEVEL_NAME = /db|spl|^mag|level|gain|ampl/i;
const LINEAR_NAME = /(\b|_)(lin|linear|abs|ratio|ohms?)\b|[([](v|pa|v\/v|Ω)[)\]]/i;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*$/;

const checkOptions = options({
  column: optional((value, name) =>
    typeof value === 'string' ? value : integer({ min: 0, max: 9999 })(value, name),
  ),
  decimal: optional(oneOf(['.', ','])),
});

/**
 * @param {string[]} names
 * @param {string[]} cells a full row
 * @param {string | number} [column]
 */
function findColumns(names, cells, column) {
  const filled = cells.flatMap((cell, i) => (isValue(cell) ? [i] : []));
  /** @type {(pattern: RegExp, among: number[]) => number[]} */
  const named = (pattern, among) => among.filter((i) => pattern.test(names[i] ?? ''));
  const axes = named(FREQUENCY_NAME, filled).filter((i) => !/db/i.test(names[i]));
  const phases = named(PHASE_NAME, filled);
  const [firstAxis = filled[0]] = axes;
  const others = filled.filter((i) => i !== firstAxis && !phases.includes(i));
  let level = [
    ...[/^raw$/i, /db/i, LEVEL_NAME].flatMap((pattern) => named(pattern, others)),
    ...others.filter((i) => i > firstAxis),
    ...others,
  ][0];
  if (column !== undefined) {
    const wanted = `${column}`.toLowerCase();
    /** @type {(i: number) => boolean} */
    const matches = (i) =>
      [names[i], names[i]?.replace(/ ?[([].*/, '')].some((name) => name?.toLowerCase() === wanted);
    const choices = others.map((i) => (names[i] ? `${i} or ${describe(names[i])}` : i));
    level =
      others.find((i) => (typeof column === 'number' ? i === column : matches(i))) ??
      refuse('column', column, `one of ${choices.join(', ')}`);
  }
  // Three columns without names are the FRD layout.
  const isFrd = !names[filled[2]] && filled.length === 3 && level === filled[1];
  const isNext = (/** @type {number} */ i) =>
    i === level + 1 || others.every((j) => j === level || j === 0);
  const isReal = /^re(al)?\b/i.test(names[level]) && /^im/i.test(names[level + 1]);
  return {
    frequency: axes.filter((i) => i < level).pop() ?? firstAxis,
    level,
    phase: isReal ? level + 1 : isFrd ? filled[2] : phases.find(isNext),
    isReal,
  };
}

/**
 * 1,000 and 1.000 say nothing in the frequency column, so the mark is taken from other numbers.
 * @param {Row[]} rows
 * @param {number} frequency
 * @param {number} level
 */
function findDecimal(rows, frequency, level) {
  for (const { cells } of rows) {
    for (const i of [level, frequency]) {
      const digits = NUMBER.exec(cells[i])?.[1] ?? '';
      const mark = /([.,])\d*$/.exec(digits)?.[1];
      if (mark && (i === level || !GROUPED.test(digits))) return mark;
    }
  }
  const unsure = rows.filter(({ cells }) => /[.,]/.test(cells[frequency]));
  const allPoints = rows.every(({ cells }) => /\./.test(cells[frequency]));
  if (unsure.length && !allPoints) {
    const value = describe(unsure[0].cells[frequency]);
    refuseLine(unsure[0].line, `has ${value}, a fraction or thousands; pass decimal: '.' or ','`);
  }
  return '.';
}

/**
 * @param {string} cell
 * @param {string} decimal
 * @returns {[number, string]} the value, or NaN, and its unit
 */
function readNumber(cell, decimal) {
  const [, digits = '?', exponent = '', unit = ''] = NUMBER.exec(cell) ?? [];
  const [whole, ...fraction] = digits.split(decimal);
  const plain = GROUPED.test(whole) ? whole.replace(/[.,' ]/g, '') : whole.replace('.', '?');
  return [Number([plain, ...fraction].join('.') + exponent), unit];
}

/**
 * Sorts by frequency, and merges points that share one. Two sweeps in one table are refused.
 * @param {Point[]} points
 */
function inOrder(points) {
  const seen = new Set();
  const distinct = points.filter(
    ({ frequency, level }) => seen.size < seen.add(`${frequency} ${level}`).size,
  );
  const steps = distinct.map(({ frequency }, i) =>
    Math.sign(frequency - (distinct[i - 1]?.frequency ?? frequency)),
  );
  const backwards = steps.reduce((sum, step) => sum + step, 0) < 0 ? 1 : -1;
  let turns = 0;
  const sorted = distinct
    .map((point, i) => ({ ...point, count: 1, run: steps[i] === backwards ? ++turns : turns }))
    .sort((a, b) => a.frequency - b.frequency);
  let crossings = 0;
  let kept = sorted[0];
  return sorted.filter((point, i) => {
    const repeats = i > 0 && point.frequency === kept.frequency;
    // A row out of place crosses from run to run twice; sweeps over one range do it all the time.
    if (point.run !== kept.run && (repeats || ++crossings > 3 * turns + 3)) {
      refuseLine(distinct[steps.indexOf(backwards)].line, 'starts a second sweep; keep only one');
    }
    if (repeats) kept.level += (point.level - kept.level) / ++kept.count;
    else kept = point;
    return !repeats;
  });
}

/**
 * Reads a frequency response from a table of text: REW, FRD, AutoEq, squig.link, a microphone
 * calibration, Audacity, LTspice or a spreadsheet. What cannot be read for certain is an error.
 * @param {string | ArrayBuffer | ArrayBufferView} file
 * @param {{ column?: string | number, decimal?: '.' | ',' }} [settings] `column` picks the levels,
 *   by name or by index from 0; `decimal` settles a file that could be read with either mark.
 * @returns {MeasuredResponse}
 */
export function parseResponse(file, settings) {
  const { column, decimal } = checkOptions(settings);
  const { names, rows } = readTable(decodeText(file, 'file'), decimal !== undefined);
  // A gap in the first row must not move the choice to another column.
  const filled = (/** @type {Row} */ row) => row.cells.filter(isValue).length;
  const [sample] = rows.slice(0, 100).sort((a, b) => filled(b) - filled(a));
  const at = findColumns(names, sample.cells, column);
  const mark = decimal ?? findDecimal(rows, at.frequency, at.level);
  const [frequencyName, levelName, phaseName] = [at.frequency, at.level, at.phase ?? -1].map(
    (i) => names[i] ?? '',
  );
  const isLinear = LINEAR_NAME.test(levelName) && !/db/i.test(levelName);
  const hasPairs = PAIR.test(sample.cells[at.level]);
  const hasPhase = hasPairs || at.phase !== undefined;

  const points = rows.map(({ line, cells }) => {
    /** @type {(what: string, cell: string, units: RegExp) => [number, string]} */
    const read = (what, cell = '', units) => {
      const [value, unit] = readNumber(cell, hasPairs ? '.' : mark);
      if (Math.abs(value) < 1e100 && (!unit || units.test(unit))) return [value, unit];
      return refuseLine(line, `has ${describe(cell)} where a ${what} should be`);
    };
    const pair = PAIR.exec(cells[at.level]) ?? [];
    const [number, unit] = read('frequency', cells[at.frequency], /^k|hz/i);
    const axisUnit = unit || frequencyName;
    const scale = /^k$|khz/i.test(axisUnit)
      ? 1e3
      : /MHz/.test(axisUnit)
        ? 1e6
        : /mHz/.test(axisUnit)
          ? 1e-3
          : 1;
    let frequency = scale === 1 ? number : Number((number * scale).toPrecision(15));
    if (/rad/i.test(axisUnit)) frequency /= 2 * Math.PI;
    if (frequency < 0) refuseLine(line, `has a negative frequency, ${frequency}`);

    let [level] = read('level', pair[1] ?? pair[3] ?? cells[at.level], /db/i);
    const phaseCell = pair[2] ?? pair[4] ?? cells[at.phase ?? -1];
    let [phase, phaseUnit] = hasPhase ? read('phase', phaseCell, /^deg|^rad|\W/i) : [0, ''];
    const isComplex = pair[3] || at.isReal;
    if (isComplex) [level, phase] = [Math.hypot(level, phase), Math.atan2(phase, level)];
    else if (!/rad/i.test(phaseUnit || phaseName)) phase *= Math.PI / 180;
    if (isComplex || isLinear) {
      if (!(level > 0)) refuseLine(line, `has a linear magnitude of ${level}, which has no level`);
      level = 20 * Math.log10(level);
    }
    return { line, frequency, level, phase };
  });

  const merged = inOrder(points);
  if (merged.length < 2) refuseLine(rows[0].line, 'has the only frequency; two are needed');
  return {
    frequencies: Float64Array.from(merged, (point) => point.frequency),
    magnitudeDb: Float64Array.from(merged, (point) => point.level),
    ...(hasPhase && { phase: Float64Array.from(merged, (point) => point.phase) }),
  };
}
