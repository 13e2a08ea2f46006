import { basename } from 'node:path';
import { decodeWav, loadDesigner, parseResponse } from 'ringdown';
import { isWav } from '../../samples/audio.js';
import { equalizerPresetKind } from '../../samples/equalizer-preset.js';
import { withoutExtension } from '../../samples/paths.js';
import { counted } from '../../samples/words.js';
import { numberFrom, oneOf, UsageError } from '../arguments.js';
import { readWith } from '../disk.js';
import { checkOutput, writeWhole } from '../output.js';
import { oneLine } from '../text.js';

/** @import { Designer, Equalizer } from 'ringdown' */

/** @typedef {Parameters<Designer['fitEqualizer']>[1]} FitOptions */
/** @typedef {Equalizer & { errorDb?: number, warnings: { message: string }[] }} Made */

const FORMATS = ['apo', 'graphiceq', 'camilladsp', 'minidsp', 'webaudio', 'wav'];
const PRESET_POINTS = 480;

/** @param {string} text */
const numbersIn = (text) =>
  text.split(',').map((word) => (word.trim() ? Number(word) : Number.NaN));

/** @param {string} text */
function band(text) {
  const edges = text.split(/[,-]/).map(Number);
  if (edges.length === 2 && edges[0] > 0 && edges[1] > edges[0]) return edges;
  throw new Error('two rising frequencies, such as 30,300');
}

/** @param {string} text */
function gainRange(text) {
  const [low, high, more] = numbersIn(text);
  if (low >= -40 && low <= 0 && high >= 0 && high <= 40 && more === undefined) return [low, high];
  throw new Error('a cut and a boost within 40 dB, such as -12,6');
}

/** @param {string} text */
function qRange(text) {
  const [low, high = low, more] = numbersIn(text);
  if (low >= 0.1 && high >= low && high <= 30 && more === undefined) return [low, high];
  throw new Error('one Q or two rising ones, from 0.1 to 30, such as 0.5,4');
}

/** @param {string} text */
function centres(text) {
  const all = numbersIn(text);
  if (all.length >= 2 && all.length <= 32 && all.every((x, i) => x > (all[i - 1] ?? 1))) return all;
  throw new Error('2 to 32 rising frequencies, such as 100,1000,10000');
}

/** @param {string} text */
const boost = (text) => (text === 'none' ? Infinity : numberFrom(0, 40)(text));

/** @type {(path: string, column?: string) => (file: Uint8Array) => ReturnType<typeof parseResponse>} */
const tableReader = (path, column) => (file) =>
  parseResponse(file, {
    fileName: path,
    column: column && /^\d+$/.test(column) ? Number(column) : column,
  });

/**
 * A preset within other limits: the bands that undo its opposite. It never gets louder by that.
 * @type {(design: Designer, preset: Made, settings: FitOptions) => Made}
 */
function refitted(design, preset, settings) {
  const { sampleRate } = settings;
  const top = Math.min(20000, 0.49 * sampleRate);
  const frequencies = Array.from(
    { length: PRESET_POINTS },
    (_, i) => 20 * (top / 20) ** (i / (PRESET_POINTS - 1)),
  );
  const { re, im } = design.frequencyResponse(preset.system, frequencies);
  const magnitudeDb = re.map((real, i) => -20 * Math.log10(Math.hypot(real, im[i])));
  const { band = [20, 20000], smoothing = 0, maxBoostDb = Infinity, gainStepDb = 0.1 } = settings;
  const fitted = design.fitEqualizer(
    { frequencies, magnitudeDb },
    { ...settings, band, smoothing, maxBoostDb },
  );
  const { responseDb, equalizerDb } = fitted;
  const sameLevelDb =
    -responseDb.reduce((sum, level, i) => sum + level + equalizerDb[i], 0) / responseDb.length;
  const stepped = Number((Math.round(sameLevelDb / gainStepDb) * gainStepDb).toFixed(3));
  return {
    ...fitted,
    preampDb: Math.min(fitted.preampDb, stepped),
    warnings: [...preset.warnings, ...fitted.warnings],
  };
}

