import { MAX_CHANNELS } from '../../../worklet/protocol.js';
import {
  borrowedVector,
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

/** @typedef {{ kind: 'instrument', zones: Zone[] }} InstrumentModel */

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

/** @type {(value: unknown, name: string) => { kind: 'instrument', channels: number, zones: ReturnType<typeof fields>[] }} */
export function instrumentModel(value, name) {
  let residues = 0;
  /** @type {typeof fields} */
  function zone(given, path) {
    const checked = fields(given, path);
    const columns = {
      [`${path}.frequencies`]: checked.frequencies,
      [`${path}.t60s`]: checked.t60s,
    };
    for (const [i, { re, im }] of checked.residues.entries()) {
      sameLength({
        ...columns,
        [`${path}.residues[${i}].re`]: re,
        [`${path}.residues[${i}].im`]: im,
      });
      residues += re.length;
    }
    if (residues > MAX_RESIDUES)
      refuse(`the residues of ${name}`, residues, `at most ${MAX_RESIDUES}`, 'LIMIT_EXCEEDED');
    return checked;
  }
  const model = record({
    kind: oneOf(['instrument']),
    zones: list(zone, { maxLength: MAX_ZONES }),
  })(value, name);
  return { ...model, channels: Math.max(...model.zones.map((each) => each.residues.length)) };
}
