// What the Equalizer mode keeps, and the options of the fit that it stands for.

/** @import { EqualizerFilter } from 'ringdown' */
/** @import { Target } from '../../../ui/panels/filter-target.js' */

/**
 * @typedef {object} Settings
 * @property {Target} response
 * @property {keyof typeof TARGETS | 'file'} target
 * @property {{ name: string, curve: Target }} [targetFile]
 * @property {keyof typeof RANGES} range
 * @property {keyof typeof LAYOUTS} layout
 * @property {number} count of parametric bands
 * @property {number} maxBoostDb
 * @property {boolean} followsDips
 * @property {number} sampleRate of the device that the bands are for
 * @property {number} highestPreampDb that of a preset, or what the user typed: no new fit goes above it
 */

/** @typedef {Settings & { filters?: EqualizerFilter[], preampDb?: number, isFitted?: boolean }} Work Fitted, if it has no filters. */

export const TARGETS = { flat: 'Flat', slope: 'Falling 1 dB an octave' };
export const RANGES = { usual: 'Up to 10 kHz', bass: 'Bass, to 300 Hz', all: 'Up to 20 kHz' };
export const LAYOUTS = { parametric: 'Parametric', octaves: 'Graphic, 10', thirds: 'Graphic, 31' };

const FLAT = { frequencies: [20, 20480], magnitudeDb: [0, 0] };
const SLOPE = { ...FLAT, magnitudeDb: [0, -10] };
const BANDS = { usual: undefined, bass: [20, 300], all: [20, 20000] };
const DECADE = [1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8];
const THIRDS = [10, 100, 1000, 10000]
  .flatMap((scale) => DECADE.map((step) => Number((scale * step).toPrecision(3))))
  .filter((frequency) => frequency >= 20 && frequency <= 20000);
const CENTRES = {
  parametric: undefined,
  octaves: THIRDS.filter((_, i) => i % 3 === 2),
  thirds: THIRDS,
};

/** @type {Settings} */
export const DEFAULTS = {
  response: FLAT,
  target: 'flat',
  range: 'usual',
  layout: 'parametric',
  count: 10,
  maxBoostDb: 6,
  followsDips: false,
  sampleRate: 48000,
  highestPreampDb: 0,
};

/** @type {(settings: Settings) => Parameters<import('ringdown').Designer['fitEqualizer']>[1]} */
export function optionsOf(settings) {
  const { sampleRate } = settings;
  const graphic = CENTRES[settings.layout]?.filter((frequency) => frequency < sampleRate / 2);
  return {
    sampleRate,
    graphic,
    filters: graphic ? undefined : settings.count,
    target: { flat: FLAT, slope: SLOPE, file: settings.targetFile?.curve }[settings.target],
    band: BANDS[settings.range],
    maxBoostDb: settings.maxBoostDb,
    smoothing: settings.followsDips ? 1 / 24 : undefined,
  };
}

/** @type {(settings: Settings, frequency: number) => boolean} Whether the error counts there. */
export const isInRange = ({ range }, frequency) => frequency <= (BANDS[range]?.[1] ?? 10000);
