import { fstatSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { errorIn, isSameFile, statOf } from './disk.js';

const DESCRIPTOR = 1;
let isTaken = false;

// The callback of each write gets the error too.
process.stdout.on('error', () => {});

/** @param {string} path such as /dev/stdout */
export const isStandardOutput = (path) =>
  path !== devNull && isSameFile(statOf(path), fstatSync(DESCRIPTOR, { bigint: true }));

/** @param {string | Uint8Array} content */
async function send(content) {
  try {
    // Node's stream for a file misses a write that a full disk cuts short.
    if (fstatSync(DESCRIPTOR).isFile()) return writeFileSync(DESCRIPTOR, content);
    await new Promise((resolve, reject) =>
      process.stdout.write(content, (error) => (error ? reject(error) : resolve(undefined))),
    );
  } catch (error) {
    // A reader such as `head` may leave early.
    if (Object(error).code === 'EPIPE') process.exit(0);
    throw errorIn('standard output', error);
  }
}

/** @param {Iterable<string | Uint8Array>} parts of a file, which then has standard output to itself */
export async function sendFile(parts) {
  isTaken = true;
  for (const part of parts) await send(part);
}

/** @param {string} text */
export const print = async (text) => (isTaken ? console.error(text) : send(`${text}\n`));
