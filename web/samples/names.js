// Notes, layers and takes, from file names as people write them. What one name leaves in doubt, the
// others settle.
import { noteAt, noteOfName } from './notes.js';
import { fileNameOf, withoutExtension } from './paths.js';

/** @import { NamedPitch } from './set.js' */
/** @typedef {{ named?: NamedPitch, layer?: number, velocity?: number }} Labels */

const SIGN = '([#♯♭sb]|sharp|flat|Sharp|Flat)?';
/** In order of trust: a word of its own or one in camelCase; a capital anywhere; a bare letter. */
const NOTE_PATTERNS = [
  new RegExp(`(?:(?<!\\p{L})|(?<=\\p{Ll})(?=[A-G]))([A-Ga-g])${SIGN}(-?)(\\d)(?!\\d)`, 'gu'),
  new RegExp(`([A-G])${SIGN}(-?)(\\d)(?!\\d)`, 'g'),
  new RegExp(`(?<!\\p{L})([A-G]|[a-eg]|f(?=[#♯s])|(?<=^|/)f(?=$))${SIGN}(?![\\p{L}#♯♭])`, 'gu'),
];
const NUMBERED_LAYER = /(?<![a-z])(?:v|vl|vel|velocity|layer|dyn)[ _-]?(\d+)/gi;
const DYNAMICS = 'pppp ppp pp p quiet soft mp m mezzo medium med mf f hard loud ff fff ffff'.split(
  ' ',
);
const DYNAMIC = new RegExp(
  `(?<![a-z])(${DYNAMICS.filter((word) => word !== 'm').join('|')})(?![a-z])`,
  'gi',
);
/** Beside another dynamic, a lone M is a microphone or a size. */
const LONE_M = /(?<![a-z])m(?![a-z])/gi;
const TAKE = /(?<![a-z])(?:rr|take|seq)[ _-]?\d+/gi;
const NUMBER = /(\d+(?:\.\d+)?) ?(hz)?/gi;
/** Layers that are numbered past this are named by their MIDI velocities. */
const MOST_LAYERS = 32;

/** @param {unknown[]} values */
const variety = (values) => new Set(values.filter((value) => value !== undefined)).size;

/** @type {<T>(columns: T[][]) => T[] | undefined} The first, where several are alike. */
const mostVaried = (columns) => columns.toSorted((a, b) => variety(b) - variety(a))[0];

/**
 * The last that is not in every name, such as the instrument's own in "B3 organ C4".
 * @param {string[]} stems
 */
function findNoteNames(stems) {
  const found = stems.map(
    (stem) =>
      NOTE_PATTERNS.map((pattern) => [...stem.matchAll(pattern)]).find(({ length }) => length) ??
      [],
  );
  const isInAll = (/** @type {string} */ text) =>
    found.every((matches) => matches.some(([other]) => other === text));
  return found.map((matches) => matches.findLast(([text]) => !isInAll(text)) ?? matches.at(-1));
}

/** @type {(matches: (RegExpMatchArray | undefined)[]) => (NamedPitch | undefined)[]} */
function pitchesOfNames(matches) {
  // No octave lies under -2, so a set with "C-4" in it writes a dash, and no minus.
  const hasDashes = matches.some((match) => match?.[3] && Number(match[4]) > 2);
  return matches.map((match) => {
    if (!match) return undefined;
    const [, letter, sign, minus, digit] = match;
    if (!digit) return { note: noteOfName(letter, sign), form: 'letter' };
    const octave = Number(hasDashes ? digit : minus + digit);
    return { note: noteOfName(letter, sign, octave), form: 'name' };
  });
}

/** @type {(stems: string[]) => (NamedPitch | undefined)[]} */
function pitchesOfNumbers(stems) {
  const rows = stems.map((stem) => [...fileNameOf(stem).matchAll(NUMBER)]);
  const width = Math.max(1, ...rows.map(({ length }) => length));
  const columns = Array.from({ length: width }, (_, i) => rows.map((row) => row[i]?.[0]));
  const texts = mostVaried(columns) ?? [];
  const areHertz = texts.some((text) => /[.h]/i.test(text ?? '') || Number(text) > 127);
  return texts.map((text) => {
    const value = Number.parseFloat(text);
    if (!(value > 0)) return undefined;
    return areHertz ? { note: noteAt(value), form: 'frequency' } : { note: value, form: 'number' };
  });
}

/** @type {(stems: string[]) => Labels[]} */
function layersOf(stems) {
  /** @type {(pattern: RegExp, rank: (text: string) => number) => (number | undefined)[]} */
  const column = (pattern, rank) =>
    stems.map((stem) => [...stem.matchAll(pattern)].map(([, text]) => rank(text)).at(-1));
  const numbers = column(NUMBERED_LAYER, Number);
  const middles = column(LONE_M, () => DYNAMICS.indexOf('m'));
  const dynamics = column(DYNAMIC, (word) => DYNAMICS.indexOf(word.toLowerCase())).map(
    (rank, i) => rank ?? middles[i],
  );
  const layers = mostVaried([numbers, dynamics]) ?? [];
  // Takes that are called so are one layer, however their levels differ.
  if (variety(layers) < 2) return stems.map((stem) => (stem.match(TAKE) ? { velocity: 1 } : {}));
  const highest = Math.max(...layers.map((layer) => layer ?? 0));
  const areVelocities = highest > MOST_LAYERS && highest <= 127;
  return layers.map((layer) =>
    areVelocities && layer !== undefined
      ? { layer, velocity: Math.max(layer, 1) / 127 }
      : { layer },
  );
}

/** @param {string} path Its words in lower case, but for those that name a note, a layer or a take. */
export function otherWordsOf(path) {
  const patterns = [...NOTE_PATTERNS.slice(0, 2), NUMBERED_LAYER, TAKE];
  const rest = patterns.reduce((text, each) => text.replace(each, ' '), withoutExtension(path));
  const spaced = rest.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').replace(DYNAMIC, ' ');
  return [...(spaced.toLowerCase().match(/mic[ _-]?\d|\p{L}{2,}/gu) ?? [])];
}

/** @type {(paths: string[]) => Labels[]} A folder's name counts as part of its files' names. */
export function readNames(paths) {
  const stems = paths.map(withoutExtension);
  const matches = findNoteNames(stems);
  const rests = stems.map((stem, i) => {
    const { 0: text = '', index = 0 } = matches[i] ?? {};
    return `${stem.slice(0, index)} ${stem.slice(index + text.length)}`;
  });
  const byName = pitchesOfNames(matches);
  const byNumber = pitchesOfNumbers(
    stems.map((stem) => stem.replace(NUMBERED_LAYER, ' ').replace(TAKE, ' ')),
  );
  // "Piano A 060" has a letter that is no note.
  const notesIn = (/** @type {typeof byName} */ pitches) => variety(pitches.map((p) => p?.note));
  const hasOctaves = byName.some((pitch) => pitch?.form === 'name');
  const isNumbered = !hasOctaves && notesIn(byName) < Math.min(2, notesIn(byNumber));
  const pitches = isNumbered ? byNumber : byName;
  return layersOf(isNumbered ? stems : rests).map((labels, i) => ({
    ...labels,
    named: pitches[i],
  }));
}
