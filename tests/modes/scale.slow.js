import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertAbove, assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { published } from '../support/manual.js';
import { octaveDecayTime, resynthesis } from './measures.js';
import { assertOnlyModes, BAR, codesOf, strike } from './strikes.js';

const design = await loadDesigner();

test('a room keeps its decay time in every octave', needsData, () => {
  const { channels, sampleRate } = readRecording('bodies/room-auditorium.wav');
  const [samples] = channels;
  const fit = design.fitModes(samples, { sampleRate, maxModes: 2000 });
  assertAbove(fit.model.modes.length, 1500);
  const played = resynthesis(fit, samples.length);
  const [others, lowest] = published(
    'modal-analysis',
    'within # % in each octave from 125 Hz to 16 kHz, and within # % at 63 Hz',
  );
  for (let centre = 62.5; centre <= 16000; centre *= 2) {
    const [actual, expected] = [played, samples].map((x) => octaveDecayTime(x, centre, sampleRate));
    const percent = 1.1 * (centre < 125 ? lowest : others);
    assertClose(100 * (actual / expected), 100, percent, `the decay time at ${centre} Hz, in %`);
  }
});

for (const [sampleRate, codes] of [
  [22050, []],
  [192000, ['TRUNCATED']],
]) {
  test(`30 s at ${sampleRate} Hz`, () => {
    const modes = BAR.map((mode) => ({ ...mode, t60: 20 * mode.t60 }));
    const fit = design.fitModes(strike(modes, sampleRate, 29, { lead: sampleRate }), {
      sampleRate,
    });
    assertOnlyModes(fit.model, modes);
    assertClose(fit.errorDb, -50, 0.5);
    assert.deepEqual(codesOf(fit), codes);
  });
}
