import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { readReference } from '../support/data.js';
import { energy, magnitudeDb, noise } from '../support/signals.js';
import {
  distance,
  evenGrid,
  fitTenPoints,
  hasRootsInside,
  largest,
  logGrid,
  ratioAt,
  rms,
  sampleRate,
} from './support.js';

const design = await loadDesigner();
const reference = readReference('filters.json');
const { samples } = reference;
const known = { b: [0.5, -0.2, 0.3], a: [1, -1.2, 0.8, -0.15] };
const w = evenGrid(Math.PI, 129);
const responseOf = (filter) => w.map((omega) => ratioAt(filter, omega));
const powerOf = (filter) => responseOf(filter).map(({ re, im }) => re * re + im * im);

function run({ b, a }, input) {
  const output = [];
  const sum = (taps, past, n) =>
    taps.reduce((total, tap, k) => total + tap * (past[n - k] ?? 0), 0);
  for (let n = 0; n < input.length; n++) output.push(sum(b, input, n) - sum(a, output, n));
  return output;
}
const ring = (filter, length) =>
  run(
    filter,
    Array.from({ length }, (_, n) => +(n === 0)),
  );

test('the ten-point example gives the known checks and coefficients', () => {
  const { target, filter } = fitTenPoints(design);
  assertClose([100 * target.timeAliasing, 100 * target.cepstralAliasing], [0.0224, 0.0925], 5e-5);
  assertClose(
    filter,
    {
      b: [1.4633438149, -1.3815498829],
      a: [1, -1.4389483334, 0.5903384927, -0.1242020051, 0.0779350512],
    },
    1e-9,
  );
});

test('invfreqz recovers a filter, at any scale and past points of no weight', () => {
  for (const scale of [1, 1e-150, 1e150]) {
    const h = responseOf(known).map(({ re, im }, i) => ({
      re: scale * (i % 3 ? re : 9),
      im: scale * im,
    }));
    const { b, a } = design.invfreqz(h, w, 2, 3, { weights: w.map((_, i) => i % 3) });
    assertClose({ b: b.map((x) => x / scale), a }, known, 1e-10);
  }
});

test('invfreqz with orders to spare still matches', () => {
  assertClose(
    responseOf(design.invfreqz(responseOf(known), w, 8, 8, { iterations: 2 })),
    responseOf(known),
    1e-9,
  );
});

test('iterations remove the bias that noise gives to equation error', () => {
  const hiss = noise(2 * w.length);
  const h = responseOf(known).map(({ re, im }, i) => ({
    re: re + 0.2 * hiss[2 * i],
    im: im + 0.2 * hiss[2 * i + 1],
  }));
  const [plain, iterated] = [0, 10].map((iterations) =>
    rms(
      responseOf(design.invfreqz(h, w, 2, 3, { iterations })).map((z, i) =>
        distance(z, ratioAt(known, w[i])),
      ),
    ),
  );
  assertBelow(iterated, plain / 3);
});

test('stabilize mirrors poles and keeps the magnitude', () => {
  const unstable = { b: [1, 0.3], a: [1, -1.5, 1.44] };
  assertClose(design.invfreqz(responseOf(unstable), w, 1, 2), unstable, 1e-10);
  const stable = design.invfreqz(responseOf(unstable), w, 1, 2, { stabilize: true });
  assert.ok(hasRootsInside(stable.a));
  assertClose(responseOf(stable).map(magnitudeDb), responseOf(unstable).map(magnitudeDb), 1e-6);
});

test('invfreqs recovers a resonance at audio frequencies, and mirrors an unstable one', () => {
  const omegas = logGrid(100, 1e5, 60);
  for (const damping of [900, -900]) {
    // 2000 s / (s^2 + damping s + 4e7)
    const h = omegas.map((omega) => {
      const [re, im] = [4e7 - omega ** 2, damping * omega];
      const scale = (2000 * omega) / (re * re + im * im);
      return { re: scale * im, im: scale * re };
    });
    const fit = design.invfreqs(h, omegas, 1, 2, { iterations: 2, stabilize: true });
    assertClose(fit, { domain: 's', b: [2000, 0], a: [1, 900, 4e7] }, 0.01);
  }
});

test('the methods for impulse responses recover a filter of their order', () => {
  for (const filter of [known, { b: [1, 2, 3, 4], a: [1, -0.5] }, { b: [2], a: known.a }]) {
    for (const method of ['prony', 'pade', 'steiglitz-mcbride', 'hankel']) {
      const fit = design.fitImpulseResponse(
        ring(filter, 300),
        filter.b.length - 1,
        filter.a.length - 1,
        { method },
      );
      assertClose(fit, filter, 1e-8, method);
    }
  }
});

