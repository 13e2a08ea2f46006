import {
  audioRate,
  bounds,
  integer,
  number,
  oneOf,
  optional,
  options,
  record,
  refuse,
  text,
  vector,
} from '../../checks/index.js';
import { decodeText } from '../../formats/text.js';
import { readApo } from '../equalizer/apo.js';
import { followCurve, keepCurve } from '../equalizer/curves.js';
import { WRITERS } from '../equalizer/export.js';
import { equalizerSettings } from '../equalizer/filters.js';
import { checkMeasurement } from './filters.js';
import { points, requireRising } from './filters-checks.js';

/** @import { Warning } from '../../checks/error.js' */
/** @import { Numbers } from '../../checks/index.js' */
/** @import { Equalizer, EqualizerSettings } from '../equalizer/filters.js' */

/**
 * @typedef {object} EqualizerOptions
 * @property {number} sampleRate of the filters
 * @property {number} [filters] how many, with at most one shelf of each kind. Default 10.
 * @property {import('./filters-checks.js').ResponsePoints} [target] at any height. Default: flat.
 * @property {Numbers} [band] `[low, high]`: where filters lie and the error counts. Without it,
 *   detail above 10 kHz is not followed.
 * @property {Numbers} [gainDb] the bounds of each filter. Default `[-12, 12]`.
 * @property {Numbers} [q] the bounds of each peak. Default `[0.4, 8]`.
 * @property {Numbers} [shelfQ] the bounds of each shelf. Default `[0.4, 0.71]`.
 * @property {number} [maxBoostDb] of all the filters together, at every frequency. Default 6.
 * @property {number} [smoothing] in octaves. Without it, narrow dips are not followed.
 * @property {Numbers} [graphic] the fixed frequencies of a graphic equalizer. Only gains are
 *   fitted, and Q follows from the spacing, within `q`.
 * @property {number} [gainStepDb] for a device that takes only multiples of this, in its preamp too
 * @property {number} [qStep] the same for Q
 * @property {number} [frequencyStep] the same for the frequencies that are fitted
 * @property {EqualizerSettings} [start] an earlier result, to refit from
 */

/**
 * @typedef {object} EqualizerCurves
 * @property {number} errorDb the RMS of response + equalizer - target over the band, about its mean
 * @property {Float64Array} frequencies even steps on a log axis, over all that is measured and audible
 * @property {Float64Array} responseDb the measurement there, smoothed
 * @property {Float64Array} targetDb the target, moved to the level of the corrected response
 * @property {Float64Array} equalizerDb the level of the filters, without the preamp
 * @property {Partial<EqualizerOptions>} limits the bounds, steps and fixed bands that were given,
 *   which an export for another rate keeps
 * @property {Warning[]} warnings
 */

/**
 * @typedef {object} PresetFacts
 * @property {string[]} channels those that the file names, as `L`, `R`, `C`, `LFE`, `RL` and so on
 * @property {Warning[]} warnings `APPROXIMATED`: bands stand for a `GraphicEQ` curve. `LEFT_OUT`: a
 *   line is for a stage that does not play.
 */

/** @typedef {Equalizer & EqualizerCurves} EqualizerFit */
/** @typedef {keyof typeof WRITERS} EqualizerFormat */

export const MAX_FITTED_FILTERS = 32;
const MAX_EQUALIZER_TAPS = 2 ** 18;
/** These would start a line, steer a terminal, reorder the text on screen, or be refused by YAML. */
const UNSAFE_IN_NAMES = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_C}\ufeff\ufffe\uffff]+/gu;

const qBounds = bounds({ min: 0.1, max: 30 });
const fitOptions = options({
  sampleRate: audioRate,
  filters: optional(integer({ min: 1, max: MAX_FITTED_FILTERS })),
  target: optional(points),
  band: optional(bounds({ min: 1 })),
  gainDb: optional(bounds({ min: -40, max: 40 }), Float64Array.of(-12, 12)),
  q: optional(qBounds, Float64Array.of(0.4, 8)),
  shelfQ: optional(qBounds, Float64Array.of(0.4, 0.71)),
  maxBoostDb: optional(number({ min: 0, max: Infinity }), 6),
  smoothing: optional(number({ min: 0, max: 10 })),
  graphic: optional(vector({ minLength: 2, maxLength: MAX_FITTED_FILTERS, min: 1 })),
  gainStepDb: optional(number({ min: 0.001, max: 6 })),
  qStep: optional(number({ min: 0.001, max: 10 })),
  frequencyStep: optional(number({ min: 0.001, max: 1000 })),
  start: optional(equalizerSettings),
});
const buildOptions = options({ sampleRate: audioRate });
const parseOptions = options({ sampleRate: optional(audioRate, 48000), channel: optional(text) });
const exportOptions = options({
  format: oneOf(/** @type {EqualizerFormat[]} */ (Object.keys(WRITERS))),
  name: optional(text),
  sampleRate: optional(audioRate),
  taps: optional(integer({ min: 16, max: MAX_EQUALIZER_TAPS })),
});
const ownRate = record({ system: optional(record({ sampleRate: audioRate })) });

