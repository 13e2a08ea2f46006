// The files of a drop or of a file input, folders and all.

/** @typedef {Map<string, File>} Dropped By their paths, which have forward slashes. */

/** @param {FileSystemDirectoryEntry} folder A reader gives them a batch at a time. */
async function entriesOf(folder) {
  const reader = folder.createReader();
  /** @type {FileSystemEntry[]} */
  const entries = [];
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

/** @type {(entry: FileSystemEntry) => Promise<[string, File][]>} */
async function filesUnder(entry) {
  if (entry.isDirectory) {
    const entries = await entriesOf(/** @type {FileSystemDirectoryEntry} */ (entry));
    return (await Promise.all(entries.map(filesUnder))).flat();
  }
  const file = /** @type {FileSystemFileEntry} */ (entry);
  return [[entry.fullPath.slice(1), await new Promise((done, fail) => file.file(done, fail))]];
}

/** @type {(files: Iterable<File>) => Dropped} */
export const chosenFiles = (files) =>
  new Map([...files].map((file) => [file.webkitRelativePath || file.name, file]));

/** @type {(transfer: DataTransfer) => Promise<Dropped>} Call it in the event, which empties `transfer`. */
export async function droppedFiles(transfer) {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return chosenFiles(transfer.files);
  return new Map((await Promise.all(entries.map(filesUnder))).flat());
}
