// An instrument model as wasm/dsp/instrument/zones.h takes it.
import { MAX_ZONE_MODES } from '../models/instrument.js';

/** @param {Float64Array} t60s Sorted as whole numbers, which is many times as fast. */
function byFallingT60(t60s) {
  const keys = new Uint32Array(t60s.length);
  for (let i = 0; i < keys.length; i++) {
    keys[i] = Math.round(2000 - 64 * Math.log2(t60s[i])) * MAX_ZONE_MODES + i;
  }
  keys.sort();
  for (let i = 0; i < keys.length; i++) keys[i] %= MAX_ZONE_MODES;
  return keys;
}

/**
 * Apart, so that it is optimized early in a page's first load.
 * @type {(column: Float64Array, order: Uint32Array, values: Float32Array, at: number) => void}
 */
function copyInOrder(column, order, values, at) {
  for (let k = 0; k < order.length; k++) values[at + k] = column[order[k]];
}

/** @param {ReturnType<typeof import('../models/instrument.js').instrumentModel>} model */
export function zonesMessage(model) {
  const sorted = model.zones.toSorted((a, b) => a.note - b.note || a.velocity - b.velocity);
  let size = 0;
  const zones = sorted.map(({ note, velocity, cents, release = 0, t60s, residues, spectrumDb }) => {
    const [count, channels, bands, start] = [
      t60s.length,
      residues.length,
      spectrumDb?.length ?? 0,
      size,
    ];
    size += count * (2 + 2 * channels) + bands;
    return { note, velocity, cents, release, count, channels, bands, start };
  });
  const values = new Float32Array(size);
  for (const [i, { frequencies, t60s, residues, spectrumDb = [] }] of sorted.entries()) {
    const order = byFallingT60(t60s);
    let at = zones[i].start;
    for (const column of [frequencies, t60s, ...residues.flatMap(({ re, im }) => [re, im])]) {
      copyInOrder(column, order, values, at);
      at += order.length;
    }
    values.set(spectrumDb, at);
  }
  return { zones, values, ownModes: Math.max(1, ...zones.map(({ count }) => count)) };
}
