import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, modalPitch } from 'ringdown';
import { assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { seeded } from '../support/signals.js';

const modelOf = (...modes) => ({
  kind: 'modal',
  sampleRate: 48000,
  modes: modes.map(([frequency, t60, amplitude]) => ({ frequency, t60, amplitude, phase: 0 })),
});

test('a thump of a few cycles is not the pitch, though it is as strong as the tone', () => {
  const random = seeded(27);
  for (let trial = 0; trial < 50; trial++) {
    const [tone, t60] = [500 + 4000 * random(), 0.1 + random()];
    const thump = 26 + 300 * random();
    const short = (0.3 + 5 * random()) / thump;
    const model = modelOf([thump, short, 0.2 * Math.sqrt(t60 / short)], [tone, t60, 0.2]);
    assert.equal(modalPitch(model), tone);
  }
});

test('a sound that is all thump has that as its pitch', () => {
  assert.equal(modalPitch(modelOf([55, 0.15, 0.9], [3000, 0.005, 0.2])), 55);
});

test('the mug is heard where it rings, however many modes its thump gets', needsData, async () => {
  const { channels, sampleRate } = readRecording('struck/mug.wav');
  const { model } = (await loadDesigner()).fitModes(channels[0], { sampleRate, maxModes: 'auto' });
  assertClose(modalPitch(model), 2034, 2);
});
