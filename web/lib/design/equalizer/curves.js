// Bands that follow a given curve: that of a GraphicEQ line, or that of a fit at another rate.

/** @import { EqualizerFit, EqualizerOptions } from '../methods/equalizer.js' */
/** @import { Equalizer, EqualizerSettings } from './filters.js' */

/** @typedef {number[][]} Curve Pairs of a frequency, rising, and a gain in dB. */

/**
 * @typedef {object} Tools
 * @property {(response: import('../methods/filters.js').Measurement, options: EqualizerOptions) => EqualizerFit} fitEqualizer
 * @property {import('../instance.js').Call} call
 */

const FREQUENCIES = Array.from({ length: 960 }, (_, i) => 20 * 1000 ** (i / 959));
/**
 * A fit spends no band on a few tenths of a dB, so a second one is shown what is left, magnified.
 * The level of so small a band is in proportion to its gain.
 */
const PASSES = [
  { filters: 16, scale: 1 },
  { filters: 16, scale: 5 },
];
/** Wider bands would follow a slope by cancelling each other. */
const CURVE_BOUNDS = { gainDb: [-20, 20], q: [0.4, 20], shelfQ: [0.4, 1] };
/** Filters that miss by less at another rate are left as they were fitted. */
const CLOSE_DB = 0.1;

/** @param {number} sampleRate */
const audibleAt = (sampleRate) => FREQUENCIES.filter((frequency) => frequency < 0.46 * sampleRate);

/** @type {(a: number[], b: number[], offset?: number) => number} */
const largestGap = (a, b, offset = 0) =>
  Math.max(...a.map((level, i) => Math.abs(level - b[i] - offset)));

/** @type {(tools: Tools, equalizer: EqualizerSettings, sampleRate: number, frequencies: number[]) => number[]} */
const levelsOf = ({ call }, { filters }, sampleRate, frequencies) =>
  call('equalizer_levels', { filters, sampleRate, frequencies });

/** @type {(tools: Tools, frequencies: number[], levels: number[], options: EqualizerOptions) => EqualizerFit} */
const fitTo = ({ fitEqualizer }, frequencies, levels, options) =>
  fitEqualizer(
    { frequencies, magnitudeDb: levels.map((level) => -level) },
    {
      band: [20, 20000],
      gainDb: [-40, 40],
      q: [0.1, 30],
      shelfQ: [0.1, 2],
      ...options,
      maxBoostDb: Infinity,
      smoothing: 0,
    },
  );

/**
 * As APO draws it: straight over log frequency, and level beyond the ends.
 * @type {(curve: Curve, frequency: number) => number}
 */
function gainAt(curve, frequency) {
  const above = curve.findIndex(([each]) => each > frequency);
  if (above <= 0) return Number(curve.at(above)?.[1]);
  const [[low, from], [high, to]] = curve.slice(above - 1, above + 1);
  return from + ((to - from) * Math.log(frequency / low)) / Math.log(high / low);
}

/**
 * @param {Tools} tools
 * @param {Curve[]} curves in series
 * @param {number} preampDb
 * @param {number} sampleRate
 * @param {import('../../checks/error.js').Warning[]} warnings gets one that says how near the bands come
 * @returns {EqualizerSettings}
 */
export function followCurve(tools, curves, preampDb, sampleRate, warnings) {
  const frequencies = audibleAt(sampleRate);
  const wanted = frequencies.map((f) => curves.reduce((sum, curve) => sum + gainAt(curve, f), 0));
  /** @type {Equalizer['filters']} */
  const bands = [];
  let levels = wanted.map(() => 0);
  for (const { filters, scale } of PASSES) {
    const rest = wanted.map((level, i) => scale * (level - levels[i]));
    for (const band of fitTo(tools, frequencies, rest, { sampleRate, filters, ...CURVE_BOUNDS })
      .filters)
      if (band.gainDb) bands.push({ ...band, gainDb: Number((band.gainDb / scale).toFixed(2)) });
    levels = levelsOf(tools, { filters: bands }, sampleRate, frequencies);
  }
  const offset = wanted.reduce((sum, level, i) => sum + level - levels[i], 0) / wanted.length;
  const miss = Math.ceil(10 * largestGap(wanted, levels, offset)) / 10;
  warnings.push({
    code: 'APPROXIMATED',
    message: `bands follow the GraphicEQ curve within ${miss} dB`,
  });
  return {
    filters: bands.sort((a, b) => a.frequency - b.frequency),
    preampDb: Number((preampDb + offset).toFixed(2)),
  };
}

/**
 * The same frequency, gain and Q give another curve at another rate, most of all in the treble.
 * @param {Tools} tools
 * @param {Equalizer} equalizer
 * @param {number} sampleRate the other rate
 * @param {Partial<EqualizerOptions>} limits
 * @returns {EqualizerSettings}
 */
export function keepCurve(tools, equalizer, sampleRate, limits) {
  const ownRate = equalizer.system.sampleRate;
  const frequencies = audibleAt(Math.min(ownRate, sampleRate));
  const wanted = levelsOf(tools, equalizer, ownRate, frequencies);
  /** @param {EqualizerSettings} bands */
  const missOf = (bands) => largestGap(wanted, levelsOf(tools, bands, sampleRate, frequencies));
  const hasRoom = Array.from(limits.graphic ?? []).every((frequency) => frequency < sampleRate / 2);
  if (!hasRoom || missOf(equalizer) < CLOSE_DB) return equalizer;
  const fitted = fitTo(tools, frequencies, wanted, { ...limits, sampleRate, start: equalizer });
  if (missOf(fitted) >= missOf(equalizer)) return equalizer;
  return { filters: fitted.filters, preampDb: Math.min(fitted.preampDb, equalizer.preampDb) };
}