test('Prony agrees with SciPy, and Pade matches the first samples', () => {
  assertClose(
    design.fitImpulseResponse(samples, 2, 3, { method: 'prony' }),
    reference.prony,
    1e-12,
  );
  assertClose(
    ring(design.fitImpulseResponse(samples, 3, 4, { method: 'pade' }), 8),
    samples.slice(0, 8),
    1e-12,
  );
  assert.throws(
    () => design.fitImpulseResponse([1, 2], 1, 1),
    ringdownError('INVALID_ARGUMENT', /samples\.length/),
  );
});

test('Steiglitz-McBride nears the least squared error, and takes any input', () => {
  const miss = ring(design.fitImpulseResponse(samples, 3, 4), samples.length).map(
    (x, n) => x - samples[n],
  );
  assertBelow(energy(miss), 1.01 * reference.leastOutputError);
  const input = noise(200);
  assertClose(design.fitImpulseResponse(run(known, input), 2, 3, { input }), known, 1e-9);
});

test('the Hankel norm of the error is the first singular value left out', () => {
  for (const order of [1, 2, 4]) {
    const fit = design.fitImpulseResponse(samples, order, order, { method: 'hankel' });
    assert.ok(hasRootsInside(fit.a));
    const miss = ring(fit, 300)
      .map((x, n) => x - (samples[n] ?? 0))
      .slice(1);
    let vector = Array.from(noise(150));
    for (let step = 0; step < 60; step++) {
      const length = Math.hypot(...vector);
      vector = vector.map(
        (_, i) => vector.reduce((sum, x, j) => sum + miss[i + j] * x, 0) / length,
      );
    }
    assertClose(Math.hypot(...vector) / reference.hankelValues[order], 1, 5e-3);
  }
});

test('linear prediction and Kopec agree with SciPy', () => {
  const { system, reflections } = design.linearPrediction(samples, 4);
  assertClose(system, reference.prediction, 1e-12);
  assertClose(reflections[3], system.a[4], 1e-15);
  const { b, a } = design.fitImpulseResponse(samples, 2, 4, { method: 'kopec' });
  assertClose({ b: b.map((x) => x / b[0]), a }, { b: reference.kopecZeros, a: system.a }, 1e-8);
  assertClose(design.linearPrediction([0, 0, 0], 2).system, { b: [0], a: [1, 0, 0] }, 0);
});

test('warped prediction is prediction of the warped signal', () => {
  const warped = design.warpSignal(samples, design.warpCoefficient('bark', sampleRate));
  assertClose(
    design.linearPrediction(samples, 6, { warp: 'bark', sampleRate }),
    design.linearPrediction(warped, 6, { sampleRate }),
    1e-9,
  );
});

test('the power fit reaches the least peak error, and recovers a magnitude', () => {
  const power = w.map((omega) => 1 / (1 + omega) + Math.exp(-4 * (omega - 1.5) ** 2));
  const fit = design.fitPowerSpectrum(power, w, 3, 3);
  assert.ok(hasRootsInside(fit.a) && hasRootsInside(fit.b));
  assertClose(
    largest(powerOf(fit).map((x, i) => x - power[i])) / reference.leastPeakError,
    1,
    1e-3,
  );
  assertClose(design.fitPowerSpectrum(powerOf(known), w, 2, 3), known, 1e-6);
});

test('the differentiator and the integrator hold up to the guard band', () => {
  for (const [method, order, limit] of [
    ['differentiator', 10, 0.07],
    ['differentiator', 11, 2e-3],
    ['differentiator', 60, 1e-7],
    ['integrator', 10, 1e-3],
  ]) {
    const { system, delay, maxError } = design[method]({ sampleRate, order, bandwidth: 20000 });
    const errors = logGrid(10, 20000, 300).map((frequency) => {
      const omega = 2 * Math.PI * frequency;
      const gain = method === 'integrator' ? -1 / omega : omega;
      const ideal = { re: gain * Math.sin(omega * delay), im: gain * Math.cos(omega * delay) };
      return distance(ratioAt(system, omega / sampleRate), ideal) / Math.abs(gain);
    });
    assert.equal(system.b.length, order + 1);
    assertBelow(largest(errors), limit, method);
    assertClose(largest(errors) / maxError, 1, 0.05);
  }
});
