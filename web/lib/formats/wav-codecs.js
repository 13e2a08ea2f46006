// Turns the bytes of a WAV data chunk into samples from -1 to 1.

/**
 * @typedef {object} WavFormat
 * @property {number} tag
 * @property {number} channels
 * @property {number} blockSize bytes in a frame or, for ADPCM, in a block
 * @property {number} bits
 * @property {boolean} littleEndian
 */

/** @typedef {(data: DataView, at: number, littleEndian: boolean) => number} SampleReader */

export const PCM = 1;
export const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
export const IMA_ADPCM = 0x11;

/** @type {SampleReader} */
function readInt24(data, at, littleEndian) {
  const high = data.getInt8(littleEndian ? at + 2 : at);
  return (high * 65536 + data.getUint16(littleEndian ? at : at + 1, littleEndian)) / 2 ** 23;
}

/** @type {SampleReader} ITU-T G.711 */
function readALaw(data, at) {
  const code = data.getUint8(at) ^ 0x55;
  const segment = (code >> 4) & 7;
  const step = (code & 15) + 0.5;
  const size = segment === 0 ? step * 16 : (step + 16) * 2 ** (segment + 3);
  return (code & 0x80 ? size : -size) / 32768;
}

/** @type {SampleReader} ITU-T G.711 */
function readMuLaw(data, at) {
  const code = ~data.getUint8(at);
  const size = ((code & 15) + 16.5) * 2 ** (((code >> 4) & 7) + 3) - 132;
  return (code & 0x80 ? 0 - size : size) / 32768;
}

/**
 * By format tag and then by bytes a sample. Narrower samples sit in the high bits of their bytes,
 * so the container alone sets the scale.
 * @type {Record<number, Record<number, SampleReader | undefined> | undefined>}
 */
export const SAMPLE_READERS = {
  [PCM]: {
    1: (data, at) => (data.getUint8(at) - 128) / 128,
    2: (data, at, littleEndian) => data.getInt16(at, littleEndian) / 2 ** 15,
    3: readInt24,
    4: (data, at, littleEndian) => data.getInt32(at, littleEndian) / 2 ** 31,
    8: (data, at, littleEndian) => Number(data.getBigInt64(at, littleEndian)) / 2 ** 63,
  },
  [FLOAT]: {
    4: (data, at, littleEndian) => data.getFloat32(at, littleEndian),
    8: (data, at, littleEndian) => data.getFloat64(at, littleEndian),
  },
  [A_LAW]: { 1: readALaw },
  [MU_LAW]: { 1: readMuLaw },
};

/**
 * @param {DataView} data
 * @param {WavFormat} format
 * @param {SampleReader} read
 * @param {Float32Array[]} outputs
 */
export function decodeFrames(data, { channels, blockSize, littleEndian }, read, outputs) {
  outputs.forEach((samples, channel) => {
    const first = (channel * blockSize) / channels;
    for (let n = 0; n < samples.length; n++) {
      samples[n] = read(data, first + n * blockSize, littleEndian);
    }
  });
}

// The step sizes of the IMA's recommended practice.
const IMA_STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73,
  80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494,
  544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499,
  2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487,
  12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * A block gives each channel 4 bytes for its first sample, then 4 bytes for each eight more.
 * @param {number} size bytes, of which the last block may be short
 * @param {WavFormat} format
 */
export function adpcmFrames(size, { channels, blockSize }) {
  /** @param {number} bytes */
  const inBlock = (bytes) => Math.max(0, 8 * Math.floor(bytes / (4 * channels)) - 7);
  return Math.floor(size / blockSize) * inBlock(blockSize) + inBlock(size % blockSize);
}

/**
 * @param {DataView} data
 * @param {WavFormat} format
 * @param {Float32Array[]} outputs
 */
export function decodeAdpcm(data, format, outputs) {
  const perBlock = adpcmFrames(format.blockSize, format);
  outputs.forEach((samples, channel) => {
    let level = 0;
    let index = 0;
    for (let n = 0; n < samples.length; n++) {
      const header = Math.floor(n / perBlock) * format.blockSize + 4 * channel;
      const position = (n % perBlock) - 1;
      if (position < 0) {
        level = data.getInt16(header, format.littleEndian);
        index = data.getUint8(header + 2);
      } else {
        const word = header + 4 * format.channels * (1 + (position >> 3));
        const code = data.getUint8(word + ((position & 7) >> 1)) >> (4 * (position & 1));
        const step = IMA_STEPS[index];
        const change =
          (step >> 3) + (code & 1 && step >> 2) + (code & 2 && step >> 1) + (code & 4 && step);
        level = clamp(code & 8 ? level - change : level + change, -32768, 32767);
        index += code & 4 ? 2 * (code & 3) + 2 : -1;
      }
      index = clamp(index, 0, IMA_STEPS.length - 1);
      samples[n] = level / 32768;
    }
  });
}
