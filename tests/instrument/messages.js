// Raw MIDI messages. Channels count from 0.
import { playChannels } from './support.js';

export const [MODULATION, VOLUME, PAN, EXPRESSION, SUSTAIN, SOFT, BRIGHTNESS] = [
  1, 7, 10, 11, 64, 67, 74,
];

export const on = (note, channel = 0, velocity = 127) => [0x90 + channel, note, velocity];
export const off = (note, channel = 0, velocity = 64) => [0x80 + channel, note, velocity];
export const control = (number, value = 0, channel = 0) => [0xb0 + channel, number, value];
export const wheel = (value, channel = 0) => [0xe0 + channel, value % 128, value >> 7];

/** Chooses a registered parameter, and enters its coarse and then its fine value. */
export const parameter = (number, data, channel = 0) => [
  control(101, 0, channel),
  control(100, number, channel),
  ...data.map((value, i) => control(i ? 38 : 6, value, channel)),
];

/** `score` has the messages for each time. */
export const performChannels = (model, score, seconds = 1, options = {}) =>
  playChannels(
    model,
    seconds,
    (keys) => {
      for (const [when, ...messages] of score) {
        for (const bytes of messages) keys.midi(Uint8Array.from(bytes), { when });
      }
    },
    options,
  );

export const perform = (...given) => performChannels(...given)[0];
