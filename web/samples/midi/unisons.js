// Two voices of a song may hold one key at once. An instrument lifts a key at its first note off.
import { NOTE_ON } from './track.js';

/** @import { Message } from '../song.js' */

const CHANNELS = 16;

/**
 * Leaves out the note offs of notes that lie within another note on their key. Ons and offs pair as
 * brackets do, so a note that never gets an off holds no later one.
 * @param {Message[]} messages in order of time
 */
export function withUnisonsJoined(messages) {
  /** @type {Map<number, Message[][]>} For each open note of a key, the offs within it. */
  const open = new Map();
  const dropped = new Set();
  for (const message of messages) {
    const [status, note, velocity] = message.bytes;
    if (status >= NOTE_ON + CHANNELS) continue;
    const key = note * CHANNELS + (status % CHANNELS);
    const notes = open.get(key) ?? [];
    open.set(key, notes);
    if (status >= NOTE_ON && velocity > 0) {
      notes.push([]);
      continue;
    }
    for (const inner of notes.pop() ?? []) if (inner.time < message.time) dropped.add(inner);
    notes.at(-1)?.push(message);
  }
  return messages.filter((message) => !dropped.has(message));
}
