// On Linux a file's name is any bytes, and old archives hold Latin-1. Such a name is kept in a string
// with each high byte as a lone surrogate, which no real text has, so that it can be given back.
import { isUtf8 } from 'node:buffer';
import { readdirSync } from 'node:fs';

const ESCAPE = 0xdc00;
const ESCAPED = /[\udc80-\udcff]/gu;
/** What Node makes of such a byte on the command line. */
const UNKNOWN = '\ufffd';

/** @param {Buffer} bytes a name or a path, as the system gives it */
export const nameOf = (bytes) =>
  bytes
    .toString('latin1')
    .split('/')
    .map((part) => Buffer.from(part, 'latin1'))
    .map((part) =>
      isUtf8(part)
        ? String(part)
        : String.fromCharCode(...Array.from(part, (byte) => (byte < 128 ? byte : ESCAPE + byte))),
    )
    .join('/');

/** @param {string} text Bytes that are not UTF-8 are shown as Latin-1. */
export const readable = (text) =>
  text.replace(ESCAPED, (unit) => String.fromCharCode(unit.charCodeAt(0) - ESCAPE));

/** @param {string} path As the system takes it. */
export function onDisk(path) {
  if (readable(path) === path) return path;
  const bytesOf = (/** @type {string} */ unit) =>
    Buffer.from(readable(unit), readable(unit) === unit ? 'utf8' : 'latin1');
  return Buffer.concat([...path].map(bytesOf));
}

/** @param {string} folder */
export const namesIn = (folder) => readdirSync(onDisk(folder), 'buffer').map(nameOf);

/** @param {string} word of the command line. Bytes that it has lost are found again, where only one file fits. */
export function restoredPath(word) {
  return word.split(/(?=\/)|(?<=\/)/).reduce((folder, part) => {
    if (!part.includes(UNKNOWN)) return folder + part;
    try {
      const fitting = namesIn(folder || '.').filter((name) => String(onDisk(name)) === part);
      return folder + (fitting.length === 1 ? fitting[0] : part);
    } catch {
      return folder + part;
    }
  }, '');
}
