import { bytes, refuse } from '../checks/index.js';

const MAX_TEXT_SIZE = 2 ** 28;

export const LINE_END = /\r{0,2}\n|[\r\x85\u2028]/;
/** As several code pages have it. */
const DEGREE_SIGN = /[º\ufffd]|¡ã/g;
/** With the colour codes of a terminal. */
const INVISIBLE = /[\0\u200b\ufeff]|\p{Cc}\[[\d;]*m/gu;

/** @param {string} line which may have been through a word processor or a terminal */
export function plainCharacters(line) {
  if (!/[^\t -~°]/.test(line)) return line;
  return line
    .replace(DEGREE_SIGN, '°')
    .normalize('NFKC')
    .replace(INVISIBLE, '')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[“”]/g, '"')
    .replace(/’/g, "'")
    .replace(/[^\S\t]/g, ' ');
}

/**
 * UTF-16 shows by its byte-order mark or, without one, by the zero half of each ASCII character.
 * @param {Uint8Array} data
 */
function utf16Encoding(data) {
  if (data[0] === 0xff && data[1] === 0xfe) return 'utf-16le';
  if (data[0] === 0xfe && data[1] === 0xff) return 'utf-16be';
  if (data[0] > 0 && data[1] === 0 && data[3] === 0) return 'utf-16le';
  if (data[0] === 0 && data[1] > 0 && data[2] === 0) return 'utf-16be';
  return undefined;
}

/**
 * The text of a file in UTF-8, UTF-16 or Latin-1, without a byte-order mark.
 * @param {unknown} file a string or bytes
 * @param {string} name
 */
export function decodeText(file, name) {
  if (typeof file !== 'string' && (typeof file !== 'object' || !file || !('byteLength' in file))) {
    return refuse(name, file, 'a string, an ArrayBuffer or a Uint8Array');
  }
  const data = typeof file === 'string' ? file : bytes(file, name);
  if (data.length > MAX_TEXT_SIZE) {
    refuse(`the size of ${name}`, data.length, `at most ${MAX_TEXT_SIZE}`, 'LIMIT_EXCEEDED');
  }
  if (typeof data === 'string') return data.replace(/^\uFEFF/, '');
  const utf16 = utf16Encoding(data);
  if (utf16) return new TextDecoder(utf16).decode(data);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(data);
  } catch {
    return new TextDecoder('windows-1252').decode(data);
  }
}
