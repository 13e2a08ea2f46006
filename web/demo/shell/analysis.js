// Spectra of whole clips, for drawing.
import { sourceOf } from '../../ui/audio/clips.js';
import { audioBand, readLevels } from '../../ui/audio/spectrum.js';
import { FREQUENCY } from '../../ui/widgets/axes.js';
import { Heatmap } from '../../ui/widgets/heatmap.js';
import { clamp, logSteps, peakOf, toDb } from '../../ui/widgets/units.js';

/** @import { Clip } from '../../ui/audio/clips.js' */

export const BAND = audioBand(900);
const SPECTRUM_SIZE = 32768;
/** The analysis copies samples one for one, so its context's rate is only a label. */
const RATE = 48000;
const SPECTROGRAM = { columns: 128, rows: 200, spanDb: 90 };
const SHORTEST_SECONDS = 0.01;
const LONGEST_STRIKE = { seconds: 12, lead: 0.25 };

/**
 * An analyser keeps the last frames that it heard, so one short render with an analyser for each
 * window gives them all. Not every browser can suspend an offline context.
 * @param {Clip} clip
 * @param {number[]} centres of the windows, in samples
 * @param {number} fftSize
 * @param {Float64Array} frequencies
 */
async function analyse({ samples, sampleRate }, centres, fftSize, frequencies) {
  const context = new OfflineAudioContext(1, fftSize, RATE);
  const analysers = centres.map((centre) => {
    const start = Math.round(centre - fftSize / 2);
    const frames = new Float32Array(fftSize);
    frames.set(samples.subarray(Math.max(start, 0), start + fftSize), Math.max(-start, 0));
    const source = sourceOf(context, { samples: frames, sampleRate: RATE });
    const analyser = new AnalyserNode(context, { fftSize, smoothingTimeConstant: 0 });
    source.connect(analyser).connect(context.destination);
    source.start();
    return analyser;
  });
  await context.startRendering();
  return analysers.map((analyser) => readLevels(analyser, frequencies, sampleRate));
}

/** @type {(clip: Clip) => Promise<Float64Array>} At BAND, under half a window that begins with the clip. */
export const spectrumOf = async (clip) => (await analyse(clip, [0], SPECTRUM_SIZE, BAND))[0];

/**
 * The height of a mode's peak in such a spectrum.
 * @param {{ amplitude: number, t60: number }} mode
 * @param {number} sampleRate
 */
export function peakLevelOf({ amplitude, t60 }, sampleRate) {
  // Each cosine of the Blackman window, integrated against the decay over the window's second half.
  const nepers = Math.max((Math.log(1000) * SPECTRUM_SIZE) / (2 * sampleRate * t60), 1e-6);
  const terms = [0.42, 0.5, 0.08].map(
    (weight, k) =>
      (weight * nepers * (1 - (-1) ** k * Math.exp(-nepers))) / (nepers ** 2 + (k * Math.PI) ** 2),
  );
  return toDb((amplitude * (terms[0] + terms[1] + terms[2])) / (2 * 0.42));
}

/** @type {(clip: Clip, view: { seconds: number, lowestHz: number, topDb: number }) => Promise<Heatmap>} */
export async function spectrogramOf(clip, { seconds, lowestHz, topDb }) {
  const { columns, spanDb } = SPECTROGRAM;
  const rows = logSteps(lowestHz, FREQUENCY.max, SPECTROGRAM.rows);
  const hop = (seconds * clip.sampleRate) / columns;
  const centres = Array.from({ length: columns }, (_, i) => (i + 0.5) * hop);
  const fftSize = clamp(2 ** Math.ceil(Math.log2(4 * hop)), 512, 2048);
  const map = new Heatmap(columns, rows.length, 'cool');
  for (const [column, levels] of (await analyse(clip, centres, fftSize, rows)).entries()) {
    for (const [i, level] of levels.entries()) {
      map.set(column, rows.length - 1 - i, clamp(1 + (level - topDb) / spanDb, 0, 1) ** 1.4);
    }
  }
  return map;
}

/** @type {(clip: Clip, seconds: number) => { x: number[], y: number[] }} The peak level over time. */
export function envelopeOf({ samples, sampleRate }, seconds) {
  const steps = 80;
  const x = Array.from({ length: steps + 1 }, (_, i) => (i * seconds) / steps);
  const from = (/** @type {number} */ time) => Math.round(time * sampleRate);
  return {
    x,
    y: x.map((time) => toDb(peakOf(samples.subarray(from(time), from(time + seconds / steps))))),
  };
}

/** @type {(clip: Clip) => Clip} Of a long recording, the part from just before its first loud moment. */
export function aroundStrike({ samples, sampleRate }) {
  if (samples.length < SHORTEST_SECONDS * sampleRate) throw new Error('It is too short.');
  const length = Math.round(LONGEST_STRIKE.seconds * sampleRate);
  if (samples.length <= length) return { samples, sampleRate };
  const loud = peakOf(samples) / 2;
  const first = samples.findIndex((sample) => Math.abs(sample) >= loud);
  const start = Math.max(first - Math.round(LONGEST_STRIKE.lead * sampleRate), 0);
  return { samples: samples.slice(start, start + length), sampleRate };
}
