// Excitations as the attack of a modal model with no modes, where they come out as they are.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, loadRenderer } from 'ringdown';
import { assertBelow, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';
import { energy, errorDb, noise, render } from '../support/signals.js';
import { seriesBody, table } from './support.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);

function play(attack, sampleRate, frames, ratio = 1) {
  const model = { kind: 'modal', sampleRate: attack.sampleRate, modes: [], attack };
  const bank = dsp.createModal({ sampleRate, model });
  bank.strike({ ratio });
  const [output] = render(bank, frames);
  bank.dispose();
  return output;
}

/** A tone under a Hann window of 50 ms. */
const toneBurst = (frequency, sampleRate, length = 0.05 * sampleRate) =>
  Float64Array.from({ length }, (_, n) => {
    const time = Math.min(n / sampleRate, 0.05);
    return Math.sin((Math.PI * time) / 0.05) ** 2 * Math.cos(2 * Math.PI * frequency * time);
  });

const burst = {
  kind: 'noise',
  sampleRate: 24000,
  times: [0, 0.004, 0.05],
  levels: [0, 1, 0],
  cutoffs: [2000, 1000, 100],
  reflections: [-0.9, 0.6],
  warp: 0.6,
  seed: 9,
};

test('a table at the running rate comes out exactly', () => {
  const samples = noise(1000);
  const output = play(table(samples, 44100), 44100, 1200);
  assert.deepEqual(output.slice(0, 1000), samples);
  assert.equal(energy(output.slice(1000)), 0);
});

test('a table keeps its waveform at any rate and any speed', () => {
  const [share, figure] = published('bodies', 'at # of the lower Nyquist frequency | below # dB');
  for (const [from, to, ratio] of [
    [22050, 48000, 1],
    [96000, 44100, 1],
    [8000, 192000, 1],
    [48000, 48000, 0.37],
    [48000, 48000, 1.06],
    [44100, 48000, 2.5],
  ]) {
    const frequency = (share / 2) * Math.min(from, to / ratio);
    const frames = Math.ceil((0.06 * to) / ratio);
    const output = play(table(toneBurst(frequency, from), from), to, frames, ratio);
    const error = errorDb(output, toneBurst(frequency, to / ratio, frames));
    assertBelow(error, figure, `error from ${from} to ${to} Hz at speed ${ratio}`);
  }
});

test('what would pass the Nyquist frequency is left out, not aliased', () => {
  const [times, figure] = published('bodies', 'from # times the Nyquist frequency up | below # dB');
  for (const [from, to, ratio, frequency] of [
    [96000, 44100, 1, 27000],
    [48000, 48000, 1.5, 20000],
    [48000, 48000, 40, 900],
    [96000, 44100, 1, times * 22050],
    [48000, 48000, 40, times * 600],
  ]) {
    const samples = toneBurst(frequency, from);
    const unfiltered = (energy(samples) * to) / (from * ratio);
    const left = energy(play(table(samples, from), to, 3000, ratio));
    assertBelow(10 * Math.log10(left / unfiltered), figure, `alias at speed ${ratio}`);
  }
});

test('the noise model is the same burst in the designer and at any running rate', () => {
  const designed = design.bodyResponse(
    seriesBody([], { sampleRate: 24000, excitation: burst }),
    1500,
  );
  assertBelow(errorDb(play(burst, 24000, 1500), designed), -130);
  const everyOther = play(burst, 48000, 3000).filter((_, n) => n % 2 === 0);
  assertBelow(errorDb(everyOther, designed), -100);
});

test('a noise model on the edge of stability stays finite', () => {
  const wild = { ...burst, reflections: new Array(32).fill(-0.999999), warp: 0.99 };
  assert.ok(play(wild, 48000, 3000).every(Number.isFinite));
});

test('a faulty excitation is refused by name', () => {
  for (const [attack, code, message] of [
    [{ ...burst, times: [0, 0.05, 0.05] }, 'INVALID_ARGUMENT', /times\[2\]/],
    [{ ...burst, levels: [1] }, 'INVALID_ARGUMENT', /levels.length/],
    [{ ...burst, reflections: [1] }, 'INVALID_ARGUMENT', /reflections\[0\]/],
    [table(new Float32Array(100000), 3000), 'LIMIT_EXCEEDED', /30 s/],
  ]) {
    assert.throws(() => play(attack, 48000, 1), ringdownError(code, message));
  }
});
