// One recording to one zone of an instrument, within its share of the bytes.
import { RingdownError } from '../../checks/error.js';
import { BitReader, BitWriter } from '../../formats/packed/bits.js';
import { readZone, writeZone } from '../../formats/packed/kinds.js';
import { frequencyOf, keyFor } from './keys.js';

/** @import { Warning } from '../../checks/error.js' */
/** @import { Zone } from '../../models/instrument.js' */
/** @import { Call } from '../instance.js' */

/**
 * @typedef {object} Job
 * @property {Float64Array[]} channels
 * @property {number} sampleRate
 * @property {number} [note]
 * @property {number} [velocity]
 * @property {number} [release]
 * @property {number} [loudnessDb] that it is brought to
 * @property {number} bytes
 * @property {object} detect
 */

/**
 * @typedef {object} ZoneFit
 * @property {Zone} [zone] none for a recording that is left out
 * @property {number} [pitch]
 * @property {number} [distance]
 * @property {number} [gainDb]
 * @property {Warning[]} warnings
 */

/** @typedef {Pick<Zone, 'frequencies' | 't60s' | 'residues'>} Modes */

/** What a zone takes beside its modes, in bytes; and a mode, in bits: its pole, and each residue. */
export const ZONE_BYTES = 56;
const [POLE_BITS, RESIDUE_BITS] = [17, 10];
/** The spectrum is measured on the zone that is chosen, and takes at most about this many bytes. */
const SPECTRUM_BYTES = 34;
/** With more, the Gram matrix by which they are rounded would take longer than the fit. */
const MOST_MODES = 1536;
/** About as far as another take of the note would be. */
const FAR_DB = 3;

/** @param {Zone} zone */
function bitsOf(zone) {
  const bits = new BitWriter();
  writeZone(bits, zone);
  return bits;
}

/** @param {Zone} zone */
export const bytesOf = (zone) => bitsOf(zone).bytes.length;

/** @type {(zone: Zone) => Zone} As a file would give it back. */
const asPacked = (zone) => readZone(new BitReader(Uint8Array.from(bitsOf(zone).bytes)));

/**
 * The first that passes, of items that pass from some point on.
 * @type {<T>(items: T[], passes: (item: T) => boolean) => number}
 */
function firstPassing(items, passes) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Where the job has no velocity, the zone has 1, and is as large as with any other.
 * @type {(call: Call, job: Job, thrift?: number) => ZoneFit}
 */
export function fitZone(call, job, thrift = 1) {
  const { channels, sampleRate, note, velocity = 1, release, loudnessDb, bytes, detect } = job;
  const affordable = (8 * (bytes - ZONE_BYTES)) / (POLE_BITS + RESIDUE_BITS * channels.length);
  const maxModes = Math.max(1, Math.floor(Math.min(affordable, MOST_MODES) / thrift));
  /** @type {{ roundings: Modes[], onset: number, pitch: number, gainDb?: number, warnings: Warning[] }} */
  const { roundings, onset, pitch, warnings, ...level } = call('fit_zone', {
    channels,
    sampleRate,
    maxModes,
    loudnessDb,
    detect,
  });
  if (roundings[0].t60s.length === 0)
    throw new RingdownError('NO_SOLUTION', 'nothing in it stands out of its noise');
  const { warning, ...key } = keyFor(pitch, note);

  const bare = roundings.map((modes) => ({ ...key, velocity, release, ...modes }));
  const first = firstPassing(bare, (zone) => bytesOf(zone) + SPECTRUM_BYTES <= bytes);
  const sound = channels.map((channel) => channel.subarray(onset));
  for (const tried of bare.slice(first)) {
    const { spectrumDb, distance } = call('measure_zone', {
      zone: tried,
      channels: sound,
      sampleRate,
      pitch: frequencyOf(key.note),
    });
    const zone = asPacked({ ...tried, spectrumDb });
    if (bytesOf(zone) > bytes) continue;
    const far = {
      code: 'TOO_FEW_MODES',
      message: `${zone.t60s.length} modes leave it ${distance.toFixed(1)} dB from its recording; raise maxBytes`,
    };
    if (warning) warnings.push(warning);
    if (distance > FAR_DB && zone.t60s.length >= maxModes) warnings.push(far);
    return { zone, pitch: pitch || undefined, distance, ...level, warnings };
  }
  if (maxModes === 1)
    throw new RingdownError(
      'NO_SOLUTION',
      `not one of its modes fits in ${bytes} bytes; raise maxBytes`,
    );
  return fitZone(call, job, thrift * 1.5);
}
