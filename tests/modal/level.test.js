// No setting of the modal bank makes it surge.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { presetsOf } from '../support/presets.js';
import { scrubbedBy } from '../support/scrubbing.js';
import { noise, peak, render, seeded, sine } from '../support/signals.js';

const dsp = await loadRenderer();
const sampleRate = 16000;
const presets = presetsOf('modal');
const db = (gain) => 20 * Math.log10(gain);

function peakOf(options, play, inputs = []) {
  const bank = dsp.createModal({ sampleRate, ...options });
  play?.(bank);
  const [output] = render(bank, inputs[0]?.length ?? 8000, { inputs });
  bank.dispose();
  return output.every(Number.isFinite) ? peak(output) : Number.NaN;
}

/** Modes of any strength and length, some of them in pairs that cancel at first. */
function randomModel(random) {
  const modes = Array.from({ length: 2 + Math.floor(20 * random()) }, () => {
    const frequency = 40 * 150 ** random();
    const mode = {
      frequency,
      t60: 0.01 * 300 ** random(),
      amplitude: 100 ** -random(),
      phase: 7 * random(),
    };
    const twin = { ...mode, frequency: frequency + 1 / mode.t60, amplitude: -mode.amplitude };
    return random() < 0.3 ? [mode, twin] : [mode];
  });
  return { kind: 'modal', sampleRate, modes: modes.flat() };
}

test('brightness raises no peak by more than is published', () => {
  const [most] = published('modal-bank', 'so that no peak rises by more than # dB');
  const random = seeded(15);
  for (const model of [...presets, ...Array.from({ length: 60 }, () => randomModel(random))]) {
    const at = (brightness) =>
      peakOf({ model, brightness, sampleRate: 44100 }, (bank) => bank.strike());
    const flat = at(0);
    for (const brightness of [-2, -1.3, -0.5, 0.3, 1, 2]) {
      assertBelow(db(at(brightness) / flat), most, `${model.name} at ${brightness}`);
    }
    assertClose(db(at(0.001) / flat), 0, 0.1);
  }
});

test('a normalized input meets a gain of 1 at the highest resonance, however that is tuned', () => {
  const modes = [
    { frequency: 500, t60: 0.3, amplitude: 40, phase: 1 },
    { frequency: 1300, t60: 0.1, amplitude: 60, phase: 0 },
  ];
  for (const constantQ of [false, true]) {
    for (const [tuning, decay] of [
      [0, 1],
      [-12, 1],
      [7, 3],
    ]) {
      const model = { kind: 'modal', sampleRate: 44100, modes, constantQ };
      const tone = sine(sampleRate, 500 * 2 ** (tuning / 12), sampleRate);
      assertClose(
        peakOf({ model, tuning, decay, normalizeInput: true }, undefined, [tone]),
        1,
        0.02,
      );
    }
  }
});

test('a normalized input brings no preset past its own level', () => {
  const drums = noise(2 * sampleRate).map((x, n) => x * Math.exp(-(n % 4000) / 300));
  for (const model of presets) {
    const options = { model, normalizeInput: true };
    const [strongest] = model.modes.toSorted((a, b) => b.amplitude * b.t60 - a.amplitude * a.t60);
    const tone = sine(6 * sampleRate, strongest.frequency, sampleRate);
    assertBelow(peakOf(options, undefined, [tone]), 1.2, model.name);
    assertAbove(peakOf(options, undefined, [tone]), 0.3, model.name);
    assertBelow(peakOf(options, undefined, [drums]), 1, model.name);
  }
});

test('the largest values that are allowed give finite samples together', () => {
  const modes = [100, 3000].map((frequency) => ({
    frequency,
    t60: 100,
    amplitude: 1e12,
    phase: 1,
  }));
  const model = { kind: 'modal', sampleRate: 1e12, modes };
  for (const normalizeInput of [false, true]) {
    const loudest = (bank) => {
      bank.setGains({ input: [1e12, -1e12], outputs: [[1e12, 1e12]] });
      bank.strike({ velocity: 1000 });
    };
    const input = sine(8000, 100, sampleRate).map((x) => 9e11 * x);
    const options = { model, normalizeInput, brightness: 2 };
    scrubbedBy(() => assert.ok(Number.isFinite(peakOf(options, loudest, [input]))));
  }
});
