// How near an instrument comes to its recordings.
import { distance, onsetOf } from '../support/distance.js';
import { energy, render } from '../support/signals.js';

export const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** Every channel of one note, as long as `recording` and at its rate. */
export function playLike(dsp, model, { channels, sampleRate }, note, velocity) {
  const keys = dsp.createInstrument({ sampleRate, model, channels: channels.length, voices: 1 });
  keys.noteOn({ note, velocity });
  const played = render(keys, channels[0].length, { channels: channels.length });
  keys.dispose();
  return played;
}

/** The means of `bands` and `fine` over the channels. */
export function distances({ channels, sampleRate }, played) {
  const each = channels.map((channel, i) => distance(channel, played[i], sampleRate));
  return { bands: mean(each.map((d) => d.bands)), fine: mean(each.map((d) => d.fine)) };
}

/** How much louder the note is at 50 to 70 % of the recording; nothing if that is 45 dB under the whole. */
export function lateErrorsDb({ channels }, played) {
  return channels.flatMap((channel, i) => {
    const [from, to] = [0.5, 0.7].map((share) => Math.round(share * channel.length));
    const late = energy(channel.subarray(from, to));
    if (late / (to - from) < (10 ** -4.5 * energy(channel)) / channel.length) return [];
    const lead = onsetOf(channel) - onsetOf(played[i]);
    return 10 * Math.log10(energy(played[i].subarray(from - lead, to - lead)) / late);
  });
}

/** Through a fourth-order Butterworth 'lowpass' or 'highpass'. */
export function butterworth(samples, type, hertz, sampleRate) {
  const angle = (2 * Math.PI * hertz) / sampleRate;
  const sign = type === 'lowpass' ? 1 : -1;
  return [0.5412, 1.3066].reduce((input, q) => {
    const [cos, alpha] = [Math.cos(angle), Math.sin(angle) / (2 * q)];
    const b = [1, 2 * sign, 1].map((tap) => (tap * (1 - sign * cos)) / 2);
    return biquad(input, b, [1 + alpha, -2 * cos, 1 - alpha]);
  }, samples);
}

export function biquad(samples, [b0, b1, b2], [a0, a1, a2]) {
  const output = new Float32Array(samples.length);
  for (let n = 0, x1 = 0, x2 = 0, y1 = 0, y2 = 0; n < samples.length; n++) {
    const y = (b0 * samples[n] + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2) / a0;
    x2 = x1;
    x1 = samples[n];
    y2 = y1;
    y1 = y;
    output[n] = y;
  }
  return output;
}

export const withoutRumble = (channels, sampleRate) =>
  channels.map((samples) => butterworth(samples, 'highpass', 100, sampleRate));

/** As a sampler would transpose it, by cubic interpolation. */
export const resampled = (samples, ratio, length) =>
  Float32Array.from({ length }, (_, n) => {
    const [at, t] = [Math.floor(n * ratio), (n * ratio) % 1];
    const [a, b, c, d] = [-1, 0, 1, 2].map((offset) => samples[at + offset] ?? 0);
    return b + (t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))) / 2;
  });
