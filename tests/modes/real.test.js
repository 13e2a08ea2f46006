import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertBelow } from '../support/assert.js';
import { needsData } from '../support/data.js';
import { peak } from '../support/signals.js';
import { BASELINES, excerptOf, mean } from './baselines.js';
import { logSpectralDistance, resynthesis } from './measures.js';

const design = await loadDesigner();

test('real strikes are fitted as well as by the baselines', needsData, () => {
  const margins = [];
  const distanceRatios = [];
  for (const { file, peakPickingDb, jointFitDb } of BASELINES) {
    const { samples, sampleRate } = excerptOf(file);
    const fits = ['flat', 'perceptual'].map((weighting) =>
      design.fitModes(samples, { sampleRate, maxModes: 64, weighting }),
    );
    assertBelow(fits[0].errorDb, jointFitDb + 0.5, `the flat error on ${file}`);
    assertBelow(fits[1].errorDb, peakPickingDb, `the default error on ${file}`);
    for (const { model } of fits) {
      const largest = peak(model.modes.map(({ amplitude }) => amplitude));
      assertBelow(largest, 15 * peak(samples), `the largest amplitude of ${file}`);
    }
    const longest = peak(fits[1].model.modes.map(({ t60 }) => t60));
    assertBelow(longest, (20 * samples.length) / sampleRate, `the longest t60 of ${file}`);
    const [flat, heard] = fits.map((fit) =>
      logSpectralDistance(resynthesis(fit, samples.length), samples),
    );
    margins.push(fits[0].errorDb - jointFitDb);
    distanceRatios.push(heard / flat);
  }
  assertBelow(mean(margins), 0, 'the mean margin over the joint baseline');
  assertBelow(mean(distanceRatios), 1, 'the log-spectral distance, default over flat');
});
