// The header and the tracks of a standard MIDI file, bare or in RIFF (RMID). Files from old programs
// and old transfers are often a little wrong, and players take them, so this reads what it can.
import { bigEndianAt, CHUNK_HEAD, findChunk, textAt } from '../bytes.js';

/** @typedef {(fault: string) => void} Warn */

const HEADER_LENGTH = 6;
/** Room for a wrapper such as MacBinary. */
const LONGEST_PREFIX = 1024;

/** @param {Uint8Array} file */
function outOfRiff(file) {
  const data = textAt(file, 0) + textAt(file, 8) === 'RIFFRMID' && findChunk(file, 'data');
  return data ? file.subarray(data.start, data.start + data.length) : file;
}

/** @param {Uint8Array} file */
const headerIn = (file) => textAt(file, 0, LONGEST_PREFIX).indexOf('MThd\0\0\0');

/** @param {Uint8Array} file */
export const isSong = (file) => headerIn(outOfRiff(file)) >= 0;

/** @type {(file: Uint8Array, at: number) => number} By the length that the chunk states. */
const endOfChunk = (file, at) => at + CHUNK_HEAD + bigEndianAt(file, at + 4);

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
  const [format, count, division] = [0, 2, 4].map((at) => bigEndianAt(file, fields + at, 2));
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
