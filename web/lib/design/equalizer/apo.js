// Reads the Preamp and Filter lines of an Equalizer APO configuration, as APO plays them.
import { messageOf, RingdownError } from '../../checks/error.js';
import { describe, refuse } from '../../checks/index.js';
import { LINE_END, plainCharacters } from '../../formats/text.js';
import { APO_TYPES, equalizerFilter, hasGain, TYPES } from './filters.js';

/** @import { EqualizerFilter } from './filters.js' */

const MAX_LENGTH = 2 ** 20;
const MAX_LINE_LENGTH = 400;
const NUMBER = String.raw`([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)`;
/** @type {Record<string, string>} */
const ALIASES = { PEQ: 'PK', MODAL: 'PK', LS: 'LSC', HS: 'HSC', LP: 'LPQ', HP: 'HPQ' };
/** These change the sound in ways that are not read. APO passes over words that it does not know. */
const UNREAD = /^(Include|Convolution|GraphicEQ|Copy|If|Eval|VSTPlugin|LoudnessCorrection)$/i;
/** APO's choices where a line gives no width. */
const SHELF_SLOPE = 0.9;
const NOTCH_Q = 30;

/** @type {(cause: string) => never} */
function fail(cause) {
  throw new RingdownError('INVALID_FILE', cause);
}

/** @param {string} [text] */
const numberIn = (text) => (text === undefined ? undefined : Number(text.replace(',', '.')));

/**
 * Like APO, this takes a mark before exactly three digits for a thousands separator.
 * @param {string} text
 */
function hertzIn(text) {
  if (!/\d[.,]\d{3}$/.test(text)) return numberIn(text);
  const thousands = Number(text.replace(/[.,]/, ''));
  if (thousands <= 24000) return thousands;
  return fail(`APO reads ${text} Hz as ${thousands} Hz; write it with more or fewer decimals`);
}

/**
 * @param {string} text what follows the colon
 * @param {number} sampleRate
 * @returns {EqualizerFilter[]} none for a line that is switched off
 */
function readFilter(text, sampleRate) {
  if (/^(OFF\b|ON None\b|$)/i.test(text)) return [];
  const [, word, fields] = /^ON ([a-z]+)(.*)/i.exec(text) ?? fail('a filter starts with ON or OFF');
  const code = word.toUpperCase();
  const type =
    TYPES.find((each) => APO_TYPES[each] === (ALIASES[code] ?? code)) ??
    fail(`filters of type ${describe(word)} are not read`);
  let rest = fields.replace(/(?<=Fc \d\d?) (?=\d{3})/i, '');
  /** @param {string} pattern in which # is the number */
  function take(pattern) {
    const match = new RegExp(pattern.replace('#', ` ?${NUMBER} ?`), 'i').exec(rest);
    if (match) rest = rest.replace(match[0], ' ');
    return match?.[1];
  }
  const slopeDb = numberIn(take('^#dB'));
  const frequency = hertzIn(take('Fc#Hz') ?? fail('the filter needs "Fc", a number and "Hz"'));
  const gain = numberIn(take('Gain#dB'));
  const octaves = numberIn(take('BW Oct#'));
  let q = numberIn(take('Q#'));
  take('T60 target#ms');
  if (rest.trim()) fail(`${describe(rest.trim())} is not understood`);
  const gainDb = hasGain(type) ? (gain ?? fail('the filter needs "Gain", a number and "dB"')) : 0;

  let centre = Number(frequency);
  if (type.endsWith('shelf')) {
    // The Cookbook's relation between a shelf's Q and its slope, which is 1 at 12 dB an octave.
    const spread = 10 ** (gainDb / 40) + 10 ** (-gainDb / 40);
    const slope = slopeDb ? slopeDb / 12 : q ? 1 / ((q ** -2 - 2) / spread + 1) : SHELF_SLOPE;
    // With a width, LS and HS give the corner of the shelf and not its middle.
    if (code.length === 2 && (slopeDb || q))
      centre *= 10 ** (((code === 'LS' ? 1 : -1) * Math.abs(gainDb)) / 80 / slope);
    if (slopeDb || !q) q = (spread * (1 / slope - 1) + 2) ** -0.5;
  } else if (octaves) {
    const omega = (2 * Math.PI * centre) / sampleRate;
    q = 0.5 / Math.sinh(((Math.LN2 / 2) * octaves * omega) / Math.sin(omega));
  } else if (!q) {
    if (type === 'peaking' || type === 'allpass') fail('the filter needs "Q" or "BW Oct"');
    q = type === 'notch' ? NOTCH_Q : Math.SQRT1_2;
  }
  return [equalizerFilter({ type, frequency: centre, gainDb, q }, '')];
}

/** @param {string} line */
const tidy = (line) => plainCharacters(line).replace(/#.*|"/g, '').replace(/\s+/g, ' ').trim();

/**
 * @param {string} text
 * @param {{ sampleRate: number, channel?: string }} settings
 */
export function readApo(text, { sampleRate, channel }) {
  if (text.length > MAX_LENGTH)
    refuse('the length of file', text.length, `at most ${MAX_LENGTH}`, 'LIMIT_EXCEEDED');
  /** @type {{ channels: string[], filters: EqualizerFilter[], preampDb: number }[]} */
  const steps = [];
  let channels = ['ALL'];

  /** @param {string} line */
  function readLine(line) {
    const [, command = '', value = ''] = /^([^:]*?) ?: ?(.*)/.exec(line) ?? [];
    if (UNREAD.test(command)) fail(`${command} is not a parametric filter; remove the line`);
    if (line.length > MAX_LINE_LENGTH) fail(`it is over ${MAX_LINE_LENGTH} characters`);
    if (/^Device$/i.test(command) && steps.length) fail('a second device begins; keep only one');
    if (/^Channel$/i.test(command)) {
      channels = value.toUpperCase().split(/[ ,]+/);
    } else if (/^Preamp$/i.test(command)) {
      const gain = new RegExp(`^${NUMBER} ?(dB)?$`, 'i').exec(value)?.[1];
      const preampDb = numberIn(gain) ?? fail('the preamp needs a number and "dB"');
      steps.push({ channels, filters: [], preampDb });
    } else if (/^Filter ?\d*$/i.test(command)) {
      steps.push({ channels, filters: readFilter(value, sampleRate), preampDb: 0 });
    } else if (/\bFc ?\d|\bPreamp\W*\d/i.test(line)) {
      fail('it must start with "Filter:" or "Preamp:"');
    }
  }

  text.split(LINE_END).forEach((line, i) => {
    try {
      readLine(tidy(line));
    } catch (error) {
      fail(`line ${i + 1} of the equalizer file: ${messageOf(error)}`);
    }
  });
  if (!steps.length) fail('the equalizer file has no "Filter:" or "Preamp:" line');

  const named = [...new Set(steps.flatMap((step) => step.channels))].filter(
    (name) => name !== 'ALL',
  );
  /** @param {string} name */
  const stepsOf = (name) =>
    steps.filter((step) => step.channels.some((each) => each === name || each === 'ALL'));
  const chosen = channel?.toUpperCase() ?? named[0];
  const kept = stepsOf(chosen);
  const isClear =
    channel === undefined
      ? named.every((name) => stepsOf(name).length === steps.length)
      : named.includes(chosen);
  if (named.length && !isClear)
    refuse('channel', channel, `one of the file's: ${named.join(', ')}`);
  return {
    filters: kept.flatMap((step) => step.filters),
    preampDb: kept.reduce((sum, step) => sum + step.preampDb, 0),
  };
}
