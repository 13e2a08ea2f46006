// A fitted model keeps its level and its balance at other pitches and rates.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, loadRenderer, parseModel, stringifyModel } from 'ringdown';
import { assertBelow, assertClose } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { published } from '../support/manual.js';
import { readPreset } from '../support/presets.js';
import { energy, errorDb, noise, peak, render, seeded, sumOfModes } from '../support/signals.js';
import { decay, glide, RATE, sound, turns } from './hard-sounds.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const RATIOS = [0.5, 0.71, 1, 1.26, 2];
const [PEAK_DB] = published('modal-analysis', 'keep their peak within # dB');

function struck(model, seconds, { ratio, tuning, sampleRate = model.sampleRate }) {
  const bank = dsp.createModal({ sampleRate, model, tuning });
  bank.strike({ ratio });
  const [output] = render(bank, Math.round(seconds * sampleRate));
  bank.dispose();
  return output;
}

const peakDb = (samples, reference) => 20 * Math.log10(peak(samples) / peak(reference));

test('a drum whose pitch falls keeps its peak, by ratio and by tuning', () => {
  const random = seeded(14);
  const drums = Array.from({ length: 6 }, () => ({
    hertz: 80 + 400 * random(),
    cycles: 0.5 + 4 * random(),
    settling: 0.03 + 0.15 * random(),
    t60: 0.3 + random(),
    rate: 8000,
  }));
  for (const drum of [{ rate: RATE }, ...drums]) {
    const samples = glide(drum);
    const fit = design.fitModes(samples, { sampleRate: drum.rate });
    const model = parseModel(stringifyModel(fit.model));
    for (const ratio of RATIOS) {
      for (const pitch of [{ ratio }, { tuning: 12 * Math.log2(ratio) }]) {
        const label = JSON.stringify({ ...drum, ...pitch });
        assertClose(peakDb(struck(model, 1, pitch), samples), 0, 0.3, label);
      }
    }
  }
});

test('real drums keep their peak', needsData, () => {
  for (const file of ['struck/tom-mid.wav', 'faults/timpani.wav', 'faults/clipped-tabla.wav']) {
    const { channels, sampleRate } = readRecording(file);
    const { model } = design.fitModes(channels[0].subarray(0, sampleRate), { sampleRate });
    const own = struck(model, 0.5, {});
    for (const ratio of RATIOS)
      assertClose(peakDb(struck(model, 1, { ratio }), own), 0, PEAK_DB, file);
  }
});

test('constantQ divides every t60 by the ratio, and without it they stay', () => {
  const mode = { frequency: 300, t60: 0.2, amplitude: 0.5, phase: 1 };
  for (const [constantQ, t60] of [
    [true, 0.2 / 1.5],
    [false, 0.2],
    [undefined, 0.2],
  ]) {
    const model = { kind: 'modal', sampleRate: RATE, modes: [mode], constantQ };
    const expected = sumOfModes([{ ...mode, frequency: 450, t60 }], RATE, RATE / 10);
    assertBelow(errorDb(struck(model, 0.1, { ratio: 1.5 }), expected), -80);
  }
});

/** The energy of the attack over that of the modes, in dB. */
function balanceDb({ attack, ...model }, ratio) {
  const alone = [{ ...model, attack, modes: [] }, model].map((part) => struck(part, 2, { ratio }));
  return 10 * Math.log10(energy(alone[0]) / energy(alone[1]));
}

test('the noise of the attack keeps its share of a lowered note, in any model', () => {
  const hiss = noise(RATE);
  const samples = sound(
    1,
    (t, n) => 0.5 * decay(t, 0.1) * turns(2000 * t) + 0.2 * decay(t, 0.15) * hiss[n],
  );
  const { model } = design.fitModes(samples, { sampleRate: RATE, maxModes: 4, attack: 'noise' });
  const claves = readPreset('claves.json');
  for (const tried of [model, { ...model, constantQ: false }, claves]) {
    for (const ratio of [0.125, 0.5])
      assertClose(balanceDb(tried, ratio), balanceDb(tried, 1), 1.5);
  }
});

test('a clipped sound with rippled plateaus gains no spikes, at any rate', () => {
  const random = seeded(3);
  for (let trial = 0; trial < 4; trial++) {
    const whole = glide({ hertz: 90 + 100 * random(), cycles: random(), t60: 0.4, rate: 16000 });
    const level = 0.5 + 0.3 * random();
    const ripple = noise(whole.length, trial);
    const clipped = whole.map((x, n) => Math.max(-level, Math.min(level, x)) + 4e-4 * ripple[n]);
    const { model, warnings } = design.fitModes(clipped, { sampleRate: 16000, maxModes: 24 });
    assert.ok(warnings.some(({ code }) => code === 'CLIPPED'));
    for (const sampleRate of [16000, 22050, 48000]) {
      assertBelow(peakDb(struck(model, 0.1, { sampleRate }), whole), 1, `at ${sampleRate} Hz`);
    }
  }
});

test('a clipped tabla stays near its peak, at any rate', needsData, () => {
  const { channels, sampleRate } = readRecording('faults/clipped-tabla.wav');
  const { model } = design.fitModes(channels[0], { sampleRate });
  for (const rate of [22050, 44100, 48000, 96000]) {
    assertClose(
      peakDb(struck(model, 0.2, { sampleRate: rate }), channels[0]),
      0,
      3,
      `at ${rate} Hz`,
    );
  }
});
