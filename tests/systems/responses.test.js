import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';
import { seeded, sumOfModes } from '../support/signals.js';
import {
  AUDIO,
  analog,
  around,
  design,
  digital,
  identity,
  KINDS,
  mixing,
  polar,
  RATE,
  range,
  relativeError,
  SLOW,
  stateSpace,
  zpk,
} from './support.js';

const inEveryKind = (system) => KINDS.map((kind) => design.convert(system, kind));

test('an analog one-pole lowpass has its closed-form response and delay', () => {
  const omegas = SLOW.map((frequency) => 2 * Math.PI * frequency);
  const level = omegas.map((omega) => 1 / (1 + omega * omega));
  for (const system of inEveryKind(analog([1], [1, 1]))) {
    assertClose(
      design.frequencyResponse(system, SLOW),
      { re: level, im: level.map((x, i) => -x * omegas[i]) },
      1e-15,
    );
    assertClose(design.groupDelay(system, SLOW), level, 1e-15);
  }
});

test('the response at a pole is infinite', () => {
  for (const system of [analog([1], [1, 0]), digital([1], [1, -1])].flatMap(inEveryKind)) {
    assert.equal(design.frequencyResponse(system, [0, 1]).re[0], Infinity);
  }
});

test('a linear-phase filter has one delay, at its zeros too', () => {
  const frequencies = [0, 1000, RATE / 4, RATE / 2];
  const systems = [digital([1, 4, 6, 4, 1], [1]), digital([1, 0, 0, 0, -1], [1])];
  for (const system of [
    ...systems,
    design.convert(systems[1], 'sos'),
    zpk([1, -1, -1, -1], [0, 0, 0, 0], 1, RATE),
  ]) {
    assertClose(
      design.groupDelay(system, frequencies),
      frequencies.map(() => 2 / RATE),
      1e-14,
    );
  }
});

test('an FIR filter of 2^20 taps needs no roots', () => {
  const taps = new Float64Array(2 ** 20);
  const last = taps.length - 1;
  taps[last] = 1;
  const delay = digital(taps, [1]);
  const angle = (2 * Math.PI * 1000 * (last % 48)) / RATE;
  assertClose(
    design.frequencyResponse(delay, [1000]),
    { re: [Math.cos(angle)], im: [-Math.sin(angle)] },
    1e-9,
  );
  assertClose(design.groupDelay(delay, [1000]), [last / RATE], 1e-9);
  assert.equal(design.impulseResponse(delay, taps.length)[last], 1);
  assert.equal(design.stability(delay), 'stable');
  assert.equal(design.convert(delay, 'parallel').direct.length, taps.length);
  assert.throws(
    () => design.frequencyResponse(delay, new Float64Array(1e5)),
    ringdownError('LIMIT_EXCEEDED'),
  );
});

test('a modal model is the sum of its modes, less those past Nyquist', () => {
  const modes = range(50, (k) => ({
    frequency: 30 + 470 * k,
    t60: 1 / (k + 1),
    amplitude: 0.1,
    phase: k,
  }));
  const model = {
    kind: 'modal',
    sampleRate: RATE,
    modes: [...modes, { ...modes[0], frequency: 30000 }],
  };
  assertClose(design.impulseResponse(model, 4000), sumOfModes(modes, RATE, 4000), 1e-6);
  const taps = digital(design.impulseResponse(model, 4 * RATE), [1]);
  assertBelow(
    relativeError(...[model, taps].map((one) => design.frequencyResponse(one, AUDIO))),
    1e-9,
  );
});

test('an impulse response needs a digital system that stays in range', () => {
  assert.throws(
    () => design.impulseResponse(analog([1], [1, 1]), 8),
    ringdownError('INVALID_ARGUMENT', /discretize/),
  );
  for (const system of inEveryKind(digital([1], [1, -2]))) {
    assert.throws(() => design.impulseResponse(system, 2000), ringdownError('UNSTABLE'));
  }
});

test('stability, in every kind', () => {
  const tone = polar(1, 0.3);
  const cases = [
    ['stable', analog([1], [1, 1e-3, 1e6])],
    ['stable', zpk([], polar(1 - 1e-8, 0.01), 1, RATE)],
    ['stable', analog([1], [1, 3, 3, 1])],
    ['marginal', analog([1], [1, 0, 5, 0, 4])],
    ['marginal', analog([1], [1, 1, 0])],
    ['marginal', zpk([], [...tone, ...polar(1, 2), 1], 1, RATE)],
    ['unstable', analog([1], [1, 0, 0])],
    ['unstable', analog([1], [1, 0, 2, 0, 1])],
    ['unstable', zpk([], [...tone, ...tone], 1, RATE)],
    ['unstable', digital([1], [1, -1.000001])],
  ];
  cases.forEach(([verdict, system], i) => {
    for (const form of inEveryKind(system))
      assert.equal(design.stability(form), verdict, `case ${i} as ${form.kind}`);
  });
});

