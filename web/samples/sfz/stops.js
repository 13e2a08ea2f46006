// A model plays one recording at a time. Of regions that sound together, as two microphones or two
// stops do, this keeps one set for the whole keyboard.
import { groupBy } from '../lists.js';
import { middleOf, middleVoiceOf } from './conditions.js';

/** @import { Place } from './conditions.js' */
/** @import { Part } from './set.js' */

/** A region that is turned down this far under another is not the main sound. */
const FAINT = 10 ** (-12 / 20);

/** @type {(a: number[], b: number[]) => boolean} */
export const overlap = (a, b) => a[0] <= b[1] && b[0] <= a[1];

/** @type {(a: number[], b: number[]) => boolean} Ranges that only touch are meant as neighbours. */
const overlapInside = (a, b) => (a[0] < b[1] && b[0] < a[1]) || (a[0] === b[0] && a[1] === b[1]);

/** @type {(a: Place, b: Place) => boolean} */
export const areOneTake = (a, b) =>
  (a.turn === b.turn || !a.turn || !b.turn) && overlapInside(a.chances, b.chances);

/** @param {Part} part */
const isOnAllKeys = ({ keys }) => keys[0] === 0 && keys[1] === 127;

/** @type {(part: Part, other: Part) => number[]} One with no range yields to those that have one. */
function keysBeside(part, other) {
  const { keys, centre = 60 } = part;
  return isOnAllKeys(part) && !isOnAllKeys(other) ? [centre, centre] : keys;
}

/** @type {(a: Part, b: Part) => boolean} */
const soundTogether = (a, b) =>
  overlap(keysBeside(a, b), keysBeside(b, a)) &&
  overlapInside(a.velocities, b.velocities) &&
  areOneTake(a, b);

/** @type {(part: Part) => Part} */
function middleOfPart(part) {
  /** @type {(range: number[], width: number) => number[]} */
  const around = ([low, high], width) => [-width, width].map((side) => (low + high + side) / 2);
  const key = middleOf(part.keys);
  return {
    ...part,
    keys: isOnAllKeys(part) ? part.keys : [key, key],
    velocities: around(part.velocities, 1),
    chances: around(part.chances, 1e-3),
  };
}

/** @type {(parts: Part[]) => Part[]} As in the file, but for those that are faded or turned down. */
function byRank(parts) {
  const voices = parts.map((part) => middleVoiceOf(part.region, part));
  const faders = voices.map(({ fader }) => Math.abs(fader));
  const loudest = Array.from({ length: 128 }, () => new Float64Array(128));
  for (const [i, { keys, velocities }] of parts.entries()) {
    // A boost says only that the sample is quiet.
    const fader = Math.min(faders[i], 1);
    for (const row of loudest.slice(keys[0], keys[1] + 1)) {
      for (let v = Math.ceil(velocities[0]); v <= velocities[1]; v++)
        row[v] = Math.max(row[v], fader);
    }
  }
  const ranks = parts.map(({ keys, velocities }, i) => {
    const isFaint = faders[i] < FAINT * loudest[middleOf(keys)][middleOf(velocities)];
    return isFaint || voices[i].shares.cc < 0.5 ? 1 / faders[i] : 0;
  });
  return [...parts.keys()]
    .sort((a, b) => ranks[a] - ranks[b] || +isOnAllKeys(parts[a]) - +isOnAllKeys(parts[b]))
    .map((i) => parts[i]);
}

/** @type {(parts: Part[]) => Part[]} Those that are kept, in their order. */
export function oneStopOf(parts) {
  /** @type {Part[]} */
  const kept = [];
  /** @type {Map<Part, Part>} */
  const rivals = new Map();
  /** @type {(part: Part, place: Part) => void} */
  function admit(part, place) {
    const rival = kept.find((other) => soundTogether(place, other));
    if (rival) rivals.set(part, rival);
    else {
      kept.push(part);
      rivals.delete(part);
    }
  }
  for (const part of byRank(parts)) admit(part, part);
  // Ranges often overlap at their edges by mistake.
  for (const part of [...rivals.keys()]) admit(part, middleOfPart(part));

  // A second stop goes as a whole, also where it reaches further than the first.
  const groups = groupBy(parts, ({ region }) => region.group);
  for (const [group, members] of groups) {
    const beaten = members.filter((part) => (rivals.get(part) ?? part).region.group !== group);
    if (beaten.length > members.length / 2 && groups.size > 1) groups.delete(group);
  }
  return parts.filter((part) => !rivals.has(part) && groups.has(part.region.group));
}
