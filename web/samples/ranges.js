// A model has no key ranges: it plays the layers of the nearest note, and moves their level towards
// those of the next. Where that would stray from the library, a sample is fitted again on another of
// its keys.
import { groupBy } from './lists.js';
import { soundsAtItsNote } from './pitches.js';

/** @import { Listen } from './pitches.js' */
/** @import { Sample } from './set.js' */

/** @typedef {{ sample: Sample, note: number, velocity: number, keys: number[], levelDb: number }} Layer */

/** A layer that a note lacks is added if the model would miss its level by more than this, */
const MISSED_DB = 2;
/** or if the note's nearest layer is this far away in velocity, and so has another tone. */
const MISSED_VELOCITY = 1 / 3;
/** Neighbouring notes of one instrument lie within this. */
const UNLIKE_DB = 12;

/** @type {(layers: Layer[], velocity: number) => number} As the model plays the layers of a note. */
function levelAt(layers, velocity) {
  const rising = layers.toSorted((a, b) => a.velocity - b.velocity);
  const below = rising.findLast((layer) => layer.velocity <= velocity) ?? rising[0];
  const above = rising.find((layer) => layer.velocity >= velocity) ?? below;
  if (below.velocity === above.velocity)
    return below.levelDb + 40 * Math.log10(velocity / below.velocity);
  const share = (velocity - below.velocity) / (above.velocity - below.velocity);
  return below.levelDb + share * (above.levelDb - below.levelDb);
}

/** @type {(layers: Layer[], key: number) => Layer[]} */
const playedOn = (layers, key) => layers.filter(({ keys }) => keys[0] <= key && key <= keys[1]);

/** @type {(own: Layer[], given: Layer[]) => Layer[]} Those that a note cannot do without. */
function lackedBy(own, given) {
  const layers = [...own];
  /** @param {Layer} layer Above 1, it is missed. */
  function need({ velocity, levelDb }) {
    const distance = Math.min(...layers.map((layer) => Math.abs(layer.velocity - velocity)));
    const error = Math.abs(levelAt(layers, velocity) - levelDb);
    return distance && Math.max(error / MISSED_DB, distance / MISSED_VELOCITY);
  }
  for (;;) {
    const [most] = given.filter((layer) => need(layer) > 1).sort((a, b) => need(b) - need(a));
    if (!most) return layers.slice(own.length);
    layers.push(most);
  }
}

/**
 * The last keys of notes that border on another kind of sound, such as a noise on a key of its own.
 * @type {(notes: Layer[][], listen: Listen) => Promise<number[]>} The notes are in order.
 */
async function bordersOf(notes, listen) {
  const tops = notes.map((layers) => layers.reduce((a, b) => (b.velocity > a.velocity ? b : a)));
  const pairs = tops
    .slice(1)
    .map((high, i) => ({ low: tops[i], high }))
    .map(({ low, high }) => ({
      sides: [low, high],
      edges: [low.keys[1], high.keys[0]].filter((key) => key > low.note && key < high.note),
    }))
    .filter(({ edges }) => edges.length > 0);
  const heard = [...new Set(pairs.flatMap(({ sides }) => sides))];
  const pitches = heard.length > 0 ? await listen(heard.map(({ sample }) => sample)) : [];
  const tuned = new Set(heard.filter(({ sample }, i) => soundsAtItsNote(sample, pitches[i])));
  return pairs.flatMap(({ sides: [low, high], edges }) => {
    const apartDb = Math.abs(levelAt([low], 1) - levelAt([high], 1));
    return tuned.has(low) !== tuned.has(high) || apartDb > UNLIKE_DB ? edges : [];
  });
}

/**
 * @param {Sample[]} samples
 * @param {(sample: Sample) => number} levelDbOf with its gain
 * @param {Listen} listen
 * @returns {Promise<Map<Sample, Sample>>} each copy, and its original
 */
export async function copiesFor(samples, levelDbOf, listen) {
  const layers = samples
    .flatMap((sample) => {
      const { note, velocity = 1, keys } = sample;
      const levelDb = levelDbOf(sample);
      const isPlaced = keys && note !== undefined && Number.isFinite(levelDb);
      return isPlaced ? [{ sample, note, velocity, keys, levelDb }] : [];
    })
    .sort((a, b) => a.note - b.note);
  const notes = groupBy(layers, ({ note }) => note);
  const borders = await bordersOf([...notes.values()], listen);
  const copies = new Map();
  for (const key of new Set([...notes.keys(), ...borders])) {
    const [own, given] = [notes.get(key), playedOn(layers, key)];
    for (const { sample, note } of own ? lackedBy(own, given) : given)
      copies.set({ ...sample, note: key, cents: (sample.cents ?? 0) + 100 * (key - note) }, sample);
  }
  return copies;
}
