// Signals and measures, written from their definitions. No imports, so that browsers load it too.

/** A seeded generator, uniform in [0, 1). */
export function seeded(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    let x = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return ((x ^ (x >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** White noise, uniform from -1 to 1. */
export function noise(length, seed = 1) {
  const random = seeded(seed);
  return Float32Array.from({ length }, () => 2 * random() - 1);
}

export function impulse(length, at = 0) {
  const samples = new Float32Array(length);
  samples[at] = 1;
  return samples;
}

export const sine = (length, frequency, sampleRate) =>
  Float32Array.from({ length }, (_, n) => Math.sin((2 * Math.PI * frequency * n) / sampleRate));

/** The definition of a modal model's strike, in double precision. */
export function sumOfModes(modes, sampleRate, length) {
  const sum = new Float64Array(length);
  for (const { frequency, t60, amplitude, phase } of modes) {
    const radius = 1000 ** (-1 / (t60 * sampleRate));
    const angle = (2 * Math.PI * frequency) / sampleRate;
    const [poleRe, poleIm] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    let re = amplitude * Math.cos(phase);
    let im = amplitude * Math.sin(phase);
    for (let n = 0; n < length && Math.abs(re) + Math.abs(im) > 1e-200; n++) {
      sum[n] += re;
      const next = re * poleRe - im * poleIm;
      im = re * poleIm + im * poleRe;
      re = next;
    }
  }
  return sum;
}

export function energy(samples) {
  let sum = 0;
  for (const x of samples) sum += x * x;
  return sum;
}

export function peak(samples) {
  let largest = 0;
  for (const x of samples) largest = Math.max(largest, Math.abs(x));
  return largest;
}

/** The energy of the difference over that of `expected`, in dB. */
export function errorDb(actual, expected) {
  if (actual.length !== expected.length) {
    throw new Error(`${actual.length} samples where ${expected.length} are expected`);
  }
  let sum = 0;
  for (let n = 0; n < expected.length; n++) sum += (actual[n] - expected[n]) ** 2;
  return 10 * Math.log10(sum / energy(expected));
}

/** The Fourier transform at one frequency, as { re, im }. */
export function spectrumAt(samples, frequency, sampleRate) {
  let re = 0;
  let im = 0;
  for (let n = 0; n < samples.length; n++) {
    const angle = (2 * Math.PI * frequency * n) / sampleRate;
    re += samples[n] * Math.cos(angle);
    im -= samples[n] * Math.sin(angle);
  }
  return { re, im };
}

export const hann = (samples) =>
  Float64Array.from(samples, (x, n) => x * Math.sin((Math.PI * (n + 0.5)) / samples.length) ** 2);

export const magnitudeDb = ({ re, im }) => 10 * Math.log10(re * re + im * im);

export const cents = (frequency, reference) => 1200 * Math.log2(frequency / reference);

/** The peak of the second difference: in a low tone, a click stands far above the rest. */
export function roughness(samples) {
  let largest = 0;
  for (let n = 2; n < samples.length; n++) {
    largest = Math.max(largest, Math.abs(samples[n] - 2 * samples[n - 1] + samples[n - 2]));
  }
  return largest;
}

/** How long an envelope takes to come within 1 % of the way to its last value, and stay there. */
export function framesToSettle(samples) {
  const offsets = samples.map((x) => Math.abs(x - samples.at(-1)));
  const near = 0.01 * peak(offsets);
  return 1 + offsets.findLastIndex((offset) => offset > near);
}

/** Runs a headless processor for `frames`, and returns its output channels. */
export function render(processor, frames, { inputs = [], channels = 1, curves } = {}) {
  const outputs = Array.from({ length: channels }, () => new Float32Array(frames));
  processor.process(inputs, outputs, curves);
  return outputs;
}
