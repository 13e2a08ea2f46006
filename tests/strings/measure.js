// Measures of a note that owe nothing to the library.
import { loadRenderer } from 'ringdown';
import { render, spectrumAt } from '../support/signals.js';

export const dsp = await loadRenderer();
export const RATE = 48000;

/** Makes a string processor, lets `play` at it, and gives its first output. */
export function perform(options, seconds, play) {
  const strings = dsp.createString({ sampleRate: RATE, ...options });
  const extras = play(strings);
  const frames = Math.round(seconds * strings.sampleRate);
  const [output] = render(strings, frames, typeof extras === 'object' ? extras : {});
  strings.dispose();
  return output;
}

export const pluckOnce = (options, seconds, pluck) =>
  perform(options, seconds, (strings) => strings.pluck(pluck));

export const during = (samples, from, to, sampleRate = RATE) =>
  samples.subarray(Math.round(from * sampleRate), Math.round(to * sampleRate));

/** Under a squared Hann window, whose side lobes fall fast enough to ignore other partials. */
function phasor(samples, start, length, frequency, sampleRate) {
  const windowed = new Float64Array(length);
  for (let n = 0; n < length; n++) {
    const sine = Math.sin((Math.PI * (n + 0.5)) / length);
    windowed[n] = samples[start + n] * sine * sine * sine * sine;
  }
  const { re, im } = spectrumAt(windowed, frequency, sampleRate);
  return { amplitude: (Math.hypot(re, im) * 16) / (3 * length), phase: Math.atan2(im, re) };
}

/**
 * The one damped sinusoid within an eighth of `spacing` of `near`, from the change between windows
 * of 12 periods. It needs 24 periods of `samples`.
 */
export function partialNear(samples, near, spacing, sampleRate = RATE) {
  const length = Math.round((12 * sampleRate) / spacing);
  const first = phasor(samples, 0, length, near, sampleRate);
  let frequency = near;
  let later;
  let hop = 0;
  const last = samples.length - length;
  while (hop < last) {
    hop = Math.min(last, hop ? hop * 16 : Math.round(length / 4));
    later = phasor(samples, hop, length, near, sampleRate);
    const turns = (later.phase - first.phase) / (2 * Math.PI) - (frequency * hop) / sampleRate;
    frequency += ((turns - Math.round(turns)) * sampleRate) / hop;
  }
  const t60 = (3 * hop) / sampleRate / Math.log10(first.amplitude / later.amplitude);
  return { frequency, t60, amplitude: first.amplitude };
}

export const stiffPartial = (fundamental, inharmonicity, n) =>
  n * fundamental * Math.sqrt((1 + inharmonicity * n * n) / (1 + inharmonicity));

export const modelOf = (...notes) => ({ kind: 'string', notes });

/** The amplitude of each of the first partials, a few periods after the pluck. */
export const levelsOf = (samples, fundamental, count) =>
  Array.from({ length: count }, (_, i) => {
    const part = during(samples, 4 / fundamental, 30 / fundamental);
    return partialNear(part, (i + 1) * fundamental, fundamental).amplitude;
  });

export const decibels = (ratio) => 20 * Math.log10(ratio);
