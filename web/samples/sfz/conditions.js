// Which regions a key plays with nothing else touched, and on which keys and velocities.
import { clamp } from '../lists.js';
import { crossfadeOf, KEY_CC, RANDOM_CC, VELOCITY_CC, Voice } from './voice.js';

/** @import { Opcodes } from './opcodes.js' */
/** @import { Region } from './regions.js' */

/**
 * When a region sounds. Each range is its first and its last.
 * @typedef {object} Place
 * @property {number[]} keys
 * @property {number[]} velocities
 * @property {number[]} chances of a random number from 0 to 1
 * @property {number} turn in a sequence of takes, from 1; or 0, for every time
 */

/** What `loNAME` and `hiNAME` are held against. */
const AT_REST = { chanaft: 0, polyaft: 0, bend: 0, prog: 0, bpm: 120 };
const TRIGGERS = ['attack', 'first', 'legato', 'release', 'release_key'];
/** A fader that is down this far is a way to mute a region. */
const MUTED = 10 ** (-90 / 20);

/** @param {Opcodes} opcodes The keyswitches that choose it, or NaN. */
function switchesOf(opcodes) {
  const last = opcodes.key('sw_last', Number.NaN);
  return [opcodes.key('sw_lolast', last), opcodes.key('sw_hilast', last)];
}

/** @param {Region} region */
function needsController({ opcodes, player }) {
  const isOutside = opcodes
    .numbersAfter('locc', 'hicc', 'lohdcc', 'hihdcc')
    .filter((index) => ![VELOCITY_CC, KEY_CC, RANDOM_CC].includes(index))
    .some((index) => {
      const value = player.controller(index);
      return (
        value < opcodes.number(`locc${index}`, 0) / 127 ||
        value >= (opcodes.number(`hicc${index}`, 127) + 1) / 127 ||
        value < opcodes.number(`lohdcc${index}`, 0) ||
        value > opcodes.number(`hihdcc${index}`, 1)
      );
    });
  const isMoved = Object.entries(AT_REST).some(
    ([name, at]) => opcodes.number(`lo${name}`, at) > at || opcodes.number(`hi${name}`, at) < at,
  );
  const triggers = opcodes.numbersAfter('on_locc', 'on_hicc', 'on_lohdcc', 'on_hihdcc');
  return isOutside || isMoved || triggers.length > 0;
}

/** @type {(region: Region) => Place} A crossfade counts as a boundary at its middle. */
export function placeOf({ opcodes }) {
  /** @type {(axis: string, index: number, low: number, high: number) => number[]} */
  function within(axis, index, low, high) {
    const [start, whole, last, end] = crossfadeOf(opcodes, axis);
    return [
      Math.max(low, (start + whole) / 2, opcodes.number(`locc${index}`, 0), 0),
      Math.min(high, (last + end) / 2, opcodes.number(`hicc${index}`, 127), 127),
    ];
  }
  const [lowest, highest] = within(
    'key',
    KEY_CC,
    opcodes.key('lokey', 0),
    opcodes.key('hikey', 127),
  );
  const softest = Math.max(1, opcodes.number('lovel', 1));
  const turn = opcodes.number('seq_position', 1);
  return {
    keys: [Math.ceil(lowest), Math.floor(highest)],
    velocities: within('vel', VELOCITY_CC, softest, opcodes.number('hivel', 127)),
    chances: [
      Math.max(opcodes.number('lorand', 0), opcodes.number(`locc${RANDOM_CC}`, 0) / 127),
      Math.min(opcodes.number('hirand', 1), opcodes.number(`hicc${RANDOM_CC}`, 127) / 127),
    ],
    turn: opcodes.number('seq_length', 1) > 1 || opcodes.opcode('seq_position') ? turn : 0,
  };
}

/** @param {number[]} range */
export const middleOf = ([low, high]) => clamp(Math.round((low + high) / 2), 0, 127);

/** @type {(region: Region, place: Place) => Voice} */
export const middleVoiceOf = (region, { keys, velocities }) =>
  new Voice(region, middleOf(keys), middleOf(velocities));

/**
 * Gives a test, which says what a region is if it is no note.
 * @param {Region[]} regions
 * @returns {(region: Region) => string | undefined}
 */
export function conditionsOf(regions) {
  /** @type {(valueIn: (opcodes: Opcodes) => number) => number[]} */
  const all = (valueIn) => regions.map(({ opcodes }) => valueIn(opcodes)).filter(Number.isFinite);
  // Without a default, a sampler is silent until a switch is pressed. The first is the plain sound.
  const chosen =
    all((opcodes) => opcodes.key('sw_default', Number.NaN)).at(-1) ??
    all((opcodes) => switchesOf(opcodes)[0])[0];
  const channel = all((opcodes) => opcodes.number('lochan', 1)).reduce(
    (a, b) => Math.min(a, b),
    16,
  );

  return (region) => {
    const { opcodes } = region;
    const sample = opcodes.text('sample');
    const trigger = opcodes.choice('trigger', TRIGGERS);
    const [low, high] = switchesOf(opcodes);
    if (!sample || sample.startsWith('*') || opcodes.number('end', 0) < 0) return 'with no sample';
    if (trigger.startsWith('release')) return 'for releases';
    if (trigger === 'legato' || opcodes.text('sw_previous')) return 'for legato';
    if (chosen < low || chosen > high || opcodes.text('sw_down')) return 'under other keyswitches';
    if (needsController(region)) return 'for pedals and controllers';
    if (opcodes.number('lochan', 1) > Math.max(channel, 1)) return 'on other MIDI channels';
    const place = placeOf(region);
    if (place.keys[0] > place.keys[1]) return 'on no key';
    if (place.velocities[0] > place.velocities[1]) return 'at no velocity';
    const { fader, gain } = middleVoiceOf(region, place);
    return Math.abs(fader) < MUTED || gain === 0 ? 'muted' : undefined;
  };
}
