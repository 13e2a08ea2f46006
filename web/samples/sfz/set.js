// A set from an SFZ file, as sfzformat.com describes the format.
import { groupBy } from '../lists.js';
import { folderOf } from '../paths.js';
import { counted, firstFew } from '../words.js';
import { conditionsOf, placeOf } from './conditions.js';
import { keyWarnings, unusedOpcodesOf, velocityWarnings } from './differences.js';
import { samplesOf } from './placing.js';
import { regionsOf } from './regions.js';
import { rootKeyOf } from './root-key.js';
import { oneStopOf } from './stops.js';
import { pathFrom, readTokens, sfzError } from './text.js';

/** @import { Files, SampleSet } from '../set.js' */
/** @import { Region } from './regions.js' */

/**
 * A region that a key plays. `centre` is the key of its sample, where that is known.
 * @typedef {import('./conditions.js').Place & { region: Region, path: string, centre?: number }} Part
 */

const MOST_QUOTED = 40;

/** @type {(region: Region) => string} */
const writtenPathOf = ({ opcodes }) =>
  (opcodes.text('default_path') ?? '') + (opcodes.text('sample') ?? '');

/** @type {(region: Region) => string} */
const whereIs = ({ opcodes }) => opcodes.opcode('sample')?.where ?? '';

/**
 * Looks for the samples of all regions, so that `files` learns of the whole library.
 * @type {(files: Files, folder: string, regions: Region[]) => Promise<Map<Region, string | undefined>>}
 */
async function findSamples(files, folder, regions) {
  const [known, paths] = [new Map(), new Map()];
  /** @param {string} written */
  async function find(written) {
    if (!known.has(written)) known.set(written, await files.find(pathFrom(folder, written)));
    return known.get(written);
  }
  for (const region of regions) {
    // Only some players know the prefix, so a file may work with it or without.
    const [prefix = '', written] = [region.opcodes.text('prefix_sfz_path'), writtenPathOf(region)];
    paths.set(region, (await find(prefix + written)) ?? (await find(written)));
  }
  return paths;
}

/** @type {(files: Files, part: Part) => Promise<number | undefined>} */
async function centreOf(files, { region: { opcodes }, path }) {
  if (opcodes.text('pitch_keycenter')?.toLowerCase() !== 'sample')
    return opcodes.note('pitch_keycenter', 60) + opcodes.keyOffset;
  // The fit reports a file that cannot be read.
  return files.read(path).then(rootKeyOf, () => undefined);
}

/** @type {(parts: Part[], others: string[]) => string[]} */
function noticesOfUnused(parts, others) {
  const unused = unusedOpcodesOf(parts);
  const listed = (/** @type {string} */ effect) =>
    [...(unused.get(effect) ?? [])].sort().join(', ');
  const harmless = [...others, ...(listed('') ? [`the opcodes ${listed('')}`] : [])];
  return [
    ...[...unused.keys()]
      .filter(Boolean)
      .map((effect) => `The model leaves out what changes ${effect}: ${listed(effect)}.`),
    ...(harmless.length > 0 ? [`Not used: ${harmless.join('; ')}.`] : []),
  ];
}

/** @type {(items: string[], say: (few: string, regions: string) => string) => string[]} */
const noticeOf = (items, say) =>
  items.length > 0 ? [say(firstFew(items), counted(items.length, 'region'))] : [];

/** @type {(files: Files, path: string) => Promise<SampleSet>} */
export async function setOfSfz(files, path) {
  const { regions, foreign, doubts } = regionsOf(await readTokens(files, path));
  const paths = await findSamples(files, folderOf(path), regions);
  const byUse = groupBy(regions, conditionsOf(regions));
  const notes = byUse.get(undefined) ?? [];
  byUse.delete(undefined);
  const others = [...byUse].map(([what, { length }]) => `${counted(length, 'region')} ${what}`);
  if (notes.length === 0) {
    const only = others.length > 0 ? `, only ${others.join(', ')}` : '';
    throw sfzError(path, `it has no <region> that a key plays${only}`);
  }

  const missing = notes.filter((region) => !paths.get(region));
  if (missing.length === notes.length)
    throw sfzError(whereIs(notes[0]), `the sample "${writtenPathOf(notes[0])}" is missing`);
  /** @type {Part[]} */
  const found = notes.flatMap((region) => {
    const path = paths.get(region);
    return path ? [{ ...placeOf(region), region, path }] : [];
  });
  for (const part of found) part.centre = await centreOf(files, part);
  const parts = oneStopOf(found);
  const samples = samplesOf(parts);
  const wild = samples.find(
    ({ gain, cents, offset = 0 }) => !Number.isFinite(gain + cents + offset),
  );
  if (wild) throw sfzError(path, `the level, pitch or offset of ${wild.name} is too large to play`);

  const kept = new Set(parts);
  const notices = [
    ...noticeOf(
      missing.map((region) => `"${writtenPathOf(region)}" (${whereIs(region)})`),
      (few, regions) => `Left out, since the sample is missing: ${regions}, with ${few}.`,
    ),
    ...noticeOf(
      found.filter((part) => !kept.has(part)).map(({ region }) => writtenPathOf(region)),
      (few, regions) =>
        `Regions sound together, as two microphones or stops do, and the model plays one set. Its level and tone lack ${regions}, with ${few}.`,
    ),
    ...noticeOf(
      parts.filter(({ centre }) => centre === undefined).map((part) => part.path),
      (few, regions) =>
        `The key is guessed for ${regions} with pitch_keycenter=sample, since none is stored in ${few}.`,
    ),
    ...velocityWarnings(parts),
    ...keyWarnings(parts),
    ...noticeOf(
      foreign.map(({ header, where }) => `${header ? `<${header}>` : 'no header'} (${where})`),
      (few) => `The sound may differ, since what stands under ${few} is not read.`,
    ),
    ...noticesOfUnused(parts, others),
    ...noticeOf(
      [...doubts].map(
        ({ name, value, where }) =>
          `${name && `${name}=`}${value.slice(0, MOST_QUOTED)} (${where})`,
      ),
      (few) => `Check ${few}: a number is read as far as its digits go, and other text is ignored.`,
    ),
  ];
  return { samples, notices };
}
