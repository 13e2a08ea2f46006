// Fits and presets against recordings, for the tests and the benchmark.
import { gzipSync } from 'node:zlib';
import { loadDesigner, parseModel, stringifyModel } from 'ringdown';
import { distance } from '../support/distance.js';
import { readFlac } from '../support/instruments.js';
import { presetBytes } from '../support/presets.js';
import { cents } from '../support/signals.js';
import { pluckOnce, stiffPartial } from './measure.js';

export const design = await loadDesigner();
const SECONDS = 3.2;

export const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** The small form was tuned on every fourth note of a set. */
export const isHeldOut = (_, index) => index % 4 !== 0;

export const presetText = (name) => presetBytes(`${name}.json`).toString();

export async function fitRecording({ path }, options) {
  const { channels, sampleRate } = await readFlac(path);
  const [samples] = channels;
  return { ...design.fitString(samples, { sampleRate, ...options }), samples, sampleRate };
}

/** `cents` is the median by which the first six overtones miss the series of the note's pitch. */
export async function measureSmallFit(recording) {
  const fit = await fitRecording(recording, { excitation: 'noise' });
  const { model, sampleRate } = fit;
  const [{ frequency, inharmonicity }] = model.notes;
  const misses = fit.partials
    .filter(({ number }) => number > 1 && number < 8)
    .map((partial) =>
      cents(partial.frequency, stiffPartial(frequency, inharmonicity, partial.number)),
    )
    .sort((a, b) => a - b);
  return {
    bands: distance(fit.samples, pluckOnce({ model, sampleRate }, SECONDS), sampleRate).bands,
    bytes: gzipSync(stringifyModel(model)).length,
    isWarned: fit.warnings.some(({ code }) => code === 'NOT_HARMONIC'),
    cents: misses[misses.length >> 1] ?? 0,
  };
}

/** The mean distance of a preset, plucked at the nominal pitch of each recording. */
export async function measurePreset(name, recordings) {
  const model = parseModel(presetText(name));
  const distances = [];
  for (const { path, frequency } of recordings) {
    const { channels, sampleRate } = await readFlac(path);
    const played = pluckOnce({ model, sampleRate }, SECONDS, { frequency });
    distances.push(distance(channels[0], played, sampleRate).bands);
  }
  return mean(distances);
}
