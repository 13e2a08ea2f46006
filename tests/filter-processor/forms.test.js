import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadDesigner, loadRenderer } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { assertFloorDb, published } from '../support/manual.js';
import { errorDb, impulse, noise, peak, render, sumOfModes } from '../support/signals.js';
import {
  bandpass,
  butterworth,
  cascade,
  difference,
  digital,
  fir,
  sampleRate,
  throughCascade,
  throughSection,
  throughStates,
} from './systems.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const input = noise(6000);

function play(system, inputs = [input], { channels = 1, ...options } = {}) {
  const filter = dsp.createFilter({ sampleRate, system, ...options });
  const outputs = render(filter, inputs[0].length, { inputs, channels });
  filter.dispose();
  return outputs;
}

function assertPlays(system, expected, signal = input) {
  const error = errorDb(play(system, [signal])[0], expected);
  assertBelow(error, -120, system.kind);
  return error;
}

test('a 12th-order lowpass at 40 Hz plays true in every form', (t) => {
  const system = butterworth(12, 40);
  const [figure] = published('filter-processor', '`ss` or `modal` | # dB');
  const long = noise(30000);
  const expected = throughCascade(system, long);
  for (const kind of ['sos', 'zpk', 'parallel', 'ss', 'modal']) {
    const error = assertPlays(design.convert(system, kind), expected, long);
    t.diagnostic(`${kind}: ${error.toFixed(0)} dB`);
    assertFloorDb(error, figure, kind);
  }
  const poles = Array.from({ length: 12 }, (_, i) => {
    const angle = (Math.PI * (2 * i + 13)) / 24;
    return { re: 80 * Math.PI * Math.cos(angle), im: 80 * Math.PI * Math.sin(angle) };
  });
  const analog = { kind: 'zpk', domain: 's', zeros: [], poles, gain: (80 * Math.PI) ** 12 };
  for (const kind of ['zpk', 'tf', 'ss']) {
    const [output] = play(design.convert(analog, kind), [long], { prewarp: 40 });
    assertBelow(errorDb(output, expected), -120, kind);
  }
});

test('FIR filters of any length have no latency', (t) => {
  for (const length of [1, 2, 128, 129, 257, 3968, 3969]) {
    const taps = noise(length, length);
    assertPlays(fir(taps), difference(taps, [1], input));
  }
  const long = noise(160000);
  const taps = new Float64Array(150001);
  for (const at of [0, 127, 128, 3967, 3968, 6015, 6016, 77777, 150000]) taps[at] = Math.cos(at);
  const error = assertPlays(fir(taps), difference(taps, [1], long), long);
  t.diagnostic(`${error.toFixed(0)} dB`);
  const [figure] = published('filter-processor', '150,001 taps | # dB');
  assertFloorDb(error, figure);
  const dense = noise(100000, 5);
  assertPlays(
    fir(dense),
    Float32Array.from({ length: 100077 }, (_, n) => dense[n - 77] ?? 0),
    impulse(100077, 77),
  );
});

test('transfer functions play with long numerators, long denominators, delays and padding', () => {
  const comb = [1, ...Array(199).fill(0), -0.9];
  for (const [b, a] of [
    [noise(500), [2, -3, 1.4]],
    [noise(40), [1, 0.5]],
    [[1], comb],
    [
      [0, 0, 0, 1, 0],
      [1, -0.5, 0, 0],
    ],
    [
      [2e-16, 1e-16],
      [4, 0],
    ],
  ]) {
    assertPlays(digital('tf', { b, a }), difference(b, a, input));
  }
});

test('a bank plays its sections, a repeated pole and its direct polynomial', () => {
  const sections = [100, 900, 2000, 7000, 15000].map((frequency) => bandpass(frequency, 20));
  sections.push([1, 0.5, 0, 0, 1, -2.7, 2.43, -0.729]);
  for (const direct of [[], [3], [0, 20, -10]]) {
    const parts = sections.map((row) => throughSection(input, row));
    const expected = difference(direct, [1], input).map((x, n) =>
      parts.reduce((sum, part) => sum + part[n], x),
    );
    assertPlays(digital('parallel', { sections, direct }), expected);
  }
});

