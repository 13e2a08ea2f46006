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
import { WRITERS } from '../equalizer/export.js';
import { equalizerSettings } from '../equalizer/filters.js';
import { checkMeasurement } from './filters.js';
import { points, requireRising } from './filters-checks.js';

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
 * @property {EqualizerSettings} [start] an earlier result, to refit from
 */

/**
 * @typedef {object} EqualizerCurves
 * @property {number} errorDb the RMS of response + equalizer - target over the band, about its mean
 * @property {Float64Array} frequencies even steps on a log axis, over all that is measured and audible
 * @property {Float64Array} responseDb the measurement there, smoothed
 * @property {Float64Array} targetDb the target, moved to the level of the corrected response
 * @property {Float64Array} equalizerDb the level of the filters, without the preamp
 * @property {import('../../checks/error.js').Warning[]} warnings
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

/** @param {import('../instance.js').Call} call */
export function equalizerMethods(call) {
  /** @type {(equalizer: unknown, sampleRate: number) => Equalizer} */
  const build = (equalizer, sampleRate) =>
    call('build_equalizer', { ...equalizerSettings(equalizer, 'equalizer'), sampleRate });

  return {
    /**
     * Peaks and shelves that take a measurement to a target, rounded as they will be written.
     * @param {import('./filters.js').Measurement} response
     * @param {EqualizerOptions} options
     * @returns {EqualizerFit}
     */
    fitEqualizer(response, options) {
      const settings = fitOptions(options);
      const { sampleRate, filters, band, gainDb, smoothing, graphic, start } = settings;
      number({ max: 0 })(gainDb[0], 'gainDb[0]');
      number({ min: 0 })(gainDb[1], 'gainDb[1]');
      if (graphic) {
        requireRising(graphic, 'graphic');
        number({ below: sampleRate / 2 })(graphic.at(-1), 'the last of graphic');
        if (filters && filters !== graphic.length)
          refuse('filters', filters, `left out, or ${graphic.length} as in graphic`);
      }
      const count = graphic?.length ?? filters ?? (start?.filters.length || 10);
      return call('fit_equalizer', {
        ...settings,
        response: checkMeasurement(response, settings),
        filters: Math.min(count, MAX_FITTED_FILTERS),
        band: band ?? [20, 20000],
        followsTreble: band !== undefined,
        smoothing: smoothing ?? 1 / 12,
        followsDips: smoothing !== undefined,
        start: start?.filters,
      });
    },

    /**
     * The system of filters that were edited, or of an equalizer at another rate. Without
     * `preampDb`, it gets the preamp that keeps its level at or under 0 dB.
     * @param {EqualizerSettings} equalizer
     * @param {{ sampleRate: number }} options
     */
    buildEqualizer: (equalizer, options) => build(equalizer, buildOptions(options).sampleRate),

    /**
     * Reads the parametric text of Equalizer APO, which AutoEq and REW also write.
     * @param {string | ArrayBuffer | ArrayBufferView} file
     * @param {{ sampleRate?: number, channel?: string }} [options] 48000 Hz unless given; `channel`
     *   picks among those that the file names
     */
    parseEqualizer(file, options) {
      const settings = parseOptions(options);
      return build(readApo(decodeText(file, 'file'), settings), settings.sampleRate);
    },

    /**
     * A file for another program: text, or the bytes of a WAV file.
     * @template {EqualizerFormat} Format
     * @param {EqualizerSettings & { system?: { sampleRate: number } }} equalizer
     * @param {{ format: Format, name?: string, sampleRate?: number, taps?: number }} options
     *   `sampleRate` is that of the equalizer's system unless given; `taps` is for `'wav'`
     * @returns {Format extends 'wav' ? Uint8Array<ArrayBuffer> : string}
     */
    exportEqualizer(equalizer, options) {
      const { format, name, sampleRate, taps } = exportOptions(options);
      if (taps && format !== 'wav') refuse('taps', taps, 'left out unless format is "wav"');
      const rate = sampleRate ?? ownRate(equalizer, 'equalizer').system?.sampleRate;
      const label = name?.replace(UNSAFE_IN_NAMES, ' ');
      const built = build(equalizer, audioRate(rate, 'sampleRate'));
      return /** @type {any} */ (WRITERS[format](built, { name: label, taps, call }));
    },
  };
}
