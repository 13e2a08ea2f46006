// Spectra for drawing, from the browser's AnalyserNode.
import { FREQUENCY } from '../widgets/axes.js';
import { logSteps } from '../widgets/units.js';

const FLOOR_DB = -200;
const SILENCE_DB = -90;
/** What an analyser reads for a full-scale sine: half its amplitude under a Blackman window. */
const FULL_SCALE_DB = -13.56;

/** @param {number} count */
export const audioBand = (count) => logSteps(FREQUENCY.min, FREQUENCY.max, count);

/**
 * What an analyser holds, in dB against a full-scale sine. No peak is lost between two frequencies.
 * @param {AnalyserNode} analyser
 * @param {Float64Array} frequencies rising
 * @param {number} [sampleRate] of the signal, if not the context's
 */
export function readLevels(analyser, frequencies, sampleRate = analyser.context.sampleRate) {
  const bins = new Float32Array(analyser.frequencyBinCount);
  analyser.getFloatFrequencyData(bins);
  const binsPerHz = analyser.fftSize / sampleRate;
  /** @param {number} bin */
  const levelAt = (bin) => Math.max(bins[bin] ?? FLOOR_DB, FLOOR_DB);
  return frequencies.map((frequency, i) => {
    const at = frequency * binsPerHz;
    const below = Math.floor(at);
    let level = levelAt(below) + (at - below) * (levelAt(below + 1) - levelAt(below));
    const from = (at + (frequencies[i - 1] ?? frequency) * binsPerHz) / 2;
    const to = (at + (frequencies[i + 1] ?? frequency) * binsPerHz) / 2;
    for (let bin = Math.ceil(from); bin < to; bin++) level = Math.max(level, levelAt(bin));
    return level - FULL_SCALE_DB;
  });
}

/**
 * Follows the spectrum at a node.
 * @param {AudioNode} node
 * @param {Float64Array} frequencies
 * @returns {(viewer: Element) => Float64Array | undefined} nothing in silence, or for a viewer that is off the page
 */
export function liveSpectrum(node, frequencies, smoothingTimeConstant = 0.6) {
  const analyser = new AnalyserNode(node.context, { fftSize: 4096, smoothingTimeConstant });
  node.connect(analyser);
  return (viewer) => {
    const levels = viewer.isConnected ? readLevels(analyser, frequencies) : undefined;
    return levels?.some((level) => level > SILENCE_DB) ? levels : undefined;
  };
}