test('a pole is lossless within the published distance of the boundary', () => {
  const [distance, ratio] = published(
    'systems',
    'within # of the unit circle, or with a damping ratio under #',
  );
  for (const [times, verdict] of [
    [1.1, 'stable'],
    [0.9, 'marginal'],
    [-0.9, 'marginal'],
    [-1.1, 'unstable'],
  ]) {
    assert.equal(design.stability(zpk([], polar(1 - times * distance, 0.3), 1, RATE)), verdict);
    assert.equal(design.stability(zpk([], polar(1000, Math.PI / 2 + times * ratio), 1)), verdict);
  }
});

test('twin lossless poles that are not coupled stay bounded', () => {
  const twins = around([
    [0, 1, 0, 0],
    [-1, 0, 0, 0],
    [0, 0, 0, 1],
    [0, 0, -1, 0],
  ]);
  assert.equal(
    design.stability(design.similarityTransform(twins, mixing(4, seeded(2)))),
    'marginal',
  );
});

/** Checks a connection at each frequency against the same formula on the two responses. */
function assertConnects(result, first, second, frequencies, formula) {
  const [p, q] = [first, second].map((system) => design.frequencyResponse(system, frequencies));
  const values = frequencies.map((_, k) => formula([p.re[k], p.im[k]], [q.re[k], q.im[k]]));
  const expected = { re: values.map(([re]) => re), im: values.map(([, im]) => im) };
  assertBelow(relativeError(design.frequencyResponse(result, frequencies), expected), 1e-11);
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const plus = ([a, b], [c, d]) => [a + c, b + d];
const looped = (sign) => (forward, back) => {
  const [re, im] = plus([1, 0], times([-sign, 0], times(forward, back)));
  return times(forward, [re / (re * re + im * im), -im / (re * re + im * im)]);
};

test('series, parallel and feedback connection of any two kinds', () => {
  const pairs = [
    [
      inEveryKind(digital([0.5, 0.2], [1, -0.9, 0.4])),
      [...inEveryKind(digital([0.3, 0, 0.1], [1, 0.5])), digital([0, 0.2, 0.1], [1])],
      AUDIO,
    ],
    [
      inEveryKind(analog([1, 2], [1, 1, 4])),
      [...inEveryKind(analog([3, 1], [1, 5])), analog([2, 1, 3], [1, 0])],
      SLOW,
    ],
  ];
  for (const [firsts, seconds, frequencies] of pairs) {
    for (const first of firsts) {
      // State space cannot hold the last analog system, a PID controller.
      for (const second of first.kind === 'ss' ? seconds.slice(0, -1) : seconds) {
        const check = (result, formula) =>
          assertConnects(result, first, second, frequencies, formula);
        check(design.series(first, second), times);
        check(design.parallel(first, second), plus);
        check(design.feedback(first, second), looped(-1));
        check(design.feedback(first, second, { sign: 1 }), looped(1));
      }
    }
  }
});

test('a feedback comb stays a transfer function, however long', () => {
  const echo = digital(
    range(4801, (n) => (n === 4800 ? 0.5 : 0)),
    [1],
  );
  const response = design.impulseResponse(
    design.feedback(digital([1], [1]), echo, { sign: 1 }),
    9601,
  );
  assert.deepEqual([response[0], response[1], response[4800], response[9600]], [1, 0, 0.5, 0.25]);
});

test('several channels connect in their order', () => {
  const gain = (D) =>
    stateSpace(
      [],
      [],
      D.map(() => []),
      D,
      RATE,
    );
  const [wide, tall] = [gain([[1, 2]]), gain([[3], [4]])];
  assert.deepEqual(design.series(wide, tall).D, [
    [3, 6],
    [4, 8],
  ]);
  assertClose(design.feedback(wide, tall).D, [[1 / 12, 2 / 12]], 1e-15);
  assert.deepEqual(design.parallel(wide, wide).D, [[2, 4]]);
  assert.throws(
    () => design.parallel(wide, gain(identity(2))),
    ringdownError('INVALID_ARGUMENT', /second must have 2 inputs and 1 outputs/),
  );
});

test('systems that cannot be connected are refused', () => {
  const unit = digital([1], [1]);
  assert.throws(
    () => design.series(unit, analog([1], [1])),
    ringdownError('INVALID_ARGUMENT', /second.domain/),
  );
  assert.throws(
    () => design.series(unit, digital([1], [1], 44100)),
    ringdownError('INVALID_ARGUMENT', /second.sampleRate/),
  );
  for (const back of inEveryKind(unit)) {
    assert.throws(
      () => design.feedback(unit, back, { sign: 1 }),
      ringdownError('NO_SOLUTION', /loop/),
    );
  }
});
