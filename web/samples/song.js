// A standard MIDI file as raw messages at their times in seconds.
import { parseMidi } from 'midi-file';
import { counted } from './words.js';

/** @import { MidiEvent } from 'midi-file' */

/** @typedef {{ time: number, bytes: number[] }} Message */
/** @typedef {{ messages: Message[], seconds: number, notes: number, notices: string[] }} Song */

/** 120 beats a minute, until the file says otherwise. */
const DEFAULT_BEAT_SECONDS = 0.5;
const [NOTE_ON, DRUM_CHANNEL] = [0x90, 9];

/** @param {Uint8Array} bytes */
export const isSong = (bytes) => String.fromCharCode(...bytes.subarray(0, 4)) === 'MThd';

/** @type {(event: MidiEvent) => number[] | undefined} */
function bytesOf(event) {
  switch (event.type) {
    case 'noteOff':
      return [0x80 + event.channel, event.noteNumber, 0];
    case 'noteOn':
      return [NOTE_ON + event.channel, event.noteNumber, event.velocity];
    case 'noteAftertouch':
      return [0xa0 + event.channel, event.noteNumber, event.amount];
    case 'controller':
      return [0xb0 + event.channel, event.controllerType, event.value];
    case 'channelAftertouch':
      return [0xd0 + event.channel, event.amount];
    case 'pitchBend':
      return [0xe0 + event.channel, (event.value + 0x2000) % 128, (event.value + 0x2000) >> 7];
    default:
      return undefined;
  }
}

/** @param {Uint8Array} file The parser throws bare text, and reads on past the end of a cut file. */
function parse(file) {
  if (!isSong(file)) throw new Error('it is not a standard MIDI file');
  try {
    const { header, tracks } = parseMidi(file);
    const isWhole = (/** @type {MidiEvent[]} */ track) => track.at(-1)?.type === 'endOfTrack';
    if (tracks.length < header.numTracks || !isWhole(tracks[tracks.length - 1] ?? []))
      throw new Error('it is cut off');
    if (!(header.ticksPerBeat || header.ticksPerFrame)) throw new Error('it has no time base');
    return { header, tracks };
  } catch (cause) {
    throw new Error(`the MIDI file is damaged: ${Object(cause).message ?? cause}`, { cause });
  }
}

/** @param {ReturnType<typeof parse>} file */
function messagesOf({ header, tracks }) {
  const { format, ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  let tick = 0;
  const timed = tracks.flatMap((track) => {
    // The tracks of format 2 follow each other.
    if (format !== 2) tick = 0;
    return track.map((event) => {
      tick += event.deltaTime;
      return { tick, event };
    });
  });
  const frameRate = framesPerSecond === 29 ? 29.97 : framesPerSecond;
  let tickSeconds = ticksPerBeat
    ? DEFAULT_BEAT_SECONDS / ticksPerBeat
    : 1 / (frameRate * ticksPerFrame);
  let [time, last] = [0, 0];
  return timed
    .sort((a, b) => a.tick - b.tick)
    .flatMap(({ tick, event }) => {
      time += (tick - last) * tickSeconds;
      last = tick;
      if (event.type === 'setTempo' && ticksPerBeat)
        tickSeconds = event.microsecondsPerBeat / 1e6 / ticksPerBeat;
      const bytes = bytesOf(event);
      if (bytes?.slice(1).some((byte) => !(byte >= 0 && byte < 128)) || !Number.isFinite(time))
        throw new Error(`the MIDI file is damaged at tick ${tick}`);
      return bytes ? [{ time, bytes }] : [];
    });
}

/** @param {Message} message */
export const isNoteOn = ({ bytes }) => (bytes[0] & 0xf0) === NOTE_ON && bytes[2] > 0;

/** @type {(file: Uint8Array) => Song} */
export function readSong(file) {
  const all = messagesOf(parse(file));
  const pitched = all.filter(({ bytes }) => (bytes[0] & 0x0f) !== DRUM_CHANNEL);
  const messages = pitched.some(isNoteOn) ? pitched : all;
  const notes = messages.filter(isNoteOn).length;
  if (notes === 0) throw new Error('the MIDI file has no notes');
  const drums = all.filter(isNoteOn).length - notes;
  return {
    messages,
    seconds: messages[messages.length - 1].time,
    notes,
    notices: drums > 0 ? [`Not played: ${counted(drums, 'note')} on the drums' channel, 10.`] : [],
  };
}
