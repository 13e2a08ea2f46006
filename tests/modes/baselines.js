// The real recordings on which fits are compared with the SciPy baselines.
import { readRecording, readReference } from '../support/data.js';

export const BASELINES = readReference('modes.json');

export const METHODS = [
  'joint',
  'matrix-pencil',
  'prony',
  'linear-prediction',
  'equation-error',
  'peak-width',
  'decay-relief',
  'late-response',
];

/** The first 2 s of channel 0. */
export function excerptOf(file) {
  const { channels, sampleRate } = readRecording(file);
  return { samples: channels[0].subarray(0, 2 * sampleRate), sampleRate };
}

export const mean = (values) => values.reduce((sum, x) => sum + x) / values.length;
