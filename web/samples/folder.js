// A set from the files of a folder, by their names.
import { AUDIO_FORMATS, isAudioPath } from './audio.js';
import { groupBy } from './lists.js';
import { otherWordsOf, readNames } from './names.js';
import { counted, firstFew } from './words.js';

/** Among them are the "._" twins that macOS puts in archives. */
const HIDDEN = /(^|\/)(\.|__MACOSX\/)/;
const NO_NOTE =
  /\b(rel|releases?|pedal ?(up|down|noise|[du])|noises?|key ?(up|off)|harm|res|reso|resonances?|sympathetic)\b/;
/** The usual names of microphones, with the nearest to the instrument first. */
const MICROPHONES = `close near spot direct di dry main mic1 mic2 mic3 mic4 player amp overhead oh
  decca tree room hall far distant audience amb ambient ambience outrigger surround wet`.split(
  /\s+/,
);

/** @typedef {{ names: string[], notices: string[] }} Choice */

/** @param {string} name With camelCase, digits and signs as spaces between its words. */
const spelledOut = (name) =>
  name
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .replace(/\P{L}+/gu, ' ')
    .toLowerCase();

/** @type {(names: string[]) => Choice} */
function onlyNotes(names) {
  const groups = groupBy(names, (name) => NO_NOTE.test(spelledOut(name)));
  const [notes, others] = [groups.get(false), groups.get(true)];
  if (!notes || !others) return { names, notices: [] };
  const count = counted(others.length, 'file');
  const notice = `Not used: ${count} named as releases or noises, or as resonances, such as ${others[0]}.`;
  return { names: notes, notices: [notice] };
}

/** @type {(names: string[]) => Choice} The one with the most notes, or else the nearest. */
function oneMicrophone(names) {
  const words = names.map((name) => otherWordsOf(name).map((word) => word.replace(/[ _-]/, '')));
  const varied = MICROPHONES.filter((word) => !words.every((each) => each.includes(word)));
  const labels = readNames(names);
  const groups = [
    ...groupBy([...names.keys()], (i) => varied.find((word) => words[i].includes(word))),
  ]
    .map(([word = '', files]) => ({
      word,
      files,
      notes: new Set(files.map((i) => labels[i].named?.note)),
    }))
    .sort((a, b) => b.notes.size - a.notes.size || varied.indexOf(a.word) - varied.indexOf(b.word));
  const [chosen, ...rest] = groups;
  // Such a word may mean something else, as it does where the files are of other notes.
  const others = rest.filter(
    ({ word, notes }) => word && [...notes].some((note) => chosen.notes.has(note)),
  );
  if (others.length === 0) return { names, notices: [] };
  const dropped = new Set(others.flatMap(({ files }) => files));
  const notice = `The names tell of several microphones, and one is fitted. Not used: ${counted(dropped.size, 'file')} of ${firstFew(others.map(({ word }) => `"${word}"`))}.`;
  return { names: names.filter((_, i) => !dropped.has(i)), notices: [notice] };
}

/** @type {(samples: import('./set.js').Sample[]) => string[]} Such files may be other sounds. */
function checkWords(samples) {
  const named = samples.filter((sample) => sample.named);
  for (const alike of groupBy(named, (s) => String([s.named?.note, s.layer])).values()) {
    const [first, second] = groupBy(alike, ({ name }) => String(otherWordsOf(name))).values();
    if (second) {
      return [
        `Files such as ${first[0].name} and ${second[0].name} are taken as layers or takes of one note. If they are other microphones or ways of playing, fit each kind from a folder of its own.`,
      ];
    }
  }
  return [];
}

/**
 * @param {string[]} names the paths within the folder
 * @param {string} [root] what comes before those
 * @returns {import('./set.js').SampleSet}
 */
export function setOfFolder(names, root = '') {
  const audio = names
    .filter((name) => isAudioPath(name) && !HIDDEN.test(name))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  if (audio.length === 0) throw new Error(`there is no ${AUDIO_FORMATS} file in it`);
  const notes = onlyNotes(audio);
  const { names: kept, notices } = oneMicrophone(notes.names);
  const samples = readNames(kept).map((labels, i) => ({
    path: root + kept[i],
    name: kept[i],
    ...labels,
  }));
  return { samples, notices: [...notes.notices, ...notices, ...checkWords(samples)] };
}
