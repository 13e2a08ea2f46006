import { bigEndianAt } from '../bytes.js';
import { crcOf } from './reading.js';

const [FIRST_BLOCK, BLOCK_HEAD, IS_LAST_BLOCK] = [4, 4, 0x80];
/** The bytes in which two fields of STREAMINFO start: the bits of a sample less one, and the length. */
const [BITS, STATED_FRAMES] = [20, 21];
const crc16 = crcOf(16, 0x8005);

/** @param {Uint8Array} file Each frame ends in its own checksum, so that of all together is zero. */
function areFramesWhole(file) {
  let at = FIRST_BLOCK;
  for (let isLast = false; !isLast && at < file.length; ) {
    isLast = file[at] >= IS_LAST_BLOCK;
    at += BLOCK_HEAD + bigEndianAt(file, at + 1, 3);
  }
  return crc16(file.subarray(at)) === 0;
}

/** @type {(file: Uint8Array) => Promise<import('./reading.js').Reading>} The decoder stops at the first bad frame. */
export async function readFlac(file) {
  const { default: decode } = await import('@audio/decode-flac');
  const { channelData, sampleRate } = await decode(file);
  // The decoder takes the highest integer for 1, which makes 8 bits 0.07 dB too loud.
  const fullScale = 2 ** ((bigEndianAt(file, BITS, 2) >> 4) & 31);
  for (const channel of channelData) {
    for (let n = 0; n < channel.length; n++)
      channel[n] = Math.round(channel[n] * (fullScale - 1)) / fullScale;
  }
  // An encoder that writes to a pipe states no length.
  const statedFrames = bigEndianAt(file, STATED_FRAMES, 5) % 2 ** 36;
  const isBroken = statedFrames ? channelData[0]?.length < statedFrames : !areFramesWhole(file);
  return { channelData, sampleRate, statedFrames, isBroken };
}
