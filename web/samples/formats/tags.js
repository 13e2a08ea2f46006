// Taggers put ID3, APE and Lyrics3 tags around any kind of file, where decoders take them for sound.
import { littleEndianAt, textAt } from '../bytes.js';

const [ID3V2_HEAD, APE_FOOT, ID3V1_LENGTH, ID3V1_EXTENSION, LYRICS_FOOT] = [10, 32, 128, 227, 15];
const [ID3V2_HAS_FOOTER, APE_HAS_HEADER] = [0x10, 0x80];

/** @type {(file: Uint8Array, at: number) => number} From its header or its footer. */
function id3v2Length(file, at) {
  const size = file.subarray(at + 6, at + ID3V2_HEAD).reduce((sum, byte) => 128 * sum + byte, 0);
  return size + ID3V2_HEAD * (file[at + 5] & ID3V2_HAS_FOOTER ? 2 : 1);
}

/** @type {(file: Uint8Array, at: number) => number} From its header or its footer. */
const apeLength = (file, at) =>
  littleEndianAt(file, at + 12) + (file[at + 23] & APE_HAS_HEADER ? APE_FOOT : 0);

/** @param {Uint8Array} file Of the tag or the padding that it starts with. */
function leadingLength(file) {
  if (textAt(file, 0, 3) === 'ID3') return id3v2Length(file, 0);
  if (textAt(file, 0, 8) === 'APETAGEX') return apeLength(file, 0);
  return file.findIndex((byte) => byte !== 0);
}

/** @param {Uint8Array} file Of the tag that it ends with. */
function trailingLength(file) {
  const { length } = file;
  /** @type {(name: string, fromEnd: number) => boolean} */
  const has = (name, fromEnd) =>
    fromEnd <= length && textAt(file, length - fromEnd, name.length) === name;
  if (has('APETAGEX', APE_FOOT)) return apeLength(file, length - APE_FOOT);
  if (has('LYRICS200', 9)) return LYRICS_FOOT + Number(textAt(file, length - LYRICS_FOOT, 6));
  if (has('3DI\x04', ID3V2_HEAD)) return id3v2Length(file, length - ID3V2_HEAD);
  if (!has('TAG', ID3V1_LENGTH)) return 0;
  return ID3V1_LENGTH + (has('TAG+', ID3V1_LENGTH + ID3V1_EXTENSION) ? ID3V1_EXTENSION : 0);
}

/** @param {Uint8Array} file */
export function afterTags(file) {
  let rest = file;
  for (let length = leadingLength(rest); length > 0; length = leadingLength(rest))
    rest = rest.subarray(length);
  return rest;
}

/** @param {Uint8Array} file */
export function beforeTags(file) {
  let rest = file;
  for (let length = trailingLength(rest); length > 0; length = trailingLength(rest))
    rest = rest.subarray(0, -length);
  return rest;
}
