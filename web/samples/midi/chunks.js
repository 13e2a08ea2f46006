// The header and the tracks of a standard MIDI file, bare or in RIFF (RMID). Files from old programs
// and old transfers are often a little wrong, and players take them, so this reads what it can.

/** @typedef {(fault: string) => void} Warn */

const [CHUNK_HEAD, HEADER_LENGTH, RIFF_HEAD] = [8, 6, 12];
/** Room for a wrapper such as MacBinary. */
const LONGEST_PREFIX = 1024;

/** @type {(bytes: Uint8Array, at: number, length?: number) => string} */
const textAt = (bytes, at, length = 4) => String.fromCharCode(...bytes.subarray(at, at + length));

/** @param {Uint8Array} bytes */
export const bigEndian = (bytes) => bytes.reduce((sum, byte) => 256 * sum + byte, 0);

/** @param {Uint8Array} file */
function outOfRiff(file) {
  if (textAt(file, 0) + textAt(file, 8) !== 'RIFFRMID') return file;
  for (let at = RIFF_HEAD; at < file.length; ) {
    const start = at + CHUNK_HEAD;
    const length = bigEndian(Uint8Array.from(file.subarray(at + 4, start)).reverse());
    if (textAt(file, at) === 'data') return file.subarray(start, start + length);
    at = start + length + (length % 2);
  }
  return file;
}

/** @param {Uint8Array} file */
const headerIn = (file) => textAt(file, 0, LONGEST_PREFIX).indexOf('MThd\0\0\0');

/** @param {Uint8Array} file */
export const isSong = (file) => headerIn(outOfRiff(file)) >= 0;

/** @type {(file: Uint8Array, at: number) => number} By the length that the chunk states. */
const endOfChunk = (file, at) =>
  at + CHUNK_HEAD + bigEndian(file.subarray(at + 4, at + CHUNK_HEAD));

/** @type {(file: Uint8Array, at: number) => boolean} */
const isChunk = (file, at) =>
  textAt(file, at) === 'MTrk' ||
  (/^[ -~]{4}$/.test(textAt(file, at)) && endOfChunk(file, at) <= file.length);

/** @type {(file: Uint8Array, from: number) => number} Or the end of the file. */
function nextTrack(file, from) {
  let at = from;
  while (at < file.length && textAt(file, at) !== 'MTrk') at++;
  return at;
}

/** @type {(given: Uint8Array, warn: Warn) => { format: number, division: number, tracks: Uint8Array[] }} */
export function readChunks(given, warn) {
  const file = outOfRiff(given);
  const start = headerIn(file);
  if (start < 0) throw new Error('it is not a standard MIDI file');
  if (start > 0) warn('other data stands before its header');
  const fields = start + CHUNK_HEAD;
  if (fields + HEADER_LENGTH > file.length)
    throw new Error('the MIDI file is damaged: it is cut off');
  const [format, count, division] = [0, 2, 4].map((at) =>
    bigEndian(file.subarray(fields + at, fields + at + 2)),
  );
  const tracks = [];
  for (let at = start; at < file.length; ) {
    const name = textAt(file, at);
    if (name === 'MThd' && at > start) {
      warn('a second song follows it, and is not played');
      break;
    }
    let end = endOfChunk(file, at);
    // Either the length is wrong or stray bytes follow. A track's own end mark then tells which.
    if (end !== file.length && !isChunk(file, end)) {
      const isCut = end > file.length;
      end = nextTrack(file, at + 4);
      warn(isCut && end === file.length ? 'it is cut off' : 'a part of it has the wrong length');
    }
    if (name === 'MTrk') tracks.push(file.subarray(at + CHUNK_HEAD, end));
    at = end;
  }
  if (tracks.length !== count)
    warn(`its header gives ${count} as the number of tracks, and it has ${tracks.length}`);
  return { format, division, tracks };
}
