// The key that an audio file names as its own, for `pitch_keycenter=sample`.
import { bigEndianAt, CHUNK_HEAD, findChunk, textAt } from '../bytes.js';

/** Where in each kind of chunk the key stands: two of WAV's, and one of AIFF's. */
const KEY_AT = Object.entries({ smpl: 12, inst: 0, INST: 0 });
const [FLAC_APPLICATION, FLAC_LAST] = [2, 128];

/** @type {typeof findChunk} FLAC keeps each chunk of its source in a block, after a name of 4 bytes. */
function findInFlac(file, name) {
  for (let at = 4; at < file.length; at += 4 + bigEndianAt(file, at + 1, 3)) {
    if (file[at] % FLAC_LAST === FLAC_APPLICATION && textAt(file, at + 8) === name)
      return { start: at + 8 + CHUNK_HEAD, length: bigEndianAt(file, at + 1, 3) - 4 - CHUNK_HEAD };
    if (file[at] >= FLAC_LAST) break;
  }
  return undefined;
}

/** @param {Uint8Array} file */
export function rootKeyOf(file) {
  const find = textAt(file, 0) === 'fLaC' ? findInFlac : findChunk;
  return KEY_AT.map(([name, at]) => {
    const chunk = find(file, name);
    return chunk && at < chunk.length ? file[chunk.start + at] : Number.NaN;
  }).find((key) => key <= 127);
}
