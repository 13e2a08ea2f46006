// AIFF and AIFF-C. Their samples are those of WAV in another wrapper, so `decodeWav` reads them.
import { decodeWav } from 'ringdown';
import { bigEndianAt, findChunk, joined, textAt } from '../bytes.js';
import { isOpenEnded, NOTHING } from './reading.js';

/** WAV's format tags. */
const [PCM, FLOAT, A_LAW, MU_LAW] = [1, 3, 6, 7];

/**
 * By compression type, in lower case. Without a `width` in bytes, the header's bits give it.
 * @type {Record<string, { tag: number, width?: number, isLittleEndian?: boolean, isUnsigned?: boolean }>}
 */
const ENCODINGS = {
  none: { tag: PCM },
  twos: { tag: PCM },
  sowt: { tag: PCM, isLittleEndian: true },
  'raw ': { tag: PCM, width: 1, isUnsigned: true },
  in24: { tag: PCM, width: 3 },
  in32: { tag: PCM, width: 4 },
  '42ni': { tag: PCM, width: 3, isLittleEndian: true },
  '23ni': { tag: PCM, width: 4, isLittleEndian: true },
  fl32: { tag: FLOAT, width: 4 },
  fl64: { tag: FLOAT, width: 8 },
  alaw: { tag: A_LAW, width: 1 },
  ulaw: { tag: MU_LAW, width: 1 },
};
const COMMON_LENGTH = 18;
/** The sound chunk starts with the offset of its samples, and a block size. */
const SOUND_HEAD = 8;

/** @type {(file: Uint8Array, at: number) => number} A positive 80-bit float. */
const extendedAt = (file, at) =>
  bigEndianAt(file, at + 2, 8) * 2 ** (bigEndianAt(file, at, 2) - 16383 - 63);

/** @type {(format: { tag: number, channels: number, width: number, isLittleEndian?: boolean }, samples: Uint8Array) => Uint8Array} */
function asWav({ tag, channels, width, isLittleEndian }, samples) {
  const names = `${isLittleEndian ? 'RIFF' : 'RIFX'}....WAVEfmt ${'.'.repeat(20)}data....`;
  const header = new TextEncoder().encode(names);
  const view = new DataView(header.buffer);
  // Any rate will do, since AIFF's need not be whole and is kept apart.
  const longs = { 16: 16, 24: 1, 40: samples.length };
  const shorts = { 20: tag, 22: channels, 32: channels * width, 34: 8 * width };
  for (const [at, value] of Object.entries(longs)) view.setUint32(+at, value, isLittleEndian);
  for (const [at, value] of Object.entries(shorts)) view.setUint16(+at, value, isLittleEndian);
  return joined([header, samples]);
}

/** @type {(file: Uint8Array) => import('./reading.js').Reading} */
export function readAiff(file) {
  const [common, sound] = ['COMM', 'SSND'].map((name) => findChunk(file, name));
  if (!common || !sound || common.length < COMMON_LENGTH) return NOTHING;
  const hasType = textAt(file, 8) === 'AIFC' && common.length > COMMON_LENGTH;
  const type = hasType ? textAt(file, common.start + COMMON_LENGTH) : 'NONE';
  const encoding = ENCODINGS[type.toLowerCase()];
  if (!encoding)
    throw new Error(`the AIFF-C compression "${type.trim()}" is not read; convert the file to PCM`);
  const channels = bigEndianAt(file, common.start, 2);
  const statedFrames = bigEndianAt(file, common.start + 2);
  const { width = Math.ceil(bigEndianAt(file, common.start + 6, 2) / 8) } = encoding;
  const sampleRate = extendedAt(file, common.start + 8);
  if (!(channels > 0 && width > 0 && sampleRate >= 1 && sampleRate < 2 ** 32)) return NOTHING;

  const start = sound.start + SOUND_HEAD + bigEndianAt(file, sound.start);
  const isStreamed = isOpenEnded(sound.length);
  const stated = isStreamed ? Infinity : statedFrames * channels * width || Infinity;
  const end = isStreamed ? file.length : Math.min(start + stated, sound.start + sound.length);
  const stored = file.subarray(start, end);
  // Bytes are signed here, and unsigned in WAV.
  const isSigned = encoding.tag === PCM && width === 1 && !encoding.isUnsigned;
  const samples = isSigned ? stored.map((byte) => byte ^ 0x80) : stored;
  const channelData = decodeWav(asWav({ ...encoding, channels, width }, samples)).channels;
  const isBroken = !isStreamed && channelData[0].length < statedFrames;
  return { channelData, sampleRate, statedFrames, isBroken };
}
