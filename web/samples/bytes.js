// What the readers of binary files share.

/** A chunk starts with its name and its length. */
export const CHUNK_HEAD = 8;
/** A RIFF or IFF file starts with a chunk head and the name of its form. */
const FORM_HEAD = 12;

/** @type {(bytes: Uint8Array, at: number, length?: number) => string} */
export const textAt = (bytes, at, length = 4) =>
  String.fromCharCode(...bytes.subarray(at, at + length));

/** @type {(bytes: Uint8Array, at: number, length?: number) => number} */
export const bigEndianAt = (bytes, at, length = 4) =>
  bytes.subarray(at, at + length).reduce((sum, byte) => 256 * sum + byte, 0);

/** @type {typeof bigEndianAt} */
export const littleEndianAt = (bytes, at, length = 4) =>
  bytes.subarray(at, at + length).reduceRight((sum, byte) => 256 * sum + byte, 0);

/**
 * The first chunk of that name in a RIFF or IFF file. The `length` that it states may pass the file's end.
 * @type {(file: Uint8Array, name: string) => { start: number, length: number } | undefined}
 */
export function findChunk(file, name) {
  const numberAt = /^(FORM|RIFX)$/.test(textAt(file, 0)) ? bigEndianAt : littleEndianAt;
  for (let at = FORM_HEAD; at + CHUNK_HEAD <= file.length; ) {
    const [start, length] = [at + CHUNK_HEAD, numberAt(file, at + 4)];
    if (textAt(file, at) === name) return { start, length };
    at = start + length + (length % 2);
  }
  return undefined;
}

/** @param {Uint8Array[]} parts */
export function joined(parts) {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
