// A set from an SFZ file, as sfzformat.com describes the format.
import { groupBy } from '../lists.js';
import { fileNameOf, folderOf } from '../paths.js';
import { counted } from '../words.js';
import { conditionsOf } from './conditions.js';
import { playingOf, velocityRangeOf } from './playing.js';
import { regionsOf } from './regions.js';
import { pathFrom, readTokens, sfzError } from './text.js';

/** @import { Files, Sample, SampleSet } from '../set.js' */
/** @import { Region } from './regions.js' */

/** These change no sound, or only set what other opcodes use. */
const SILENT_OPCODES = /label|^set_(hd)?cc|^hint_|^sw_default$|^seq_length$|_offset$/;

/** @type {(files: Files, folder: string, region: Region) => Promise<Sample>} */
async function sampleOf(files, folder, region) {
  const { value = '', where = '' } = region.opcode('sample') ?? {};
  const written = (region.text('default_path') ?? '') + value;
  const path = await files.find(pathFrom(folder, written));
  if (path === undefined) throw sfzError(where, `the sample "${written}" is missing`);
  return { path, name: fileNameOf(path), ...playingOf(region) };
}

/** @param {Region} region Regions that share this sound together, as those of two microphones do. */
const placeOf = (region) =>
  String([
    region.key('lokey', 0),
    region.key('hikey', 127),
    velocityRangeOf(region),
    region.number('seq_position', 1),
    region.number('lorand', 0),
    region.number('hirand', 1),
  ]);

/** @type {(files: Files, path: string) => Promise<SampleSet>} */
export async function setOfSfz(files, path) {
  const regions = regionsOf(await readTokens(files, path));
  const whatElse = conditionsOf(regions);
  const places = new Set();
  const byUse = groupBy(regions, (region) => {
    const other = whatElse(region);
    if (other) return other;
    const [low, high] = velocityRangeOf(region);
    if (low > high) return 'at no velocity';
    if (places.has(placeOf(region))) return 'that sound along with another';
    places.add(placeOf(region));
    return 'notes';
  });
  const used = byUse.get('notes') ?? [];
  byUse.delete('notes');
  const others = [...byUse].map(([what, { length }]) => `${counted(length, 'region')} ${what}`);
  if (used.length === 0) {
    const only = others.length > 0 ? `, only ${others.join(', ')}` : '';
    throw sfzError(path, `it has no <region> that a key plays${only}`);
  }

  /** @type {Map<string, Sample>} A sample that serves several ranges is fitted once, for the loudest. */
  const samples = new Map();
  for (const region of used.toSorted(
    (a, b) => a.number('seq_position', 1) - b.number('seq_position', 1),
  )) {
    const sample = await sampleOf(files, folderOf(path), region);
    const key = String([sample.path, sample.note, sample.offset]);
    if (Number(sample.velocity) > (samples.get(key)?.velocity ?? 0)) samples.set(key, sample);
  }

  const unread = used.flatMap((region) => {
    const isLooped = region.text('loop_mode')?.startsWith('loop_');
    return isLooped ? [...region.unread, 'loop_mode'] : region.unread;
  });
  const opcodes = new Set(
    unread.filter((name) => !SILENT_OPCODES.test(name)).map((name) => name.replace(/\d+$/, 'N')),
  );
  if (opcodes.size > 0) others.push(`the opcodes ${[...opcodes].sort().join(', ')}`);
  return {
    samples: [...samples.values()],
    notices: others.length > 0 ? [`Not used: ${others.join('; ')}.`] : [],
  };
}
