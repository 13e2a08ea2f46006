import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { loadDesigner, modalPitch } from 'ringdown';
import { assertAbove } from '../support/assert.js';
import { dataPath, needsData, readRecording } from '../support/data.js';
import { power } from '../support/distance.js';

test(
  'the pitch of every real strike is a partial that stands out after the blow',
  needsData,
  async () => {
    const design = await loadDesigner();
    for (const file of readdirSync(dataPath('struck'))) {
      const { channels, sampleRate } = readRecording(`struck/${file}`);
      const { model, onset } = design.fitModes(channels[0], { sampleRate, maxModes: 'auto' });
      const [length, size] = [Math.round(0.5 * sampleRate), 2 ** 15];
      const powers = power(channels[0], onset + (length >> 1), length, size);
      const bin = Math.round((modalPitch(model) * size) / sampleRate);
      assertAbove(powers[bin] / Math.max(...powers), 0.1, file);
    }
  },
);
