import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertBelow, assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { assertFloorDb, published, publishedRow } from '../support/manual.js';
import { errorDb } from '../support/signals.js';
import { cascade, nearest } from './support.js';

const design = await loadDesigner();
const [ROUND_TRIP_DB] = published('bodies', 'with default options | below # dB');
const ROWS = {
  'guitar-tap-1': 'Guitar tap (guitar_tap)',
  'violin-baritone-mics': 'Baritone violin, microphones (Alex Harker)',
  'violin-mezzo-accel': 'Mezzo violin, accelerometer (Alex Harker)',
  'violin-mezzo-mics': 'Mezzo violin, microphones (Alex Harker)',
  'mandolin-stk': 'Mandolin, already shortened (STK)',
  'room-auditorium': 'Auditorium (OpenAIR)',
  'cab-vintage-uk': 'Guitar cabinet (Adventure Kid)',
};

function factor(name, options) {
  const { channels, sampleRate } = readRecording(`bodies/${name}.wav`);
  const [samples] = channels;
  return { samples, sampleRate, ...design.factorBody(samples, { sampleRate, ...options }) };
}

function assertRoundTrip({ system, residual, samples }) {
  assertBelow(errorDb(cascade(system.sections, residual), samples), ROUND_TRIP_DB);
}

test("a guitar's tap has the published modes, near those of its publisher", needsData, () => {
  const { onset, sampleRate, model } = factor('guitar-tap-1');
  assertClose(onset / sampleRate, 0.16, 0.005, 'onset');
  for (const [phrase, hertz] of [
    ['finds modes at #, # and # Hz', 2],
    ['a pair at # and # Hz, then # and # Hz', 0.08],
  ]) {
    const modes = published('bodies', phrase);
    const found = modes.map((frequency) => nearest(model.resonators, frequency).frequency);
    assertClose(found, modes, hertz);
  }
});

for (const [name, row] of Object.entries(ROWS)) {
  test(`${name} is shortened as published, and its residual gives it back`, needsData, () => {
    const result = factor(name);
    const { samples, sampleRate, unfactoredLength, length } = result;
    const ms = (frames) => (1000 * frames) / sampleRate;
    const measured = Object.entries({
      file: ms(samples.length),
      'full table': ms(unfactoredLength),
      factored: ms(length),
      'times shorter': unfactoredLength / length,
      'with track': unfactoredLength / factor(name, { method: 'track' }).length,
    });
    const figures = publishedRow('bodies', 'Times shorter', row);
    for (const [i, [column, value]] of measured.entries()) {
      assertClose(value, figures[i], 0.06 * figures[i], column);
    }
    assertRoundTrip(result);
  });
}

test('near the highest gain, the residual gives a violin back as published', needsData, () => {
  const { system, residual, samples, warnings } = factor('violin-baritone-mics', {
    isolation: 0.95,
  });
  assert.match(warnings.find(({ code }) => code === 'HIGH_GAIN').message, /by 19\d dB/);
  const [figure] = published('bodies', '`isolation: 0.95` | # dB');
  assertFloorDb(errorDb(cascade(system.sections, residual), samples), figure);
});

for (const name of [
  'mandolin-stk',
  'violin-baritone-mics',
  'violin-mezzo-mics',
  'cab-vintage-uk',
]) {
  test(`the model of ${name} is shorter, and plays the recording`, needsData, () => {
    const result = factor(name, { minimumPhase: false, normalize: false });
    const recorded = result.samples.slice(result.onset);
    assertBelow(result.length, 1.05 * result.unfactoredLength);
    assertBelow(errorDb(design.bodyResponse(result.model, recorded.length), recorded), -25);
    assertRoundTrip(result);
  });
}
