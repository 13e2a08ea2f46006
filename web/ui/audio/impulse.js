import { indexOfLeast, levelsOf, logSteps, peakOf } from '../widgets/units.js';
import { withPeak } from './clips.js';

const SECONDS = 3;
const PEAK = 0.6;

/**
 * A linear system as something to strike: its impulse response, pitched at its highest peak.
 * @param {import('./modules.js').Designer} design
 * @param {import('ringdown').System} system
 * @param {number} rate for an analog system
 * @returns {import('./player.js').PitchedClip}
 */
export function impulseClip(design, system, rate) {
  if (design.stability(system) === 'unstable') {
    throw new Error('The system is unstable, so it cannot be played.');
  }
  const sampleRate = system.sampleRate ?? rate;
  const digital = system.sampleRate ? system : design.discretize(system, { sampleRate });
  const response = design.impulseResponse(digital, Math.ceil(SECONDS * sampleRate));
  const peak = peakOf(response) || 1;
  const samples = Float32Array.from(response, (sample) => sample / peak);
  const frequencies = logSteps(sampleRate / 1000, sampleRate / 4, 1024);
  const levels = levelsOf(design.frequencyResponse(digital, frequencies));
  const pitch = frequencies[indexOfLeast(levels, (level) => -level)];
  return { kind: 'clip', pitch, ...withPeak({ samples, sampleRate }, PEAK) };
}
