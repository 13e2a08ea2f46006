// An instrument model as wasm/dsp/instrument/zones.h takes it.
import { MAX_ZONE_MODES } from '../models/instrument.js';

/** The audio thread takes in this much within a small part of a block. A zone counts for some more. */
const [PIECE_BYTES, ZONE_BYTES] = [2 ** 18, 1000];

/**
 * Sorted as whole numbers, which is many times as fast: the upper bits of a positive float are in its
 * order, and the index takes the place of the rest.
 * @param {Float64Array} t60s
 */
function byFallingT60(t60s) {
  const keys = new Int32Array(new Float32Array(t60s).buffer);
  for (let i = 0; i < keys.length; i++) keys[i] = (~keys[i] & -MAX_ZONE_MODES) | i;
  keys.sort();
  for (let i = 0; i < keys.length; i++) keys[i] &= MAX_ZONE_MODES - 1;
  return keys;
}

/**
 * Apart, so that it is optimized early in a page's first load.
 * @type {(column: Float64Array, order: Int32Array, values: Float32Array, at: number) => void}
 */
function copyInOrder(column, order, values, at) {
  for (let k = 0; k < order.length; k++) values[at + k] = column[order[k]];
}

/** @typedef {ReturnType<typeof import('../models/instrument.js').instrumentModel>} Checked */

/** @param {Checked['zones'][number]} zone */
function zoneMessage({ frequencies, t60s, residues, spectrumDb = new Float64Array(), ...key }) {
  const columns = [frequencies, t60s, ...residues.flatMap(({ re, im }) => [re, im])];
  const groups = Math.ceil(t60s.length / 4);
  const values = new Float32Array(4 * groups * columns.length + spectrumDb.length);
  const order = byFallingT60(t60s);
  for (const [i, column] of columns.entries()) copyInOrder(column, order, values, 4 * groups * i);
  // The silent modes that fill the last group end with it.
  values.fill(t60s[order[order.length - 1]], 4 * groups + order.length, 8 * groups);
  values.set(spectrumDb, 4 * groups * columns.length);
  return { ...key, groups, channels: residues.length, bands: spectrumDb.length, values };
}

/**
 * The zones in order, a few at a time.
 * @param {Checked} model
 */
export function zonePieces(model) {
  const zones = model.zones
    .toSorted((a, b) => a.note - b.note || a.velocity - b.velocity)
    .map(zoneMessage);
  const mostGroups = Math.max(...zones.map(({ groups }) => groups));
  const whole = { zoneCount: zones.length, mostGroups, isPiano: Boolean(model.piano) };
  /** @type {{ zones: typeof zones }[]} */
  const pieces = [];
  let size = Infinity;
  for (const zone of zones) {
    if (size > PIECE_BYTES) {
      pieces.push({ ...whole, zones: [] });
      size = 0;
    }
    pieces[pieces.length - 1].zones.push(zone);
    size += zone.values.byteLength + ZONE_BYTES;
  }
  return pieces;
}
