import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { errorDb } from '../support/signals.js';
import { cascade, nearest } from './support.js';

const design = await loadDesigner();

test("a guitar's tap has the modes that its publisher finds", needsData, () => {
  const { channels, sampleRate } = readRecording('bodies/guitar-tap-1.wav');
  const result = design.factorBody(channels[0], { sampleRate });
  assertClose(result.onset / sampleRate, 0.16, 0.005, 'onset');
  for (const frequency of [87.3, 164.1, 240.6]) {
    assertClose(nearest(result.model.resonators, frequency).frequency, frequency, 2);
  }
  assertAbove(result.unfactoredLength / result.length, 3);
  assertBelow(errorDb(cascade(result.system.sections, result.residual), channels[0]), -120);
});

for (const name of [
  'mandolin-stk',
  'violin-baritone-mics',
  'violin-mezzo-mics',
  'cab-vintage-uk',
]) {
  test(`the model of ${name} is shorter, and plays the recording`, needsData, () => {
    const { channels, sampleRate } = readRecording(`bodies/${name}.wav`);
    const options = { sampleRate, minimumPhase: false, normalize: false };
    const result = design.factorBody(channels[0], options);
    const recorded = channels[0].slice(result.onset);
    assertBelow(result.length, 1.05 * result.unfactoredLength);
    assertBelow(errorDb(design.bodyResponse(result.model, recorded.length), recorded), -15);
    assertBelow(errorDb(cascade(result.system.sections, result.residual), channels[0]), -120);
  });
}
