// Reads the gains, filters and curves of an Equalizer APO configuration, as APO plays them.
import { messageOf, RingdownError } from '../../checks/error.js';
import { describe, refuse } from '../../checks/index.js';
import { LINE_END, plainCharacters } from '../../formats/text.js';
import { CHANNEL, channelNamer } from './apo-channels.js';
import { APO_TYPES, equalizerFilter, hasGain, TYPES } from './filters.js';

/** @import { Warning } from '../../checks/error.js' */
/** @import { Curve } from './curves.js' */
/** @import { EqualizerFilter } from './filters.js' */

/** @typedef {{ channels: string[], filter?: EqualizerFilter, curve?: Curve, preampDb?: number }} Step */

const MAX_LENGTH = 2 ** 20;
const MAX_LINE_LENGTH = 400;
const NUMBER = String.raw`([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?)`;
/** @type {Record<string, string>} */
const ALIASES = { PEQ: 'PK', MODAL: 'PK', LS: 'LSC', HS: 'HSC', LP: 'LPQ', HP: 'HPQ' };
/** These change the sound in ways that are not read. APO passes over words that it does not know. */
const UNREAD = /^(Include|Convolution|Copy|If|Eval|VSTPlugin|LoudnessCorrection)$/i;
/** APO's choices where a line gives no width. */
const SHELF_SLOPE = 0.9;
const NOTCH_Q = 30;
/** Sound that is played goes through both, and lines are for the second until a file says otherwise. */
const STAGES = ['PRE-MIX', 'POST-MIX'];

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
 * @returns {EqualizerFilter | undefined} nothing for a line that is switched off
 */
function readFilter(text, sampleRate) {
  if (/^(OFF\b|ON None\b|$)/i.test(text)) return undefined;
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
  const frequency = hertzIn(take('Fc#H ?z') ?? fail('the filter needs "Fc", a number and "Hz"'));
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
  return equalizerFilter({ type, frequency: centre, gainDb, q }, '');
}

/**
 * @param {string} text pairs of a frequency and a gain
 * @returns {Curve}
 */
function readCurve(text) {
  const words = (text.includes('.') ? text : text.replaceAll(',', '.'))
    .split(/[ ;,]+/)
    .filter(Boolean);
  const numbers = words.map(Number);
  const bad = words.find(
    (_, i) => !(i % 2 ? Math.abs(numbers[i]) <= 200 : numbers[i] > 0 && numbers[i] <= 1e6),
  );
  if (bad || !words.length || words.length % 2)
    fail(`a GraphicEQ needs pairs of a frequency and a gain, not ${describe(bad ?? text)}`);
  return numbers
    .flatMap((x, i) => (i % 2 ? [] : [[x, numbers[i + 1]]]))
    .sort((a, b) => a[0] - b[0]);
}

