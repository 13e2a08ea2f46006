import { MAX_CHANNELS } from '../../../worklet/protocol.js';
import {
  borrowedVector,
  bounds,
  isArrayLike,
  list,
  number,
  oneOf,
  optional,
  record,
  refuse,
  sameLength,
  vector,
} from '../checks/index.js';
import { LARGEST_GAIN } from './modal.js';

/**
 * One recording of an instrument. Its sound in a channel is the real part of the sum of
 * residue * 1000^(-t / t60) * exp(2 pi j frequency t).
 * @typedef {object} Zone
 * @property {number} note the key that plays it untransposed
 * @property {number} velocity at which it has its own level, up to 1. Zones that share this and
 *   their note are takes.
 * @property {number} [cents] by which it is sharp of its key. Default 0.
 * @property {number} [release] the t60 that a note off adds. Default: by the note's pitch.
 * @property {ArrayLike<number>} frequencies
 * @property {ArrayLike<number>} t60s
 * @property {{ re: ArrayLike<number>, im: ArrayLike<number> }[]} residues for each channel
 * @property {ArrayLike<number>} [spectrumDb] its mean power under the window exp(-4 t), in
 *   triangular third octaves from two octaves under its key. With it, the level and the tone move
 *   smoothly to those of other zones.
 */

/**
 * What makes an instrument behave as a piano does. `{}` has the settings of a usual grand.
 * @typedef {object} Piano
 * @property {ArrayLike<number>} [pedalRange] the values of controller 64 between which the dampers
 *   lift. Default [32, 96].
 * @property {number} [highestDamper] the last key that has a damper. Default 88.
 * @property {number} [softPedal] how strongly it acts, from 0 to 4. Default 1.
 * @property {number} [resonance] how strongly free strings are driven, from 0 to 4. Default 1.
 */

/** @typedef {{ kind: 'instrument', zones: Zone[], piano?: Piano }} InstrumentModel */

export const MAX_ZONES = 4096;
export const MAX_ZONE_MODES = 4096;
export const MAX_ZONE_BANDS = 48;
/** Modes times channels, over all zones. */
const MAX_RESIDUES = 2 ** 22;
const ZONE_LEVEL_RANGE_DB = 1000;

const lengths = { minLength: 0, maxLength: MAX_ZONE_MODES };
const part = borrowedVector({ ...lengths, min: -LARGEST_GAIN, max: LARGEST_GAIN });

export const zoneKey = {
  note: number({ min: 0, max: 127 }),
  velocity: number({ min: 0.001, max: 1 }),
  release: optional(number({ min: 0.001, max: 1000 })),
};

const fields = record({
  ...zoneKey,
  cents: optional(number({ min: -1200, max: 1200 }), 0),
  frequencies: borrowedVector({ ...lengths, min: 0, max: 1e6 }),
  t60s: borrowedVector({ ...lengths, min: 2 ** -20, max: 2 ** 20 }),
  residues: list(record({ re: part, im: part }), { maxLength: MAX_CHANNELS }),
  spectrumDb: optional(
    vector({
      minLength: 2,
      maxLength: MAX_ZONE_BANDS,
      min: -ZONE_LEVEL_RANGE_DB,
      max: ZONE_LEVEL_RANGE_DB,
    }),
  ),
});

const strength = optional(number({ min: 0, max: 4 }), 1);
const pianoFields = record({
  pedalRange: optional(bounds({ min: 0, max: 127 }), Float64Array.of(32, 96)),
  highestDamper: optional(number({ min: -1, max: 127 }), 88),
  softPedal: strength,
  resonance: strength,
});

/** @type {(value: unknown, name: string) => ReturnType<typeof pianoFields> | undefined} Text, say, is a field of the user's own. */
const piano = (value, name) =>
  value && typeof value === 'object' && !isArrayLike(value) ? pianoFields(value, name) : undefined;

/** @type {(value: unknown, name: string) => { kind: 'instrument', channels: number, zones: ReturnType<typeof fields>[], piano: ReturnType<typeof piano> }} */
export function instrumentModel(value, name) {
  let residues = 0;
  /** @type {typeof fields} */
  function zone(given, path) {
    const checked = fields(given, path);
    const { length } = checked.frequencies;
    /** @type {(column: Float64Array, key: string) => unknown} The names are made only for a fault. */
    const checkLength = (column, key) =>
      column.length === length ||
      sameLength({ [`${path}.frequencies`]: checked.frequencies, [`${path}.${key}`]: column });
    checkLength(checked.t60s, 't60s');
    for (const [i, { re, im }] of checked.residues.entries()) {
      checkLength(re, `residues[${i}].re`);
      checkLength(im, `residues[${i}].im`);
      residues += length;
    }
    if (residues > MAX_RESIDUES)
      refuse(`the residues of ${name}`, residues, `at most ${MAX_RESIDUES}`, 'LIMIT_EXCEEDED');
    return checked;
  }
  const model = record({
    kind: oneOf(['instrument']),
    zones: list(zone, { maxLength: MAX_ZONES }),
    piano,
  })(value, name);
  return { ...model, channels: Math.max(...model.zones.map((each) => each.residues.length)) };
}
