// A standard MIDI file as raw messages at their times in seconds.
import { readChunks } from './midi/chunks.js';
import { NOTE_ON, readTrack } from './midi/track.js';
import { withUnisonsJoined } from './midi/unisons.js';
import { counted } from './words.js';

export { isSong } from './midi/chunks.js';

/** @typedef {{ time: number, bytes: number[] }} Message A channel message, or a system exclusive one from F0 to F7. */
/** @typedef {{ messages: Message[], seconds: number, notes: number, notices: string[] }} Song */

/** 120 beats a minute, until the file says otherwise. */
const DEFAULT_BEAT_SECONDS = 0.5;
const DRUM_CHANNEL = 9;
const [CONTROLLER, PAN, CENTRE] = [0xb0, 10, 64];
/** The tracks of this format follow each other. */
const PATTERNS = 2;

/** @type {(division: number) => (beatSeconds: number) => number} A tick is part of a beat, or of a frame of film. */
function tickSecondsFor(division) {
  const [high, low] = [division >> 8, division & 0xff];
  const isInFrames = high >= 128;
  if ((isInFrames ? low : division) === 0)
    throw new Error('the MIDI file is damaged: it has no time base');
  const frameRate = 256 - high === 29 ? 29.97 : 256 - high;
  return (beatSeconds) => (isInFrames ? 1 / (frameRate * low) : beatSeconds / division);
}

/** @type {(file: Uint8Array) => { messages: Message[], faults: string[] }} Each kind of fault is told once. */
function parse(file) {
  /** @type {Map<string, string>} */
  const faults = new Map();
  const { format, division, tracks } = readChunks(file, (fault) => faults.set(fault, fault));
  const tickSecondsAt = tickSecondsFor(division);
  let startTick = 0;
  const events = tracks.flatMap((track, i) => {
    const warn = (/** @type {string} */ fault) =>
      faults.set(fault, faults.get(fault) ?? `track ${i + 1} ${fault}`);
    const { events, endTick } = readTrack(track, warn, startTick);
    if (format === PATTERNS) startTick = endTick;
    return events;
  });
  const messages = [];
  let [time, last, tickSeconds] = [0, 0, tickSecondsAt(DEFAULT_BEAT_SECONDS)];
  for (const { tick, bytes, beatSeconds } of events.sort((a, b) => a.tick - b.tick)) {
    time += (tick - last) * tickSeconds;
    last = tick;
    if (beatSeconds) tickSeconds = tickSecondsAt(beatSeconds);
    if (bytes) messages.push({ time, bytes });
  }
  return { messages, faults: [...faults.values()] };
}

/** @param {Message} message */
export const isNoteOn = ({ bytes }) => (bytes[0] & 0xf0) === NOTE_ON && bytes[2] > 0;

/** @param {Message[]} messages */
export const pansAnything = (messages) =>
  messages.some(
    ({ bytes }) => (bytes[0] & 0xf0) === CONTROLLER && bytes[1] === PAN && bytes[2] !== CENTRE,
  );

/** @type {(file: Uint8Array) => Song} */
export function readSong(file) {
  const { messages: all, faults } = parse(file);
  const pitched = all.filter(({ bytes }) => (bytes[0] & 0x0f) !== DRUM_CHANNEL);
  const messages = pitched.some(isNoteOn) ? pitched : all;
  const notes = messages.filter(isNoteOn).length;
  const damage = faults.join('; ');
  if (notes === 0)
    throw new Error(`the MIDI file ${damage ? `is damaged: ${damage}` : 'has no notes'}`);
  const drums = all.filter(isNoteOn).length - notes;
  const notices = [];
  if (damage)
    notices.push(`The MIDI file has a fault, and is played as far as it can be read: ${damage}.`);
  if (drums > 0) notices.push(`Not played: ${counted(drums, 'note')} on the drums' channel, 10.`);
  if (messages === all)
    notices.push("The song has only drums (channel 10), which play as this instrument's notes.");
  const seconds = messages[messages.length - 1].time;
  return { messages: withUnisonsJoined(messages), seconds, notes, notices };
}
