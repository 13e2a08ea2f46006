// Reading files, with errors that name them.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, normalize, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { looseKeyOf } from '../samples/paths.js';
import { nameOf, namesIn, onDisk, readable } from './file-names.js';

/** @import { Files } from '../samples/set.js' */

/** @type {(path: string, error: unknown) => Error} */
export function errorIn(path, error) {
  const { errno, message } = Object(error);
  return new Error(`${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`, { cause: error });
}

/** @type {<T>(path: string, work: () => T) => T} An error in `work` names the file. */
export function about(path, work) {
  try {
    return work();
  } catch (error) {
    throw errorIn(path, error);
  }
}

/** @type {<T>(path: string, parse: (bytes: Uint8Array) => T) => T} */
export const readWith = (path, parse) => about(path, () => parse(readFileSync(onDisk(path))));

/** @param {string} path */
export function statOf(path) {
  try {
    return statSync(onDisk(path), { bigint: true });
  } catch {
    return undefined;
  }
}

/** @type {(one: ReturnType<typeof statOf>, other: ReturnType<typeof statOf>) => boolean} */
export const isSameFile = (one, other) =>
  one !== undefined && one.dev === other?.dev && one.ino === other.ino;

/** @param {string} path */
export const realPathOf = (path) => nameOf(realpathSync.native(onDisk(path), 'buffer'));

/** @param {string} path */
export const withSlashes = (path) => path.replaceAll(sep, '/');

/** @type {(path: string) => string | undefined} */
function findInAnyCase(path) {
  if (statOf(path)) return path;
  const folder = dirname(path) === path ? undefined : findInAnyCase(dirname(path));
  if (folder === undefined || !statOf(folder)?.isDirectory()) return undefined;
  const wanted = looseKeyOf(readable(basename(path)));
  const name = namesIn(folder).find((entry) => looseKeyOf(readable(entry)) === wanted);
  return name && join(folder, name);
}

/** @returns {Files & { found: Set<string> }} `found` are the files that it has been asked for. */
export function diskFiles() {
  const found = new Set();
  return {
    found,
    async find(written) {
      const path = findInAnyCase(normalize(written));
      if (path === undefined || !statOf(path)?.isFile()) return undefined;
      found.add(path);
      return withSlashes(path);
    },
    read: async (path) => readWith(path, (bytes) => bytes),
  };
}

/**
 * The paths of all files under a folder, from that folder on.
 * @param {string} folder
 * @param {Set<string>} [seen] since links can lead in a circle
 * @returns {string[]}
 */
export function filesUnder(folder, seen = new Set()) {
  const real = realPathOf(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  return about(folder, () => namesIn(folder)).flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith('.')) return [];
    if (!statOf(path)?.isDirectory()) return [name];
    return filesUnder(path, seen).map((inner) => `${name}/${inner}`);
  });
}
