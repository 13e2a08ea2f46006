// Finds the names of the columns in the lines above a table. Comments and titles speak of frequency,
// phase and dB too, so a line counts only if it is a list of names that the numbers bear out.

import { COMMA, glanceAt, isValue, SPACE, split, TAB } from './cells.js';
import { hertzPerUnit, isFrequency, isName, isProse, isQuantity, kindOf } from './words.js';

/** @import { Row } from './cells.js' */

/** @typedef {{ text: string, isComment: boolean }} Line */
/** @typedef {{ separator: RegExp, width: number, sample: Row[], column?: string | number }} Layout */

/**
 * One way to cut a line into names. It `isFirm` if its gaps are such as prose does not have: tabs,
 * or punctuation with no space after it.
 * @typedef {{ names: string[], gap: RegExp, isFirm: boolean, isComment: boolean }} Cut
 */

// Audio Precision has the tallest header: a title, channels, then X and Y, over the units.
const LINES_OVER_UNITS = 3;
// No header has a name this long, and the patterns for names are not made for long texts.
const MAX_NAME_LENGTH = 200;
// Under this, numbers in Hz would be below any audio response, and in kHz they are its range.
const HIGHEST_AUDIO_KHZ = 50;
// Numbers that rise beyond this are an audio response in Hz. No level does.
const SURELY_HERTZ = 1000;