const LIMITS = /^(band|gainDb|q|shelfQ|graphic|.*Step.*)$/;

/** @type {(range: ArrayLike<number>, name: string, step?: number) => void} */
function requireMultiple(range, name, step) {
  if (step && Math.ceil(range[0] / step - 1e-7) > range[1] / step + 1e-7)
    refuse(`the step of ${name}`, step, `one with a multiple from ${range[0]} to ${range[1]}`);
}

/** @param {import('../instance.js').Call} call */
export function equalizerMethods(call) {
  /** @type {(equalizer: unknown, sampleRate: number) => Equalizer} */
  const build = (equalizer, sampleRate) =>
    call('build_equalizer', { ...equalizerSettings(equalizer, 'equalizer'), sampleRate });

  /**
   * Peaks and shelves that take a measurement to a target, rounded as they will be written.
   * @param {import('./filters.js').Measurement} response
   * @param {EqualizerOptions} options
   * @returns {EqualizerFit}
   */
  function fitEqualizer(response, options) {
    const settings = fitOptions(options);
    const { sampleRate, filters, band, gainDb, smoothing, graphic, start } = settings;
    number({ max: 0 })(gainDb[0], 'gainDb[0]');
    number({ min: 0 })(gainDb[1], 'gainDb[1]');
    requireMultiple(settings.q, 'q', settings.qStep);
    if (graphic) {
      requireRising(graphic, 'graphic');
      number({ below: sampleRate / 2 })(graphic.at(-1), 'the last of graphic');
      if (filters && filters !== graphic.length)
        refuse('filters', filters, `left out, or ${graphic.length} as in graphic`);
    } else {
      requireMultiple(settings.shelfQ, 'shelfQ', settings.qStep);
      if (band) requireMultiple(band, 'band', settings.frequencyStep);
    }
    const count = graphic?.length ?? filters ?? (start?.filters.length || 10);
    const fitted = call('fit_equalizer', {
      ...settings,
      response: checkMeasurement(response, settings),
      filters: Math.min(count, MAX_FITTED_FILTERS),
      band: band ?? [20, 20000],
      followsTreble: band !== undefined,
      smoothing: smoothing ?? 1 / 12,
      followsDips: smoothing !== undefined,
      start: start?.filters,
    });
    const given = Object.entries(settings).filter(
      ([key]) => LIMITS.test(key) && Object(options)[key],
    );
    const limits = given.map(([key, value]) => [
      key,
      typeof value === 'number' ? value : Array.from(Object(value)),
    ]);
    return { ...fitted, limits: Object.fromEntries(limits) };
  }
  const tools = { fitEqualizer, call };

  return {
    fitEqualizer,

    /**
     * The system of filters that were edited, or of an equalizer at another rate. Without
     * `preampDb`, it gets the preamp that keeps its level at or under 0 dB.
     * @param {EqualizerSettings} equalizer
     * @param {{ sampleRate: number }} options
     */
    buildEqualizer: (equalizer, options) => build(equalizer, buildOptions(options).sampleRate),

    /**
     * Reads the text of Equalizer APO, which AutoEq and REW also write.
     * @param {string | ArrayBuffer | ArrayBufferView} file
     * @param {{ sampleRate?: number, channel?: string }} [options] 48000 Hz unless given; `channel`
     *   is a name or a number, as APO has them
     * @returns {Equalizer & PresetFacts}
     */
    parseEqualizer(file, options) {
      const { sampleRate, channel } = parseOptions(options);
      const { curves, channels, warnings, ...read } = readApo(
        decodeText(file, 'file'),
        sampleRate,
        channel,
      );
      const played = curves.length
        ? followCurve(tools, curves, read.preampDb, sampleRate, warnings)
        : read;
      return { ...build(played, sampleRate), channels, warnings };
    },

    /**
     * A file for another program: text, or the bytes of a WAV file.
     * @template {EqualizerFormat} Format
     * @param {EqualizerSettings & { system?: { sampleRate: number } }} equalizer
     * @param {{ format: Format, name?: string, sampleRate?: number, taps?: number }} options
     *   `sampleRate` is that of the equalizer's system unless given, and a fit is adjusted to keep
     *   its curve there; `taps` is for `'wav'`
     * @returns {Format extends 'wav' ? Uint8Array<ArrayBuffer> : string}
     */
    exportEqualizer(equalizer, options) {
      const { format, name, sampleRate, taps } = exportOptions(options);
      if (taps && format !== 'wav') refuse('taps', taps, 'left out unless format is "wav"');
      const fittedRate = ownRate(equalizer, 'equalizer').system?.sampleRate;
      const rate = audioRate(sampleRate ?? fittedRate, 'sampleRate');
      const label = name?.replace(UNSAFE_IN_NAMES, ' ');
      const { limits } = Object(equalizer);
      const kept =
        limits && fittedRate && fittedRate !== rate
          ? keepCurve(tools, build(equalizer, fittedRate), rate, limits)
          : equalizer;
      const built = build(kept, rate);
      return /** @type {any} */ (WRITERS[format](built, { name: label, taps, call }));
    },
  };
}
