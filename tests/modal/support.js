import { loadRenderer } from 'ringdown';
import { seeded } from '../support/signals.js';

export const RATE = 48000;
export const dsp = await loadRenderer();

export const mode = (frequency, t60, amplitude = 1, phase = 0) => ({
  frequency,
  t60,
  amplitude,
  phase,
});

export const modelOf = (modes, sampleRate = RATE) => ({ kind: 'modal', sampleRate, modes });

export const bankOf = (modes, options) =>
  dsp.createModal({ sampleRate: RATE, model: modelOf(modes), ...options });

export function randomModes(count, seed, { shortest = 0.05, longest = 10 } = {}) {
  const random = seeded(seed);
  return Array.from({ length: count }, () =>
    mode(
      20 * 1000 ** random(),
      shortest * (longest / shortest) ** random(),
      (0.1 + random()) / count,
      2 * Math.PI * random(),
    ),
  );
}

export const transposed = (modes, ratio) =>
  modes.map((each) => ({ ...each, frequency: each.frequency * ratio }));

/** The input through each mode's complex one-pole, in double precision. */
export function filterByModes(modes, input, sampleRate = RATE) {
  const output = new Float64Array(input.length);
  for (const { frequency, t60, amplitude, phase } of modes) {
    const radius = 1000 ** (-1 / (t60 * sampleRate));
    const angle = (2 * Math.PI * frequency) / sampleRate;
    const [poleRe, poleIm] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const [gainRe, gainIm] = [amplitude * Math.cos(phase), amplitude * Math.sin(phase)];
    let re = 0;
    let im = 0;
    for (let n = 0; n < input.length; n++) {
      const next = re * poleRe - im * poleIm + input[n];
      im = re * poleIm + im * poleRe;
      re = next;
      output[n] += gainRe * re - gainIm * im;
    }
  }
  return output;
}

/** Adds `samples` to `sum` from frame `start`, and returns `sum`. */
export function addAt(sum, samples, start, gain = 1) {
  for (let n = start; n < sum.length; n++) sum[n] += gain * samples[n - start];
  return sum;
}