/** @param {string} line A comment may follow a command, but `Filter #1:` has none. */
const tidy = (line) =>
  plainCharacters(line)
    .replace(/(?<!filter\s?)#.*|"/gi, '')
    .replace(/\s+/g, ' ')
    .trim();

/**
 * The lines that act on sound that is played, each with the channels that are selected there.
 * @param {string} text
 * @param {number} sampleRate
 */
function readSteps(text, sampleRate) {
  /** @type {Step[]} */
  const steps = [];
  /** @type {Warning[]} */
  const warnings = [];
  /** Each stage reads the file for itself, and does not see the Channel lines of another. */
  const selected = STAGES.map(() => ['ALL']);
  let stages = [1];
  let [hasCurve, hasFilter] = [false, false];

  /** @type {(line: string, number: number) => void} */
  function readLine(line, number) {
    const [, word = '', value = ''] = /^([^:]*?) ?: ?(.*)/.exec(line) ?? [];
    const command = word.toUpperCase();
    const words = value
      .toUpperCase()
      .split(/[ ,;]+/)
      .filter(Boolean);
    const isFilter =
      /^FILTER[ \d]*$/.test(command) || (/^FILTER/.test(command) && /^O(N|FF)\b/i.test(value));
    /** @param {Omit<Step, 'channels'>} step */
    function add(step) {
      hasCurve ||= Boolean(step.curve);
      hasFilter ||= Boolean(step.filter);
      if (hasCurve && hasFilter) fail('a GraphicEQ is not read beside filters; keep only one kind');
      for (const stage of stages) steps.push({ ...step, channels: selected[stage] });
    }

    if (command === 'STAGE') {
      if (!words.length || !words.every((name) => [...STAGES, 'CAPTURE'].includes(name)))
        fail('a stage is pre-mix, post-mix or capture');
      stages = [0, 1].filter((i) => words.includes(STAGES[i]));
      if (!stages.length)
        warnings.push({
          code: 'LEFT_OUT',
          message: `the capture stage from line ${number} is for a microphone, and is left out`,
        });
    } else if (command === 'DEVICE') {
      if (steps.length && `${words}` !== 'ALL') fail('a second device begins; keep only one');
    } else if (!stages.length) {
      return;
    } else if (UNREAD.test(command)) {
      fail(`${word} is not a parametric filter; remove the line`);
    } else if (command === 'GRAPHICEQ') {
      add({ curve: readCurve(value) });
    } else if (line.length > MAX_LINE_LENGTH) {
      fail(`it is over ${MAX_LINE_LENGTH} characters`);
    } else if (command === 'CHANNEL') {
      if (!words.length || !words.every((name) => CHANNEL.test(name)))
        fail(`APO knows no channel ${describe(value)}`);
      for (const stage of stages) selected[stage] = words;
    } else if (command === 'PREAMP') {
      const gain = new RegExp(`^${NUMBER} ?(d ?B)?$`, 'i').exec(value)?.[1];
      add({ preampDb: numberIn(gain) ?? fail('the preamp needs a number and "dB"') });
    } else if (isFilter) {
      add({ filter: readFilter(value, sampleRate) });
    } else if (/\bFc ?\d|\b(Preamp|GraphicEQ)\W*\d/i.test(line)) {
      fail('it must start with "Filter:", "GraphicEQ:" or "Preamp:"');
    } else if (/^(Channel ([LR]|\d|all)|Stage \S+)$/i.test(line)) {
      fail('it needs a colon');
    }
  }

  text.split(LINE_END).forEach((line, i) => {
    try {
      readLine(tidy(line), i + 1);
    } catch (error) {
      fail(`line ${i + 1} of the equalizer file: ${messageOf(error)}`);
    }
  });
  if (!steps.length)
    fail('the equalizer file has no "Filter:", "GraphicEQ:" or "Preamp:" line for playback');
  return { steps, warnings };
}

/**
 * @param {string} text
 * @param {number} sampleRate
 * @param {string} [channel]
 */
export function readApo(text, sampleRate, channel) {
  if (text.length > MAX_LENGTH)
    refuse('the length of file', text.length, `at most ${MAX_LENGTH}`, 'LIMIT_EXCEEDED');
  const { steps, warnings } = readSteps(text, sampleRate);
  const words = [...new Set(steps.flatMap((step) => step.channels))].filter(
    (word) => word !== 'ALL',
  );
  const nameOf = channelNamer(words);
  const channels = [...new Set(words.map(nameOf))];
  /** @param {string} name */
  const stepsOf = (name) =>
    steps.filter((step) => step.channels.some((word) => word === 'ALL' || nameOf(word) === name));
  const chosen = channel === undefined ? channels[0] : nameOf(channel.toUpperCase());
  const kept = stepsOf(chosen);
  const isClear =
    channel === undefined
      ? channels.every((name) => stepsOf(name).length === steps.length)
      : ['L', 'R', ...channels].includes(chosen);
  if (channels.length && !isClear)
    refuse('channel', channel, `one of the file's: ${channels.join(', ')}`);
  return {
    filters: kept.flatMap((step) => step.filter ?? []),
    curves: kept.flatMap((step) => (step.curve ? [step.curve] : [])),
    preampDb: kept.reduce((sum, step) => sum + (step.preampDb ?? 0), 0),
    channels,
    warnings,
  };
}
