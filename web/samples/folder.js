// A set from the files of a folder, by their names.
import { AUDIO_FORMATS, isAudioPath } from './audio.js';
import { readNames } from './names.js';
import { counted } from './words.js';

/** Among them are the "._" twins that macOS puts in archives. */
const HIDDEN = /(^|\/)(\.|__MACOSX\/)/;
const NO_NOTE =
  /(?<![a-z])(rel|releases?|pedal ?(up|down|noise|[du])|noises?|key ?(up|off))(?![a-z])/i;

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
  const notes = audio.filter((name) => !NO_NOTE.test(name));
  const kept = notes.length > 0 ? notes : audio;
  const example = audio.find((name) => !kept.includes(name));
  const passedOver = `Not used: ${counted(audio.length - kept.length, 'file')} named as releases or noises, such as ${example}.`;
  return {
    samples: readNames(kept).map((labels, i) => ({
      path: root + kept[i],
      name: kept[i],
      ...labels,
    })),
    notices: example ? [passedOver] : [],
  };
}
