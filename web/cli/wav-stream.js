// A WAV file in parts, with the bytes that `encodeWav` would give for the whole.
import { encodeWav } from 'ringdown';
import { CHUNK_HEAD, findChunk } from '../samples/bytes.js';

/** @typedef {'pcm16' | 'pcm24' | 'float32'} Encoding */

/** The sizes in a WAV header have 32 bits. */
const LARGEST_FILE = 2 ** 32 - 2;

/** @param {{ channels: number, sampleRate: number, encoding: Encoding }} format */
export function wavStream({ channels, sampleRate, encoding }) {
  /** @param {ArrayLike<number>[]} block */
  function encode(block) {
    const file = encodeWav({ channels: block, sampleRate, encoding });
    const { start = 0, length = 0 } = findChunk(file, 'data') ?? {};
    return { header: file.subarray(0, start), samples: file.subarray(start, start + length) };
  }
  const { header, samples: oneFrame } = encode(Array(channels).fill([0]));
  const paddingOf = (/** @type {number} */ frames) => (frames * oneFrame.length) % 2;
  const sizeOf = (/** @type {number} */ frames) =>
    header.length + frames * oneFrame.length + paddingOf(frames);

  /** @type {(frames: number, blocks: Iterable<Float32Array[]>) => Iterable<Uint8Array>} */
  function* partsOf(frames, blocks) {
    const [fields, fact] = [Buffer.from(header), findChunk(header, 'fact')];
    fields.writeUInt32LE(sizeOf(frames) - CHUNK_HEAD, 4);
    if (fact) fields.writeUInt32LE(frames, fact.start);
    fields.writeUInt32LE(frames * oneFrame.length, header.length - 4);
    yield fields;
    for (const block of blocks) yield encode(block).samples;
    if (paddingOf(frames)) yield Uint8Array.of(0);
  }
  const mostFrames = Math.floor((LARGEST_FILE - header.length) / oneFrame.length);
  return { mostFrames, sizeOf, partsOf };
}
