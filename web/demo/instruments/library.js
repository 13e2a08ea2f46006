// Dropped files as a sample library.
import { isAudioPath } from '../../samples/audio.js';
import { setOfFolder } from '../../samples/folder.js';
import { groupBy } from '../../samples/lists.js';
import { fileNameOf, isSfzPath, looseKeyOf, withoutExtension } from '../../samples/paths.js';
import { setOfSfz } from '../../samples/sfz/set.js';

/** @import { Files, SampleSet } from '../../samples/set.js' */
/** @import { Dropped } from '../shell/dropped.js' */

/** @param {Dropped} dropped */
export function isLibrary(dropped) {
  const paths = [...dropped.keys()];
  const isInFolder = paths.some((path) => path.includes('/'));
  return isInFolder || paths.some(isSfzPath) || paths.filter(isAudioPath).length > 1;
}

/** @param {string} path */
function withoutDots(path) {
  /** @type {string[]} */
  const parts = [];
  for (const part of path.split('/')) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** @type {(dropped: Dropped) => Files} */
function filesOf(dropped) {
  const byPath = groupBy([...dropped.keys()], looseKeyOf);
  return {
    async find(written) {
      const path = withoutDots(written);
      // Files that were picked one by one have lost their folders.
      const like = byPath.get(looseKeyOf(path)) ?? byPath.get(looseKeyOf(fileNameOf(path)));
      return dropped.has(path) ? path : like?.[0];
    },
    read: async (path) =>
      new Uint8Array(await /** @type {File} */ (dropped.get(path)).arrayBuffer()),
  };
}

/** @type {(dropped: Dropped) => Promise<{ name: string, files: Files, set: SampleSet }>} */
export async function openLibrary(dropped) {
  const [files, paths] = [filesOf(dropped), [...dropped.keys()]];
  const depthOf = (/** @type {string} */ path) => path.split('/').length;
  // One that lies deeper is likely to be included by another.
  const [sfz, ...others] = paths
    .filter((path) => isSfzPath(path) && !fileNameOf(path).startsWith('.'))
    .sort((a, b) => depthOf(a) - depthOf(b) || a.localeCompare(b));
  if (sfz) {
    const set = await setOfSfz(files, sfz);
    if (others.length > 0) set.notices.push(`Of several SFZ files, ${sfz} is used.`);
    return { name: withoutExtension(fileNameOf(sfz)), files, set };
  }
  const [folder] = paths[0].split('/');
  if (!paths.every((path) => path.startsWith(`${folder}/`))) {
    const name = paths.length === 1 ? withoutExtension(folder) : 'Your samples';
    return { name, files, set: setOfFolder(paths) };
  }
  const names = paths.map((path) => path.slice(folder.length + 1));
  return { name: folder, files, set: setOfFolder(names, `${folder}/`) };
}
