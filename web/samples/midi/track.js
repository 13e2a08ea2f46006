// The events of one track of a standard MIDI file.
import { bigEndianAt } from '../bytes.js';

/** @typedef {{ tick: number, bytes?: number[], beatSeconds?: number }} TrackEvent A raw message, or a tempo. */

export const [NOTE_OFF, NOTE_ON] = [0x80, 0x90];
const [PROGRAM, PRESSURE, EXCLUSIVE, END_OF_EXCLUSIVE, META] = [0xc0, 0xd0, 0xf0, 0xf7, 0xff];
const [END_OF_TRACK, TEMPO] = [0x2f, 0x51];
const HIGHEST_VALUE = 127;
/** What MIDI takes for the release when a note on of velocity 0 ends a note. */
const PLAIN_VELOCITY = 64;
const LONGEST_QUANTITY = 4;
/** @type {Record<number, number>} The bytes that a meta event needs. It may have more. */
const META_LENGTHS = { 32: 1, 33: 1, [TEMPO]: 3, 84: 5, 88: 4, 89: 2 };
/** @type {Record<number, number>} The data bytes of time code, song position and song select. */
const SYSTEM_LENGTHS = { 241: 1, 242: 2, 243: 1 };

/**
 * A track that cannot be read to its end gives what came before, with a warning.
 * @param {Uint8Array} track
 * @param {import('./chunks.js').Warn} warn is told what the track does wrong
 * @param {number} tick of its start
 * @returns {{ events: TrackEvent[], endTick: number }}
 */
export function readTrack(track, warn, tick) {
  /** @type {TrackEvent[]} */
  const events = [];
  let [at, runningStatus] = [0, 0];
  /** @type {number[] | undefined} A system exclusive message that waits for its end. */
  let exclusive;
  let exclusiveTick = 0;

  /** @param {number} length */
  function take(length) {
    at += length;
    if (at > track.length) throw new Error('it ends within an event');
    return track.subarray(at - length, at);
  }

  function quantity() {
    for (let [value, i] = [0, 0]; i < LONGEST_QUANTITY; i++) {
      const [byte] = take(1);
      value = 128 * value + (byte & HIGHEST_VALUE);
      if (byte <= HIGHEST_VALUE) return value;
    }
    throw new Error('a time or a length is too long');
  }

  function endExclusive() {
    if (exclusive) events.push({ tick: exclusiveTick, bytes: [...exclusive, END_OF_EXCLUSIVE] });
    exclusive = undefined;
  }

  /** @param {Iterable<number>} bytes As on a cable, any status byte ends the message. */
  function readPacket(bytes) {
    for (const byte of bytes) {
      if (byte !== EXCLUSIVE) exclusiveTick = tick;
      if (byte <= HIGHEST_VALUE) exclusive?.push(byte);
      else endExclusive();
      if (byte === EXCLUSIVE) exclusive = [byte];
    }
  }

  /** @param {number} status */
  function readMessage(status) {
    const kind = status & 0xf0;
    const [first, ...rest] = take(kind === PROGRAM || kind === PRESSURE ? 1 : 2);
    endExclusive();
    if (Math.max(first, ...rest) > HIGHEST_VALUE) warn('has a value above 127');
    // A key or a controller that does not exist cannot be guessed.
    if (first > HIGHEST_VALUE) return;
    const bytes =
      kind === NOTE_ON && rest[0] === 0
        ? [status - NOTE_ON + NOTE_OFF, first, PLAIN_VELOCITY]
        : [status, first, ...rest.map((value) => Math.min(value, HIGHEST_VALUE))];
    events.push({ tick, bytes });
  }

  /** @returns {boolean} whether it was the end of the track */
  function readMeta() {
    const [type] = take(1);
    if (type === END_OF_TRACK) return true;
    const data = take(quantity());
    const beatSeconds = bigEndianAt(data, 0, 3) / 1e6;
    if (data.length < META_LENGTHS[type]) warn('has a meta event that is too short');
    else if (type === TEMPO && beatSeconds === 0) warn('has a beat of no length');
    else if (type === TEMPO) events.push({ tick, beatSeconds });
    return false;
  }

  /** @returns {boolean} whether it was the end of the track */
  function readEvent() {
    tick += quantity();
    const status = track[at] <= HIGHEST_VALUE ? runningStatus : take(1)[0];
    if (status === 0) throw new Error('an event has no status byte');
    if (status === META) return readMeta();
    if (status < EXCLUSIVE) {
      runningStatus = status;
      readMessage(status);
    } else if (status === EXCLUSIVE || status === END_OF_EXCLUSIVE) {
      const packet = take(quantity());
      readPacket(status === EXCLUSIVE ? [status, ...packet] : packet);
    } else {
      take(SYSTEM_LENGTHS[status] ?? 0);
      warn('has a system message that does not belong in a file');
    }
    return false;
  }

  try {
    let hasEnded = false;
    while (at < track.length && !hasEnded) hasEnded = readEvent();
    if (!hasEnded) warn('has no end mark');
    // The one byte that is left is the end mark's length.
    else if (track.length > at + 1) warn('has data after its end mark');
  } catch (error) {
    warn(`stops early, since ${Object(error).message}`);
  }
  endExclusive();
  return { events, endTick: tick };
}
