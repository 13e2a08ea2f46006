/**
 * What the reader of each format gives. The decoders pass over damage in silence, so the readers
 * look for it themselves.
 * @typedef {object} Reading
 * @property {Float32Array[]} channelData
 * @property {number} sampleRate
 * @property {boolean} [isBroken] whether the sound ends early, at a cut or at damage
 * @property {number} [statedFrames] the length that the file gives for itself
 * @property {string[]} [warnings] of anything else
 */

/** @type {Reading} */
export const NOTHING = { channelData: [], sampleRate: 0 };

/** A program that writes to a pipe cannot go back to the header, and states no length or a huge one. */
export const isOpenEnded = (/** @type {number} */ length) => length === 0 || length > 2e9;

/** @type {(width: 16 | 32, polynomial: number) => (bytes: Uint8Array) => number} High bit first, from zero. */
export function crcOf(width, polynomial) {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? polynomial << (32 - width) : 0);
    return crc;
  });
  return (bytes) => {
    let crc = 0;
    for (let n = 0; n < bytes.length; n++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[n]];
    return crc >>> (32 - width);
  };
}
