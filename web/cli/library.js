// What a path holds: one recording, a folder of them, or an SFZ file.
import { join } from 'node:path';
import { decodeAudio, isAudioPath } from '../samples/audio.js';
import { setOfFolder } from '../samples/folder.js';
import { readNames } from '../samples/names.js';
import { fileNameOf, isSfzPath } from '../samples/paths.js';
import { setOfSfz } from '../samples/sfz/set.js';
import { about, errorIn, filesUnder, statOf, withSlashes } from './disk.js';

/** @import { Files, SampleSet } from '../samples/set.js' */

/** What a fit writes. It may do so into the library's folder, time after time. */
const OUTPUT = /\.(ringdown|json|html?)$/i;

/**
 * The files that a fit must not replace: all of the library's, whether it uses them or not.
 * @param {string} path
 * @param {Iterable<string>} found those that an SFZ file names
 * @param {string[]} outputs one that exists and is named as a sample is none of an earlier fit's
 */
export function filesOfLibrary(path, found, outputs) {
  const within = statOf(path)?.isDirectory() ? filesUnder(path) : [];
  return [
    path,
    ...found,
    ...within.filter((name) => !OUTPUT.test(name)).map((name) => join(path, name)),
    ...outputs.filter((output) => (isAudioPath(output) || isSfzPath(output)) && statOf(output)),
  ];
}

/** @type {(files: Files, given: string) => Promise<SampleSet>} */
export async function openLibrary(files, given) {
  const path = withSlashes(given);
  if (statOf(path)?.isDirectory()) {
    const [root, names] = [path.replace(/\/*$/, '/'), filesUnder(path)];
    const set = about(path, () => setOfFolder(names, root));
    const sfz = names.find(isSfzPath);
    if (sfz)
      set.notices.push(`The notes come from the files' names. To use ${root + sfz}, fit that.`);
    return set;
  }
  if (isSfzPath(path)) return setOfSfz(files, path);
  await decodeAudio(await files.read(path)).catch((error) => Promise.reject(errorIn(path, error)));
  const name = fileNameOf(path);
  return { samples: [{ path, name, ...readNames([name])[0] }], notices: [] };
}
