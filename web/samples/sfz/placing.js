// Regions as the recordings of a model, each at one note and one velocity.
import { clamp, groupBy, sum } from '../lists.js';
import { fileNameOf } from '../paths.js';
import { middleOf } from './conditions.js';
import { areOneTake, overlap } from './stops.js';
import { Voice } from './voice.js';

/** @import { Sample } from '../set.js' */
/** @import { Part } from './set.js' */

/** @typedef {Sample & { keys: number[], velocity: number, gain: number, cents: number }} Placed */

/** A model's shortest and longest release. The longest is as good as none. */
const [SHORTEST_RELEASE, NO_RELEASE] = [0.001, 1000];
/** Regions that play a sample within these of each other are fitted as one. */
const [ALIKE_DB, ALIKE_CENTS] = [1, 10];

/** @param {Part} part The key of its range that is nearest to the sample's own. */
export const keyOf = ({ keys, centre = middleOf(keys) }) => clamp(centre, keys[0], keys[1]);

/** @param {Part} part In the middle of its range, a layer gives way near where the sampler would. */
export function velocityOf(part) {
  const [low, high] = part.velocities;
  const middle = Math.max(1, middleOf(part.velocities));
  const gainAt = (/** @type {number} */ at) =>
    Math.abs(new Voice(part.region, keyOf(part), at).gain);
  return low === 1 && high === 127 && gainAt(high) >= gainAt(middle) ? high : middle;
}

/**
 * The gain of crossfades by key and velocity. What the other side of one makes up is no loss, since
 * the model plays one recording for both.
 * @type {(part: Part, parts: Part[]) => number}
 */
function crossfadeGainOf(part, parts) {
  const [key, velocity] = [keyOf(part), velocityOf(part)];
  const voice = new Voice(part.region, key, velocity);
  const own = voice.shares;
  if (own.key * own.vel === 1) return 1;
  const shares = parts
    .filter(({ region: { opcodes }, ...place }) => {
      const keys = [opcodes.key('lokey', 0), opcodes.key('hikey', 127)];
      const velocities = [opcodes.number('lovel', 1), opcodes.number('hivel', 127)];
      const sounds = overlap(keys, [key, key]) && overlap(velocities, [velocity, velocity]);
      return sounds && areOneTake(part, place);
    })
    .map(({ region }) => new Voice(region, key, velocity).shares);
  const total = Math.min(1, sum(shares.map((share) => share.key * share.vel)));
  return voice.faded(own.vel < 1 ? 'vel' : 'key', total);
}

/** @type {(part: Part, parts: Part[]) => Placed} */
function sampleOf(part, parts) {
  const { region, path, keys, centre } = part;
  const [key, velocity] = [keyOf(part), velocityOf(part)];
  const voice = new Voice(region, key, velocity);
  const cents = voice.centsFrom(centre ?? key);
  // Whole semitones move the note, and the rest retunes the sound. A drum stays on its key.
  const isDrum = voice.value('pitch_keytrack', 100) !== 100;
  const semitones = isDrum ? 0 : Math.round(cents / 100);
  const release = voice.loopMode === 'one_shot' ? NO_RELEASE : voice.value('ampeg_release');
  return {
    path,
    name: fileNameOf(path),
    note: centre === undefined && !isDrum && keys[0] < keys[1] ? undefined : key - semitones,
    keys,
    cents: cents - 100 * semitones,
    velocity: velocity / 127,
    gain: voice.gain * crossfadeGainOf(part, parts),
    release: release > SHORTEST_RELEASE ? Math.min(release, NO_RELEASE) : undefined,
    offset: Math.max(0, Math.floor(voice.value('offset'))),
    // Editors write an end of 0 for the whole sample.
    end: Math.max(0, Math.floor(voice.value('end'))) || undefined,
  };
}

/** @type {(a: Placed, b: Placed) => boolean} Whether the model would play either for the other. */
function areAlike(a, b) {
  const decibels = 20 * Math.log10((a.gain / b.gain) * (b.velocity / a.velocity) ** 2);
  const isBeside = a.velocity === b.velocity && overlap([a.keys[0] - 1, a.keys[1] + 1], b.keys);
  return (
    (isBeside || String(a.keys) === String(b.keys)) &&
    Math.abs(decibels) <= ALIKE_DB &&
    Math.abs(a.cents - b.cents) <= ALIKE_CENTS
  );
}

/** @type {(samples: Placed[]) => Placed[]} A sample that serves several ranges is fitted for the loudest. */
function merged(samples) {
  const dropped = new Set();
  for (const uses of groupBy(samples, (s) => String([s.path, s.note, s.offset, s.end])).values()) {
    /** @type {Placed[]} */
    const kept = [];
    for (const use of uses) {
      const twin = kept.find((other) => areAlike(other, use));
      if (!twin) {
        kept.push(use);
        continue;
      }
      const keys = [Math.min(twin.keys[0], use.keys[0]), Math.max(twin.keys[1], use.keys[1])];
      Object.assign(twin, use.velocity > twin.velocity && use, { keys });
      dropped.add(use);
    }
  }
  return samples.filter((sample) => !dropped.has(sample));
}

/**
 * A sample's note may lie outside its keys. If the model would then play one in another's place,
 * all such samples are retuned to keys of their own.
 * @param {Placed[]} samples they are changed
 */
function keepOnOwnKeys(samples) {
  const ownKeyOf = (/** @type {Placed} */ { note = 0, keys }) => clamp(note, keys[0], keys[1]);
  const strays = samples.filter((s) => s.note !== undefined && s.note !== ownKeyOf(s));
  const isInTheWay = strays.some((stray) => {
    const span = [Number(stray.note), ownKeyOf(stray)].sort((a, b) => a - b);
    const isBetween = (/** @type {Placed} */ { keys, note = -1 }) =>
      String(keys) !== String(stray.keys) && (overlap(keys, span) || overlap([note, note], span));
    return span[0] < 0 || span[1] > 127 || samples.some(isBetween);
  });
  for (const stray of isInTheWay ? strays : []) {
    stray.cents += 100 * (ownKeyOf(stray) - Number(stray.note));
    stray.note = ownKeyOf(stray);
  }
}

/** @type {(parts: Part[]) => Placed[]} Takes are in their turns. */
export function samplesOf(parts) {
  const inTurn = parts.toSorted((a, b) => (a.turn || 1) - (b.turn || 1));
  const samples = merged(inTurn.map((part) => sampleOf(part, parts)));
  keepOnOwnKeys(samples);
  return samples;
}
