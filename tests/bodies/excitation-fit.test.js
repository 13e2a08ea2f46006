import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, parseModel, stringifyModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { energy, errorDb, hann, magnitudeDb, spectrumAt, sumOfModes } from '../support/signals.js';
import { filter, knock, RATE, RINGING, seriesBody, syntheticBody } from './support.js';

const design = await loadDesigner();
const levelAt = (samples, frequency) => magnitudeDb(spectrumAt(samples, frequency, RATE));
const toDb = (ratio) => 10 * Math.log10(ratio);
const played = (excitation, length) => design.bodyResponse(seriesBody([], { excitation }), length);

function excitationOf(samples, options) {
  const plain = { sampleRate: RATE, maxModes: 0, onset: 0, minimumPhase: false, normalize: false };
  return design.factorBody(samples, { ...plain, ...options }).model.excitation;
}

/** The mean power in the octave above `low`. */
function octaveDb(samples, low) {
  const levels = Array.from({ length: 40 }, (_, i) => levelAt(samples, low * (1 + i / 40)));
  return toDb(levels.reduce((sum, level) => sum + 10 ** (level / 10), 0) / levels.length);
}

test('the half-Hann window fades out the second half of the table', () => {
  const samples = knock(1000, 0.2);
  const fade = (n) => (n < 200 ? 1 : Math.cos((Math.PI * (n - 200)) / 400) ** 2);
  const expected = samples.slice(0, 400).map((x, n) => x * fade(n));
  assertClose(excitationOf(samples, { duration: 400 / RATE }).samples, expected, 1e-12);
});

test('the exponential window damps every mode alike, until the cut is 60 dB down', () => {
  const modes = RINGING.map((mode) => ({ ...mode, t60: 0.4 }));
  const options = { duration: 0.1, window: 'exponential' };
  const { samples } = excitationOf(sumOfModes(modes, RATE, 12000), options);
  const damped = modes.map((mode) => ({ ...mode, t60: 0.1 }));
  assertBelow(errorDb(samples, sumOfModes(damped, RATE, 1600)), -40);
});

test('the table is the shortest within the floor', () => {
  const samples = knock(8000, 0.3);
  for (const floorDb of [-20, -40, -60]) {
    const error = errorDb(played(excitationOf(samples, { floorDb }), 8000), samples);
    assertClose(error, floorDb - 1, 1, `error for ${floorDb} dB`);
  }
});

test('minimum phase shortens a late peak and keeps the magnitude', () => {
  const late = filter(
    [0.3, ...new Array(299).fill(0), 1, 1, ...new Array(300).fill(0)],
    knock(2000),
  );
  const early = excitationOf(late, { minimumPhase: true, floorDb: -200 }).samples;
  for (let frequency = 100; frequency < 8000; frequency += 500) {
    assertClose(levelAt(early, frequency), levelAt(late, frequency), 0.05, `${frequency} Hz`);
  }
  const length = (minimumPhase) => excitationOf(late, { minimumPhase, floorDb: -8 }).samples.length;
  assertBelow(length(true), length(false) / 2);
});

test('the noise model has the energy, the colour and the decay of the table', () => {
  // Noise through a lowpass that closes by an octave every 20 ms, and then a resonance.
  let state = 0;
  const closing = knock(4000, 0.3).map((x, n) => {
    const cutoff = 100 + 8000 * 2 ** (-n / (0.02 * RATE));
    state += (1 - Math.exp((-2 * Math.PI * cutoff) / RATE)) * (x - state);
    return state;
  });
  const samples = filter([1, 0, 0, 1, -1.2, 0.7], closing);
  const excitation = excitationOf(samples, { excitation: 'noise', floorDb: -40 });
  const burst = played(excitation, 4000);
  assertClose(toDb(energy(burst) / energy(samples)), 0, 0.2, 'energy');
  for (const low of [125, 250, 500, 1000, 2000, 4000]) {
    assertClose(octaveDb(burst, low), octaveDb(samples, low), 3, `octave from ${low} Hz`);
  }
  const late = (signal) => signal.slice(1200);
  assertClose(toDb(energy(late(burst)) / energy(late(samples))), 0, 4, 'late energy');
  const lost = (signal, low) => octaveDb(signal, low) - octaveDb(hann(late(signal)), low);
  const extraLoss = (signal) => lost(signal, 2000) - lost(signal, 200);
  assertAbove(extraLoss(samples), 8);
  assertClose(extraLoss(burst), extraLoss(samples), 5, 'the extra decay of the treble');
  assert.ok(excitation.cutoffs.every((cutoff, i, all) => i === 0 || cutoff <= all[i - 1]));
  assert.deepEqual([excitation.reflections.length], published('bodies', 'uses # poles'));
  // Smith and Abel's Bark warping at 16 kHz.
  assertClose(excitation.warp, 0.5755, 1e-3);
});

test('with the noise model, the resonances keep their heights', () => {
  const body = syntheticBody();
  const { model, gain } = design.factorBody(body, { sampleRate: RATE, excitation: 'noise' });
  const response = design.bodyResponse(model, body.length).map((x) => x / gain);
  for (const { frequency } of RINGING) {
    assertClose(levelAt(response, frequency), levelAt(body, frequency), 1, `${frequency} Hz`);
  }
  assert.deepEqual(parseModel(stringifyModel(model)), model);
});

const steady = { kind: 'noise', sampleRate: RATE, times: [0, 1], levels: [0.5, 0.5], seed: 3 };
const white = played(steady, 8000);

test('the levels of a noise model are RMS values, and its seed picks the noise', () => {
  assertClose(Math.sqrt(energy(white) / 8000), 0.5, 0.01);
  assert.deepEqual(played(steady, 8000), white);
  assertAbove(errorDb(played({ ...steady, seed: 4 }, 8000), white), 2);
  const falling = white.map((x, n) => x * (1 - n / RATE));
  assertBelow(errorDb(played({ ...steady, levels: [0.5, 0] }, 8000), falling), -120);
});

test('its lowpass and its warped colour are the filters that they claim to be', () => {
  const pole = Math.exp((-2 * Math.PI * 500) / RATE);
  const lowpassed = played({ ...steady, cutoffs: [500, 500] }, 8000);
  assertBelow(errorDb(lowpassed, filter([1 - pole, 0, 1, -pole], white)), -120);

  // 1 / (1 + k D), with D = (1/z - warp) / (1 - warp/z).
  const [k, warp] = [-0.6, 0.5];
  const row = [1, -warp, 1 - k * warp, k - warp].map((x) => x / (1 - k * warp));
  const coloured = played({ ...steady, reflections: [k], warp }, 8000);
  assertBelow(errorDb(coloured, filter(row, white)), -120);
});
