// Paths with forward slashes, in a page as on a disk.

/** @param {string} path */
export const fileNameOf = (path) => path.slice(path.lastIndexOf('/') + 1);

/** @param {string} path With its last slash. */
export const folderOf = (path) => path.slice(0, path.lastIndexOf('/') + 1);

/** @param {string} path */
export const withoutExtension = (path) => path.replace(/(?<=[^/])\.[a-z]\w*$/i, '');

/** @param {string} path */
export const isSfzPath = (path) => /\.sfz$/i.test(path);

/** @param {string} path Two spellings of one path give the same. */
export const looseKeyOf = (path) => path.normalize().toLowerCase();
