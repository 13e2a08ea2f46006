// Checks what the names of files say against their sound, and gives each its note.
import { spreadOver } from './lists.js';
import { noteAt } from './notes.js';
import { intervalInWords } from './words.js';

/** @import { NamedPitch, Sample } from './set.js' */
/** @typedef {(samples: Sample[]) => Promise<(number | undefined)[]>} Listen Gives pitches in Hz. */

/** So many files are heard to find how a whole set is named. */
const PROBES = 12;
/** In semitones. Old and folk instruments lie up to here from equal temperament at 440 Hz. */
const MISTUNING = 0.7;
const MOST = 0.7;
/** Fewer notes than this may be a bell's odd partials, and say nothing of a transposition. */
const FEWEST_TRANSPOSED = 3;

/** @type {(offsets: number[], shiftOf: (offset: number) => number) => boolean} */
const mostLieAt = (offsets, shiftOf) =>
  offsets.filter((offset) => Math.abs(offset - shiftOf(offset)) < MISTUNING).length >=
  MOST * offsets.length;

/** @param {number} semitones */
const wholeOctaves = (semitones) => 12 * Math.round(semitones / 12);

/**
 * The semitones by which most sounds lie above their notes, if they agree.
 * @param {number[]} offsets
 */
function commonShift(offsets) {
  const transposed = offsets.length >= FEWEST_TRANSPOSED ? offsets.map(Math.round) : [];
  return [0, ...offsets.map(wholeOctaves), ...transposed].find((shift) =>
    mostLieAt(offsets, () => shift),
  );
}

/**
 * How the names are to be taken: shifted, for their letters alone, or not at all.
 * @type {(offsets: number[], form: NamedPitch['form']) => { shift: number, form?: NamedPitch['form'], notice?: string }}
 */
function judge(offsets, form) {
  const shift = commonShift(offsets);
  const isNumber = form !== 'name';
  if (shift === 0) return { shift, form };
  if (shift !== undefined && !(isNumber && shift % 12)) {
    const notice = `The recordings sound ${intervalInWords(shift)} their names, and go where they sound.`;
    return { shift, form, notice };
  }
  if (isNumber)
    return {
      shift: 0,
      notice: 'The numbers in the names are not notes, so the sound gives those.',
    };
  if (!mostLieAt(offsets, wholeOctaves)) return { shift: 0, form };
  return {
    shift: 0,
    form: 'letter',
    notice: 'The sound gives the octaves, since the names do not.',
  };
}

/** @type {(named: NamedPitch, heard: number) => number} A name that is vague gives way to the sound. */
function keyFor({ note, form }, heard) {
  if (form === 'letter') return note + wholeOctaves(heard - note || 0);
  return Math.round(form === 'frequency' && Math.abs(heard - note) < 1 ? heard : note);
}

/**
 * A letter with no octave may only count the files, as in 1A and 1B.
 * @param {Sample[]} samples they are changed
 * @param {Map<Sample, number>} heard
 * @returns {string[]} notices
 */
function dropStrayLetters(samples, heard) {
  const offsets = samples.map((sample) => Number(heard.get(sample)) - Number(sample.named?.note));
  if (mostLieAt(offsets.filter(Number.isFinite), wholeOctaves)) return [];
  for (const sample of samples) sample.named = undefined;
  return ['The letters in the names are not notes, so the sound gives those.'];
}

/**
 * Whether a sample sounds at its note, in some octave.
 * @type {(sample: Sample, pitch?: number) => boolean}
 */
export const soundsAtItsNote = ({ note }, pitch) =>
  mostLieAt([noteAt(Number(pitch)) - Number(note)], wholeOctaves);

/**
 * @param {Sample[]} samples they are changed
 * @param {Listen} listen
 * @returns {Promise<string[]>} notices
 */
export async function settleNotes(samples, listen) {
  /** @type {Map<Sample, number>} As notes; NaN for no pitch. */
  const heard = new Map();
  /** @param {Sample[]} some */
  async function hear(some) {
    const unheard = some.filter((sample) => !heard.has(sample));
    const pitches = unheard.length > 0 ? await listen(unheard) : [];
    for (const [i, pitch] of pitches.entries()) heard.set(unheard[i], noteAt(Number(pitch)));
  }

  const lettered = samples.filter(({ named }) => named?.form === 'letter');
  const exact = samples.filter(({ named }) => named && named.form !== 'letter');
  await hear(spreadOver(exact, PROBES));
  const offsets = [...heard]
    .map(([{ named }, note]) => note - Number(named?.note))
    .filter(Number.isFinite);
  const { shift, form, notice } = judge(offsets, exact[0]?.named?.form ?? 'name');
  for (const sample of exact)
    sample.named = form && { note: Number(sample.named?.note) + shift, form };

  await hear(
    samples.filter(({ named }) => named?.form === 'letter' || named?.form === 'frequency'),
  );
  const ofLetters = dropStrayLetters(lettered, heard);
  for (const sample of samples) {
    const note = sample.named ? keyFor(sample.named, Number(heard.get(sample))) : -1;
    if (note >= 0 && note <= 127) sample.note = note;
  }
  return [...(notice ? [notice] : []), ...ofLetters];
}
