// Puts recordings on keys and velocities, and checks the keys that were given.
import { RingdownError } from '../../checks/error.js';
import { noteAt } from '../../models/notes.js';

/** @import { Warning } from '../../checks/error.js' */
/** @import { Zone } from '../../models/instrument.js' */

/** In semitones. Old and folk instruments lie up to here from equal temperament at 440 Hz. */
const MISTUNING = 0.7;
/** Recordings of a key within this of the loudest of them are takes, and not a softer layer. */
const TAKES_DB = 3;
const LETTERS = 'C C# D D# E F F# G G# A A# B'.split(' ');

/** @param {number} note */
export const frequencyOf = (note) => 440 * 2 ** ((note - 69) / 12);

/** @param {number} note */
function named(note) {
  const key = Math.round(note);
  return `${LETTERS.at(key % 12)}${Math.floor(key / 12) - 1}`;
}

/** @type {(pitch: number, note: number) => number | undefined} Above the key, if they are whole. */
export function octavesOff(pitch, note) {
  const semitones = noteAt(pitch) - note;
  const octaves = Math.round(semitones / 12);
  return Math.abs(semitones - 12 * octaves) < MISTUNING ? octaves : undefined;
}

/** @type {(octaves: number) => string} */
export const inWords = (octaves) =>
  `${Math.abs(octaves) === 1 ? 'an octave' : `${Math.abs(octaves)} octaves`} ${octaves > 0 ? 'above' : 'below'}`;

/**
 * A key that is given stands, since the ear may know better.
 * @param {number} pitch as found, or 0
 * @param {number} [given]
 * @returns {{ note: number, cents: number, warning?: Warning }}
 */
export function keyFor(pitch, given) {
  const heard = noteAt(pitch);
  const note = given ?? Math.round(heard);
  if (!(note >= 0 && note <= 127))
    throw new RingdownError('NO_SOLUTION', 'it has no pitch on the keyboard; give its note');
  if (!pitch) return { note, cents: 0 };
  const octaves = octavesOff(pitch, note);
  const cents = octaves === undefined ? 0 : 100 * (heard - note - 12 * octaves);
  if (octaves === 0) return { note, cents };
  const where = octaves ? `${inWords(octaves)} its note` : 'not at its note';
  const message = `it sounds at ${named(heard)} (${heard.toFixed(1)}; ${pitch.toFixed(1)} Hz), ${where}, ${named(note)} (${+note.toFixed(2)})`;
  return { note, cents, warning: { code: 'WRONG_NOTE', message } };
}

/** @param {Zone} zone */
const levelDb = ({ spectrumDb = [] }) =>
  10 * Math.log10(Array.from(spectrumDb).reduce((sum, db) => sum + 10 ** (db / 10), 0));

/**
 * Gives the loudest recordings of each key a velocity of 1, and softer ones that which suits their level.
 * @template {{ note: number }} T
 * @param {T[]} recordings
 * @param {(recording: T) => number} levelOf in dB
 * @returns {Map<T, number>}
 */
export function velocitiesFor(recordings, levelOf) {
  /** @type {Map<number, { loudest: number, layer: number }>} */
  const keys = new Map();
  const velocities = new Map();
  for (const each of recordings.toSorted((a, b) => levelOf(b) - levelOf(a))) {
    const level = levelOf(each);
    const key = keys.get(each.note) ?? { loudest: level, layer: level };
    if (level < key.layer - TAKES_DB) key.layer = level;
    keys.set(each.note, key);
    const midi = Math.max(1, Math.round(127 * 10 ** ((key.layer - key.loudest) / 40)));
    velocities.set(each, midi / 127);
  }
  return velocities;
}

/** @param {Zone[]} zones they are changed */
export function setVelocities(zones) {
  for (const [zone, velocity] of velocitiesFor(zones, levelDb)) zone.velocity = velocity;
}

/**
 * Libraries often bring every layer to one peak, and leave the dynamics to the sampler.
 * @param {Zone[]} zones by note and velocity
 * @returns {Warning[]}
 */
export function checkLayers(zones) {
  const spans = [...new Set(zones.map(({ note }) => note))]
    .map((key) => zones.filter(({ note }) => note === key))
    .map((layers) => [layers[0], layers[layers.length - 1]])
    .filter(([soft, loud]) => loud.velocity >= 1.5 * soft.velocity);
  const flat = spans.filter(([soft, loud]) => levelDb(loud) - levelDb(soft) < TAKES_DB);
  if (flat.length <= spans.length / 2) return [];
  const message = `on ${flat.length} of ${spans.length} keys the loud layer is no louder than the soft one, so velocity changes only the tone; scale each recording by the square of its velocity`;
  return [{ code: 'LEVEL_LAYERS', message }];
}
