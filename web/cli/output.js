// Output appears whole or not at all, and never replaces an input.
import { randomUUID } from 'node:crypto';
import { accessSync, constants, lstatSync, readlinkSync, rmSync, writeFileSync } from 'node:fs';
import { chmod, chown, rename, writeFile } from 'node:fs/promises';
import { constants as system } from 'node:os';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { about, errorIn, isSameFile, realPathOf, statOf } from './disk.js';
import { nameOf, onDisk } from './file-names.js';
import { isStandardOutput, sendFile } from './standard-output.js';

const SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']);
/** As in Linux. */
const MOST_LINKS = 40;
/** In a folder with this bit, such as /tmp, only an owner can replace a file. */
const STICKY = 0o1000n;

/** @param {string} folder */
export const temporaryIn = (folder) => onDisk(join(folder, `.ringdown-${randomUUID()}`));

/** @param {string} path Where it leads through any links, though nothing may be there yet. */
function destinationOf(path) {
  for (let [place, links] = [path, 0]; links <= MOST_LINKS; links++) {
    if (!statOf(dirname(place))?.isDirectory())
      throw new Error(`there is no folder ${dirname(place)}`);
    const folder = realPathOf(dirname(place));
    const file = join(folder, basename(place));
    if (!lstatSync(onDisk(file), { throwIfNoEntry: false })?.isSymbolicLink()) return file;
    const link = nameOf(readlinkSync(onDisk(file), 'buffer'));
    // Joining would cancel a ".." against a folder that may be a link.
    place = isAbsolute(link) ? link : `${folder}/${link}`;
  }
  throw new Error('its links lead in a circle');
}

/** @type {(path: string) => string | undefined} Nothing for a device or a pipe, which must stay what it is. */
export const fileToReplace = (path) =>
  isStandardOutput(path) || statOf(path)?.isFile() === false ? undefined : destinationOf(path);

/** @param {string} path */
function checkWritable(path) {
  if (isStandardOutput(path)) return;
  const [existing, file] = [statOf(path), fileToReplace(path)];
  if (existing?.isSocket()) throw new Error('it is a socket');
  if (existing) accessSync(onDisk(path), constants.W_OK);
  if (!file) return;
  // Permissions do not tell whether a folder takes a new file.
  const trial = temporaryIn(dirname(file));
  about(`its folder, ${dirname(file)}`, () => writeFileSync(trial, '', { flag: 'wx' }));
  rmSync(trial);
  const [folder, user] = [statOf(dirname(file)), BigInt(process.geteuid?.() ?? 0)];
  if (existing && folder && folder.mode & STICKY && ![0n, existing.uid, folder.uid].includes(user))
    throw new Error('it belongs to another user');
}

/** @type {(path: string, other: string) => boolean} */
function wouldReplace(path, other) {
  const existing = statOf(path);
  if (existing) return existing.isFile() && isSameFile(existing, statOf(other));
  try {
    return !statOf(other) && destinationOf(path) === destinationOf(other);
  } catch {
    return false;
  }
}

/**
 * Call it before the work, so that none is done in vain. `inputs` may name other outputs, which need not exist yet.
 * @type {(path: string, inputs: Iterable<string>) => void}
 */
export function checkOutput(path, inputs) {
  if (statOf(path)?.isDirectory() || /[\\/]$/.test(path))
    throw new Error(`${path} is a folder: give the name of a file`);
  for (const input of inputs) {
    if (!wouldReplace(path, input)) continue;
    const alias = input === path ? '' : ` (${input})`;
    throw new Error(`${path} is an input or another output${alias}: give another name`);
  }
  about(`${path} cannot be written`, () => checkWritable(path));
}

/** @type {(file: string, parts: Iterable<string | Uint8Array>) => Promise<void>} */
async function replace(file, parts) {
  const [existing, temporary] = [statOf(file), temporaryIn(dirname(file))];
  const clean = () => rmSync(temporary, { force: true });
  /** @param {NodeJS.Signals} name */
  function leave(name) {
    clean();
    process.exit(128 + system.signals[name]);
  }
  for (const name of SIGNALS) process.on(name, leave);
  try {
    writeFileSync(temporary, '', { flag: 'wx', mode: existing && 0o600 });
    await writeFile(temporary, parts, { flag: 'r+' });
    if (existing) {
      // Not every user may give a file away, and not every disk keeps owners and modes.
      for (const [user, group] of [
        [-1, existing.gid],
        [existing.uid, -1],
      ])
        await chown(temporary, Number(user), Number(group)).catch(() => {});
      await chmod(temporary, Number(existing.mode)).catch(() => {});
    }
    await rename(temporary, onDisk(file));
  } finally {
    clean();
    for (const name of SIGNALS) process.off(name, leave);
  }
}

/** @type {(path: string, content: string | Uint8Array | Iterable<Uint8Array>) => Promise<void>} */
export async function writeWhole(path, content) {
  const parts = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  if (isStandardOutput(path)) return sendFile(parts);
  try {
    const file = fileToReplace(path);
    await (file ? replace(file, parts) : writeFile(onDisk(path), parts));
  } catch (error) {
    throw errorIn(path, error);
  }
}