test('state space plays with any number of states, inputs and outputs', () => {
  const sizes = [0, 1, 1].map((min, i) => fc.integer({ min, max: i ? 3 : 30 }));
  const property = fc.property(...sizes, fc.nat(), (states, ins, outs, seed) => {
    const block = (rows, columns, scale, salt) =>
      Array.from({ length: rows }, (_, i) =>
        Array.from(noise(columns, seed + 97 * i + salt), (x) => scale * x),
      );
    const system = digital('ss', {
      A: block(states, states, 0.9 / Math.sqrt(states), 1),
      B: block(states, ins, 1, 2),
      C: block(outs, states, 1, 3),
      D: block(outs, ins, 1, 4),
    });
    const inputs = Array.from({ length: ins }, (_, i) => noise(300, i));
    const expected = throughStates(system, inputs);
    play(system, inputs, { channels: outs }).forEach((output, i) => {
      assertBelow(errorDb(output, expected[i]), -130);
    });
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test('a long chain of nearly equal states keeps its accuracy', () => {
  const row = (entry) => Array.from({ length: 24 }, (_, j) => entry(j));
  const system = digital('ss', {
    A: row((i) => row((j) => (j === i ? 0.9 + i / 1000 : j === i - 1 ? 0.1 : 0))),
    B: row((i) => [i === 0 ? 1 : 0]),
    C: [row((j) => (j === 23 ? 1 : 0))],
    D: [[0]],
  });
  assertPlays(system, throughStates(system, [input])[0]);
});

test('a modal model keeps its tuning and its gain at any rate, less what would alias', () => {
  const modes = [440, 3000, 23000, 30000].map((frequency, i) => ({
    frequency,
    t60: i ? 0.2 : Infinity,
    amplitude: 0.3,
    phase: i,
  }));
  const model = { kind: 'modal', sampleRate: 44100, modes };
  for (const rate of [22050, 48000, 96000]) {
    const audible = modes.filter(({ frequency }) => frequency < rate / 2);
    const expected = sumOfModes(audible, rate, 6000).map((x) => (x * 44100) / rate);
    assertBelow(errorDb(play(model, [impulse(6000)], { sampleRate: rate })[0], expected), -130);
  }
  const stereo = { ...model, sampleRate, modes: [{ ...modes[1], gains: [1, -0.5] }] };
  const [left, right] = play(stereo, [impulse(600)], { channels: 2 });
  assertClose(left, sumOfModes([modes[1]], sampleRate, 600), 1e-7);
  assertClose(
    right,
    left.map((x) => -x / 2),
    1e-7,
  );
});

test('an analog system is discretized by the chosen method', () => {
  const system = { kind: 'tf', domain: 's', b: [3000], a: [1, 3000] };
  const step = 3000 / sampleRate;
  const pole = Math.exp(-step);
  for (const [method, b, a] of [
    [undefined, [step, step], [2 + step, step - 2]],
    ['impulse', [step], [1, -pole]],
    ['zoh', [0, 1 - pole], [1, -pole]],
    ['backward', [step], [1 + step, -1]],
  ]) {
    assertBelow(
      errorDb(play(system, [input], { method })[0], difference(b, a, input)),
      -130,
      method,
    );
  }
  for (const method of ['matched', 'forward', 'optimal', 'sampled']) {
    const made = design.discretize(system, { sampleRate, method });
    assertBelow(errorDb(play(system, [input], { method })[0], play(made)[0]), -130, method);
  }
});

test('each channel has its own state', () => {
  const inputs = Array.from({ length: 32 }, (_, i) => noise(4500, i));
  const sos = butterworth(4, 500);
  for (const system of [
    sos,
    design.convert(sos, 'ss'),
    design.convert(sos, 'modal'),
    fir(noise(4200)),
  ]) {
    const outputs = play(system, inputs, { channels: 32 });
    for (const i of [0, 1, 31]) assert.deepEqual(outputs[i], play(system, [inputs[i]])[0]);
  }
});

test('an unstable system is refused by its pole, and a lossless one rings on', () => {
  const refuses = (system, pole, options) =>
    assert.throws(() => play(system, [input], options), ringdownError('UNSTABLE', pole));
  refuses(cascade(bandpass(100, 1), [1, 0, 0, 1, -1.2, 1.17]), /z = { re: 0.6, im: 0.9 }/);
  refuses(cascade([1, 0, 0, 2, 3, 0]), /z = { re: -1.5, im: 0 }/);
  refuses(cascade([1, 0, 0, 1, -2, 1]), /z = { re: 1, im: 0 }/);
  refuses(digital('tf', { b: noise(300), a: [1, -1.25] }), /re: 1.25/);
  refuses(digital('ss', { A: [[1.5]], B: [[1]], C: [[1]], D: [[0]] }), /re: 1.5/);
  const analog = (pole) => ({ kind: 'zpk', domain: 's', zeros: [], poles: [pole], gain: 1 });
  refuses(analog(2e5), /s = { re: 200000, im: 0 }/, { method: 'backward' });
  refuses(analog(-144000), /z = { re: -2, im: 0 }/, { method: 'forward' });

  const lossless = [
    cascade([0, Math.sin(0.1), 0, 1, -2 * Math.cos(0.1), 1]),
    { kind: 'tf', domain: 's', b: [100 * sampleRate], a: [1, 0, 100 ** 2] },
  ];
  for (const system of lossless) {
    assertClose(peak(play(system, [impulse(400000)])[0].subarray(-5000)), 1, 1e-3);
  }
});

test('what cannot be played is refused by name', () => {
  const refuses = (system, code, message) =>
    assert.throws(() => play(system), ringdownError(code, message));
  refuses(
    { ...fir([1]), sampleRate: 44100 },
    'INVALID_ARGUMENT',
    /sampleRate must be 48000.*44100/,
  );
  refuses(fir([1e300]), 'INVALID_ARGUMENT', /coefficient.*1e\+300/);
  refuses(cascade([1, 0, 0, 0, 1, 0]), 'INVALID_ARGUMENT', /causal/);
  const wide = (inputs) => digital('ss', { A: [], B: [], C: [[]], D: [Array(inputs).fill(1)] });
  refuses(wide(33), 'LIMIT_EXCEEDED', /inputs or outputs/);
  assert.throws(
    () => dsp.createFilter({ sampleRate, system: fir([1]) }).setSystem(wide(2)),
    ringdownError('INVALID_ARGUMENT', /inputs and outputs of system must be 1 and 1/),
  );
});

test('a tail ends in exact silence, but an echo still comes', () => {
  const [tail] = play(butterworth(8, 200), [impulse(sampleRate)]);
  assert.equal(peak(tail.subarray(-10000)), 0);
  assertBelow(errorDb(tail, throughCascade(butterworth(8, 200), impulse(sampleRate))), -130);
  const echo = new Float64Array(60001);
  echo[0] = echo[60000] = 1;
  const twice = impulse(200000, 5);
  twice[100003] = -1;
  assertPlays(fir(echo), difference(echo, [1], twice), twice);
});