/** @type {import('../arguments.js').Command} */
export const eq = {
  summary: 'Fits an equalizer to a table of levels or an impulse response, or converts a preset.',
  paths: ['MEASUREMENT'],
  options: {
    output: { short: 'o', value: 'FILE', help: 'default: standard output' },
    target: { value: 'FILE', help: 'a table of the levels wanted (default: flat)' },
    format: { value: 'NAME', read: oneOf(FORMATS), help: `${FORMATS.join(', ')} (default: apo)` },
    rate: {
      value: 'HZ',
      read: numberFrom(8000, 384000, 'whole number'),
      help: 'of the player (default: 48000)',
    },
    filters: { value: 'N', read: numberFrom(1, 32, 'whole number'), help: 'default: 10' },
    graphic: {
      value: 'HZ,HZ,...',
      read: centres,
      help: 'fixed bands, of which only the gains are fitted',
    },
    band: { value: 'LOW,HIGH', read: band, help: 'in Hz; nothing outside it is changed' },
    'max-boost': { value: 'DB', read: boost, help: 'at any frequency, or none (default: 6)' },
    gain: { value: 'LOW,HIGH', read: gainRange, help: 'of each filter, in dB (default: -12,12)' },
    q: { value: 'LOW,HIGH', read: qRange, help: 'of each peak (default: 0.4,8)' },
    'shelf-q': { value: 'LOW,HIGH', read: qRange, help: 'of each shelf (default: 0.4,0.71)' },
    'gain-step': {
      value: 'DB',
      read: numberFrom(0.001, 6),
      help: 'of gains and the preamp (default: 0.1)',
    },
    'q-step': { value: 'Q', read: numberFrom(0.001, 10), help: 'default: 0.01' },
    'frequency-step': {
      value: 'HZ',
      read: numberFrom(0.001, 1000),
      help: 'default: 1, or 0.1 below 100 Hz',
    },
    smoothing: {
      value: 'OCTAVES',
      read: numberFrom(0, 10),
      help: 'with it, narrow dips are followed too',
    },
    start: { value: 'FILE', help: 'an Equalizer APO preset to refit from' },
    as: {
      value: 'KIND',
      read: oneOf(['measurement', 'preset']),
      help: 'measurement or preset (default: by the content)',
    },
    channel: { value: 'NAME', help: 'the channel of a preset, or the column of a table' },
    taps: {
      value: 'N',
      read: numberFrom(16, 2 ** 18, 'whole number'),
      help: 'for --format wav (default: as needed)',
    },
  },

  async run([path], options) {
    const { output, format = 'apo', rate: sampleRate = 48000, channel, taps } = options;
    if (format === 'wav' && !output) throw new UsageError('--format wav needs -o FILE');
    if (taps && format !== 'wav') throw new UsageError('--taps needs --format wav');

    const design = await loadDesigner();
    /** @param {Uint8Array} file */
    const presetIn = (file) => design.parseEqualizer(file, { sampleRate, channel });
    const input = readWith(path, (file) => {
      const kind = equalizerPresetKind(file);
      if (options.as ? options.as === 'preset' : kind) return { preset: presetIn(file), kind };
      return { response: isWav(file) ? decodeWav(file) : tableReader(path, channel)(file) };
    });
    const limits = {
      target: options.target && readWith(options.target, tableReader(options.target)),
      start: options.start && readWith(options.start, presetIn),
      filters: options.filters,
      graphic: options.graphic,
      band: options.band,
      maxBoostDb: options.maxBoost,
      gainDb: options.gain,
      q: options.q,
      shelfQ: options.shelfQ,
      gainStepDb: options.gainStep,
      qStep: options.qStep,
      frequencyStep: options.frequencyStep,
      smoothing: options.smoothing,
    };
    if (output) checkOutput(output, [path, options.target, options.start].filter(Boolean));

    const settings = { ...limits, sampleRate };
    const hasLimits = Object.values(limits).some((value) => value !== undefined);
    /** @type {Made} */
    let made = input.preset ?? design.fitEqualizer(input.response, settings);
    if (input.preset && hasLimits) made = refitted(design, made, settings);
    const name = withoutExtension(basename(path));
    const content = design.exportEqualizer(made, { format, name, taps });
    if (output) await writeWhole(output, content);

    const { filters, preampDb, errorDb } = made;
    const warnings = made.warnings.map(({ message }) => message);
    if (input.kind === 'curve' && !options.as)
      warnings.unshift(
        `${path} was taken for a preset; to correct its curve, give --as measurement`,
      );
    const error = errorDb === undefined ? '' : `, error ${errorDb.toFixed(2)} dB`;
    const summary = `${oneLine(output ?? '')}: ${counted(filters.length, 'filter')}, preamp ${preampDb} dB${error}`;
    return {
      facts: { output, filters, preampDb, errorDb },
      text: output ? summary : String(content).trimEnd(),
      warnings,
    };
  },
};