/** Wide gaps; every gap; those that do not part "Level in dB"; those after a bracket. */
const SPACINGS = [
  /\s\s+/,
  SPACE,
  /(?<! in| \/)\s+(?!(?:in |\/ )?(?:k?hz|db|deg|degrees|rad|radians|ohms?)\b)/i,
  /(?<=\0)\s+/,
];
const LEAD_IN = /^\s*(units?|columns?|fields|format|header|data) ?[:=] */i;
/** As only a header has it: "freq", "Frequency (Hz)", "f_kHz". */
const CODED_FREQUENCY = /^f(req\.?)?$|\bf(r[eé]\w*\.?)?( ?[([/]|_|[km]?hz)/i;
/** "kHz dB" and "MHz Gain" are no titles, however high the numbers go. */
const UNITS_ALONE = /^khz,db|^mhz,(db|gain|level|mag)/i;

/**
 * @param {Line} line
 * @param {RegExp} gap
 * @returns {Cut}
 */
function cutAt({ text, isComment }, gap) {
  const wording = (isComment ? text.replace(/^\s*"?[*%!#;/]+/, '') : text).replace(LEAD_IN, '');
  const isSpaced = SPACINGS.includes(gap);
  const isFirm = gap === TAB || !(isSpaced || /[,;] /.test(wording.replace(/"[^"]*"/g, '""')));
  return {
    names: split(isSpaced || isComment ? wording.trim() : wording, gap).cells,
    gap,
    isFirm,
    isComment,
  };
}

/**
 * The ways in which a line gives a name to each column. A header need not be separated as its rows
 * are; if it is, it may have too few names or too many.
 * @param {Line} line
 * @param {Layout} layout
 */
function cutsOf(line, { separator, width }) {
  const [own, ...others] = [separator === SPACE ? TAB : separator, TAB, COMMA, ...SPACINGS].map(
    (gap) => cutAt(line, gap),
  );
  const cuts = [own, ...others].filter(({ names }) => names.length === width);
  if (own.names.length > 1) cuts.push(own);
  return cuts.filter(
    ({ names }) => !isValue(names[0]) && names.every(({ length }) => length <= MAX_NAME_LENGTH),
  );
}

/**
 * The highest number of a column that could be a sweep of frequencies, and otherwise 0.
 * @param {Row[]} sample
 * @param {number} column
 */
function topOfSweep(sample, column) {
  const values = glanceAt(sample, column);
  if (values[0] > values[values.length - 1]) values.reverse();
  return values.every((x, i) => x >= (values[i - 1] ?? 0)) ? Math.max(0, ...values) : 0;
}

/**
 * Whether the first column holds the frequencies, though the names put them in another.
 * @param {string[]} names
 * @param {number} at
 * @param {Row[]} sample
 */
function isMisplaced(names, at, sample) {
  const [start, next] = glanceAt(sample, 0);
  const countsRows = start <= 1 && next - start === sample[1].line - sample[0].line;
  const named = Math.min(topOfSweep(sample, at) * hertzPerUnit(names[at]), SURELY_HERTZ);
  return !countsRows && kindOf(names[0]) !== 'noLevel' && topOfSweep(sample, 0) > named;
}

/**
 * A comment with unknown words is at most 'likely', and gives way to any line that is 'sure'.
 * @param {Cut} cut
 * @param {Layout} layout
 * @returns {'sure' | 'likely' | false}
 */
function rankAsHeader({ names, isFirm, isComment }, { width, sample, column }) {
  const at = names.slice(0, width).findIndex(isFrequency);
  if (at < 0 || names.every(isFrequency)) return false;
  const isPlainList = isFirm && !isComment && kindOf(names[0]);
  if (at > 0 && !isPlainList && isMisplaced(names, at, sample)) return false;
  if (isFirm) return 'sure';

  // What is spaced as prose is must be worded as a header is.
  const isCoded = CODED_FREQUENCY.test(names[at]) && !isProse([names[at]]);
  const words = isCoded ? names.filter((name) => !name.includes(' ')) : names;
  if (isProse(words) || isFrequency(names[at + 1])) return false;
  if (!isCoded && names.length !== width && (isComment || !names.every(isName))) return false;
  const rank = !isComment || names.every(isName) ? 'sure' : 'likely';
  if (isCoded || (rank === 'sure' && UNITS_ALONE.test(names.join()))) return rank;
  if (hertzPerUnit(names[at]) === 1) {
    return (rank === 'sure' || names.includes(`${column}`)) && rank;
  }
  // A unit that scales the numbers must be borne out by them.
  const limit = rank === 'sure' ? SURELY_HERTZ : HIGHEST_AUDIO_KHZ;
  return glanceAt(sample, at).every((value) => value < limit) && rank;
}

/**
 * Adds what a line says of the columns under it: their quantities over their units, or their
 * channels, with one over each frequency ("Left,,Right,") or over each of the others (",Left,Right").
 * @param {string[]} names
 * @param {Cut} upper
 */
function stacked(names, { names: cells, isFirm }) {
  const axes = [...names.keys()].filter((i) => isFrequency(names[i]));
  const labels = cells.filter(Boolean);
  const isAligned = axes.every(
    (i) => !cells[i] || (isFrequency(cells[i]) && /^\W*.?hz\W*$/i.test(names[i])),
  );
  const fits = isAligned || (axes.length > 1 && labels.length === axes.length);
  if (labels.length < 2 || !fits || !(isFirm || (labels.every(isName) && !isProse(labels))))
    return names;
  return names.map((name, i) => {
    const channel = axes.includes(i) ? '' : labels[axes.filter((axis) => axis < i).length - 1];
    const label = isAligned ? cells[i] : channel;
    return label && name ? `${label} (${name})` : label || name;
  });
}

/**
 * Whether a line that names no frequency names the levels all the same, as "x,Left,Right" does.
 * @param {Cut} cut
 */
function namesLevels({ names, gap, isFirm, isComment }) {
  if (kindOf(names[0]) || names.some(isFrequency)) return false;
  if (isFirm || /^(x|band)$/i.test(names[0])) return true;
  const isTerse = names.every((name) => isName(name) || !name.includes(' '));
  return isTerse && !(isComment || SPACINGS.includes(gap) || isProse(names));
}

/**
 * The names in a line that leaves out the frequencies, as "Impedance (ohms), Phase (degrees)" does.
 * @param {Line} line
 * @param {Layout} layout
 */
function namesAfterFrequency(line, layout) {
  const cuts = [layout.separator, /;/, COMMA].flatMap((separator) =>
    cutsOf(line, { ...layout, separator, width: layout.width - 1 }),
  );
  cuts.push(...cutsOf(line, { ...layout, width: 1 }));
  const cut = cuts.find(
    ({ names }) =>
      !isProse(names) && isQuantity(names[0]) && names.every(isName) && !names.some(isFrequency),
  );
  return cut && ['', ...cut.names];
}

/**
 * @param {Line[]} above the nearest first
 * @param {Layout} layout
 * @returns {string[]}
 */
export function findNames(above, layout) {
  for (const rank of ['sure', 'likely']) {
    for (const [at, line] of above.entries()) {
      const header = cutsOf(line, layout).find((cut) => rankAsHeader(cut, layout) === rank);
      if (!header) continue;
      return above
        .filter(({ isComment }, i) => i > at && isComment === line.isComment)
        .slice(0, LINES_OVER_UNITS)
        .reduce((names, upper) => stacked(names, cutAt(upper, header.gap)), header.names);
    }
  }
  const levels = [above[0], above.find(({ isComment }) => !isComment)]
    .flatMap((line) => (line ? cutsOf(line, layout) : []))
    .find((cut) => cut.names.length === layout.width && namesLevels(cut));
  return (
    levels?.names ?? above.map((line) => namesAfterFrequency(line, layout)).find(Boolean) ?? []
  );
}
