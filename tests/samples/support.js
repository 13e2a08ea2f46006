// Synthetic libraries and songs.
import { encodeWav } from 'ringdown';
import { hertzOf } from '../instrument/support.js';
import { sumOfModes } from '../support/signals.js';

export const RATE = 8000;

/** A short note of three harmonics, as a WAV file. */
export function noteWav(note, level = 0.3) {
  const modes = [1, 2, 3].map((k) => ({
    frequency: k * hertzOf(note),
    t60: 0.5 / k,
    amplitude: level / k,
    phase: -Math.PI / 2,
  }));
  return encodeWav({ channels: [sumOfModes(modes, RATE, 0.4 * RATE)], sampleRate: RATE });
}

/** The `Files` of an object of paths and their contents. */
export const filesIn = (contents) => ({
  find: async (path) =>
    Object.keys(contents).find((name) => name.toLowerCase() === path.toLowerCase()),
  read: async (path) => Buffer.from(contents[path]),
});

const variableLength = (value, isLast = true) => [
  ...(value > 127 ? variableLength(value >> 7, false) : []),
  (value & 127) | (isLast ? 0 : 128),
];

const bigEndian = (value, length) =>
  Array.from({ length }, (_, i) => (value >> (8 * (length - 1 - i))) & 255);

export const chunk = (name, bytes) => [
  ...Buffer.from(name),
  ...bigEndian(bytes.length, 4),
  ...bytes,
];

export const tempo = (beatSeconds) => [0xff, 0x51, 3, ...bigEndian(1e6 * beatSeconds, 3)];

/** A standard MIDI file, written by the specification. An event is its ticks since the last, and its bytes. */
export function midiFile(tracks, { format = 1, division = 100 } = {}) {
  const header = [format, tracks.length, division].flatMap((value) => bigEndian(value, 2));
  const bodies = tracks.map((events) =>
    [...events, [0, 0xff, 0x2f, 0]].flatMap(([ticks, ...bytes]) => [
      ...variableLength(ticks),
      ...bytes,
    ]),
  );
  return Uint8Array.from([
    ...chunk('MThd', header),
    ...bodies.flatMap((body) => chunk('MTrk', body)),
  ]);
}
