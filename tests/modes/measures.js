// Measures of a fit, written from their definitions.
import { energy, sumOfModes } from '../support/signals.js';

/** In place, for a power of two. The inverse transform is this with `re` and `im` swapped. */
function fft(re, im) {
  const size = re.length;
  for (let i = 1, j = 0; i < size; i++) {
    let bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [re[i], re[j], im[i], im[j]] = [re[j], re[i], im[j], im[i]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let i = k; i < size; i += 2 * half) {
        const turnedRe = re[i + half] * cos - im[i + half] * sin;
        const turnedIm = re[i + half] * sin + im[i + half] * cos;
        re[i + half] = re[i] - turnedRe;
        im[i + half] = im[i] - turnedIm;
        re[i] += turnedRe;
        im[i] += turnedIm;
      }
    }
  }
}

/** The modes of a fit as `length` samples that line up with the recording. */
export function resynthesis({ model, onset }, length) {
  const samples = new Float64Array(length);
  samples.set(sumOfModes(model.modes, model.sampleRate, length - onset), onset);
  return samples;
}

function spectrogram(samples, size) {
  const window = Float64Array.from({ length: size }, (_, n) => Math.sin((Math.PI * n) / size) ** 2);
  const powers = [];
  for (let start = -size / 2; start + size <= samples.length; start += size / 2) {
    const re = window.map((weight, n) => (start + n < 0 ? 0 : weight * samples[start + n]));
    const im = new Float64Array(size);
    fft(re, im);
    for (let k = 0; k <= size / 2; k++) powers.push(re[k] ** 2 + im[k] ** 2);
  }
  return powers;
}

/**
 * The RMS difference in dB between two spectrograms, each floored `rangeDb` under the recording's
 * highest bin; the mean over frames of 256, 1,024 and 4,096 samples.
 */
export function logSpectralDistance(samples, recording, rangeDb = 80) {
  const distances = [256, 1024, 4096].map((size) => {
    const [actual, expected] = [spectrogram(samples, size), spectrogram(recording, size)];
    const floor = expected.reduce((a, b) => Math.max(a, b)) * 10 ** (-rangeDb / 10);
    const differences = expected.map((x, i) => 10 * Math.log10((actual[i] + floor) / (x + floor)));
    return Math.sqrt(energy(differences) / differences.length);
  });
  return distances.reduce((a, b) => a + b) / distances.length;
}

/** Through the magnitude of a sixth-order Butterworth bandpass, an octave wide. */
function octaveBand(samples, centre, sampleRate) {
  const size = 2 ** Math.ceil(Math.log2(samples.length * 1.2));
  const re = new Float64Array(size);
  const im = new Float64Array(size);
  re.set(samples);
  fft(re, im);
  for (let k = 0; k < size; k++) {
    const ratio = (Math.min(k, size - k) * sampleRate) / size / centre;
    const gain = 1 / Math.sqrt(1 + (Math.SQRT2 * (ratio - 1 / ratio)) ** 6) / size;
    re[k] *= gain;
    im[k] *= gain;
  }
  fft(im, re);
  return re.subarray(0, samples.length);
}

/** A t60 from a line through the backward-integrated energy of an octave, from -5 dB down. */
export function octaveDecayTime(samples, centre, sampleRate, spanDb = 20) {
  const band = octaveBand(samples, centre, sampleRate);
  const total = energy(band);
  let [remaining, count, sumX, sumY, sumXX, sumXY] = [total, 0, 0, 0, 0, 0];
  band.forEach((x, n) => {
    const level = 10 * Math.log10(remaining / total);
    remaining -= x * x;
    if (!(level < -5 && level > -5 - spanDb)) return;
    count++;
    sumX += n;
    sumY += level;
    sumXX += n * n;
    sumXY += n * level;
  });
  const slope = (count * sumXY - sumX * sumY) / (count * sumXX - sumX * sumX);
  return -60 / slope / sampleRate;
}
