import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseModel, stringifyModel } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';
import { seeded } from '../support/signals.js';
import {
  AUDIO,
  analog,
  assertSameResponse,
  butterworth,
  design,
  digital,
  KINDS,
  mixing,
  pair,
  polar,
  RATE,
  range,
  SLOW,
  sorted,
  stateSpace,
  zpk,
} from './support.js';

const [ROUTE_ERROR] = published('systems', 'the original | under #');

const through = (system, ...kinds) =>
  kinds.reduce((one, kind) => design.convert(one, kind), system);

/** Each pair of poles has its own share of the band, which keeps every form well conditioned. */
function randomStable(order, sampleRate, random) {
  const count = order >> 1;
  const place = (k) => (k + 0.1 + 0.8 * random()) / count;
  const root = (k, damping) =>
    sampleRate
      ? polar(1 - damping, Math.PI * place(k))
      : polar(2000 * (1 + 20 * place(k)), Math.PI / 2 + damping / 4);
  const poles = range(count, (k) => root(k, 0.01 + 0.2 * random())).flat();
  if (order % 2) poles.push(sampleRate ? 0.8 : -3000);
  const zeros = range(count, (k) => root(k, 0.6 * random() - 0.3)).slice(Math.floor(3 * random()));
  return zpk(zeros.flat(), poles, 0.5 + random(), sampleRate);
}

for (const sampleRate of [RATE, 0]) {
  test(`random stable ${sampleRate ? 'digital' : 'analog'} systems to order 40 survive any route`, () => {
    const kinds = sampleRate ? KINDS : KINDS.slice(1);
    const route = fc.array(fc.constantFrom(...kinds), { minLength: 2, maxLength: 4 });
    const property = fc.property(
      fc.integer({ min: 1, max: 40 }),
      fc.nat(),
      route,
      (order, seed, steps) => {
        const system = randomStable(order, sampleRate, seeded(seed));
        const result = through(system, ...steps);
        assertSameResponse(result, system, AUDIO, ROUTE_ERROR);
        assert.deepEqual(parseModel(stringifyModel(result)), result);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
}

test('crowded poles cost partial fractions the published digits, and other kinds none', () => {
  const figures = published('systems', 'up to # at order # and # at order #');
  for (const [figure, order] of [figures.slice(0, 2), figures.slice(2)]) {
    const system = butterworth(order, 1000);
    assertSameResponse(through(system, 'parallel'), system, AUDIO, figure);
    for (const kind of ['sos', 'ss'])
      assertSameResponse(through(system, kind), system, AUDIO, 1e-14);
  }
});

test('partial fractions of 768 / (s^2 + 6 s + 25)^2', () => {
  const system = analog([768], [1, 12, 86, 300, 625]);
  for (const kind of KINDS) {
    const { terms, direct } = design.partialFractions(through(system, kind));
    const pole = { re: -3, im: 4 };
    const expected = [
      { pole, residue: { re: 0, im: -3 }, power: 1 },
      { pole, residue: { re: -12, im: 0 }, power: 2 },
    ];
    assertClose(
      terms.filter((term) => term.pole.im > 0),
      expected,
      1e-11,
      kind,
    );
    assert.deepEqual([terms.length, direct], [4, []]);
  }
  assertClose(through(system, 'parallel').sections, [[0, 0, 0, 0, 768, ...system.a]], 1e-10);
});

test('partial fractions of a triple pole in 1/z', () => {
  for (const kind of KINDS) {
    const { terms, direct } = design.partialFractions(
      through(digital([2, 3, 4], [1, 3, 3, 1]), kind),
    );
    const expected = [4, -5, 3].map((re, k) => ({
      pole: { re: -1, im: 0 },
      residue: { re, im: 0 },
      power: k + 1,
    }));
    assertClose({ terms, direct }, { terms: expected, direct: [] }, 1e-11, kind);
  }
});

test('a doubled low resonance is one section, and two close ones are two', () => {
  const [first, near] = [100, 100.01].map((frequency) =>
    polar(0.9999, (2 * Math.PI * frequency) / RATE),
  );
  assert.equal(
    through(zpk([], [...first, ...first], 1, RATE), 'tf', 'parallel').sections.length,
    1,
  );
  assert.equal(through(zpk([], [...first, ...near], 1, RATE), 'parallel').sections.length, 2);
});

test('improper systems have a polynomial part', () => {
  const derivative = analog([1, 3, 5, 4], [1, 1]);
  const expected = {
    terms: [{ pole: { re: -1 }, residue: { re: 1 }, power: 1 }],
    direct: [1, 2, 3],
  };
  assertClose(design.partialFractions(derivative), expected, 1e-13);
  for (const kind of ['zpk', 'sos', 'parallel'])
    assertClose(through(derivative, kind, 'tf'), derivative, 1e-12, kind);
  assert.throws(
    () => through(derivative, 'ss'),
    ringdownError('INVALID_ARGUMENT', /more zeros than poles/),
  );

  const long = digital([2, 1, 0.5, -1], [1, -0.5]);
  assertClose(
    through(long, 'parallel'),
    { sections: [[-2, 0, 0, 1, -0.5, 0]], direct: [4, 3, 2] },
    1e-13,
  );
  assertClose(through(long, 'ss', 'parallel').direct, [4, 3, 2], 1e-12);
});

test('padding changes nothing, and a delay survives every conversion', () => {
  const delayed = digital([0, 0, 1, 0.5], [1, -0.5, 0.3, 0.1]);
  const padded = digital([...delayed.b, 0, 0], [...delayed.a, 0, 0, 0]);
  for (const first of [...KINDS.slice(1), 'modal']) {
    assert.deepEqual(through(padded, first), through(delayed, first));
    for (const second of KINDS) {
      const result = through(delayed, first, second);
      assertClose(design.impulseResponse(result, 12), design.impulseResponse(delayed, 12), 1e-13);
      assert.deepEqual(through(result, 'tf').b.slice(0, 2), [0, 0], `${first}, ${second}`);
    }
  }
  for (const kind of KINDS)
    assertClose(through(digital([0, 0, 0, 2], [1]), kind, 'tf').b, [0, 0, 0, 2], 1e-15);
  assert.deepEqual(
    through(analog([0, 0, 1], [0, 1, 1]), 'zpk'),
    through(analog([1], [1, 1]), 'zpk'),
  );
});

test('a tiny or a huge numerator is kept', () => {
  for (const size of [1e-16, 1e-200, 1e200]) {
    for (const system of [
      digital([2 * size, size], [1, -0.5, 0.25]),
      analog([2 * size, size], [1, 3, 5]),
    ]) {
      for (const kind of KINDS) {
        assertClose(through(system, kind, 'tf').b.slice(0, 2), system.b, 1e-13 * size, kind);
      }
    }
  }
});

test('state space gives back one zero, and no spurious huge one', () => {
  const system = zpk([-1], [-2, 0, 0], 1);
  const dense = design.similarityTransform(system, mixing(3, seeded(5)));
  for (const ss of [through(system, 'ss'), through(system, 'tf', 'ss'), dense]) {
    assertClose(through(ss, 'zpk'), { zeros: [{ re: -1, im: 0 }], gain: 1 }, 1e-12);
    assertSameResponse(through(ss, 'parallel'), system, SLOW, 1e-9);
  }
});

test('analog 1 / (s + 1) as sections', () => {
  assert.deepEqual(through(analog([1], [1, 1]), 'sos').sections, [[0, 0, 1, 0, 1, 1]]);
});

test('a constant and a zero system have every form', () => {
  for (const kind of KINDS) {
    for (const system of [analog([3], [2]), digital([3], [2])])
      assertClose(through(system, kind, 'zpk'), { zeros: [], poles: [], gain: 1.5 }, 0);
    assertClose(
      design.impulseResponse(through(digital([0], [1, 0.5]), kind, 'sos'), 3),
      [0, 0, 0],
      0,
    );
  }
});

test('a weak link inside a cascade loses no accuracy', () => {
  const quiet = design.series(through(butterworth(4, 500), 'ss'), analog([1e-12], [1]));
  const system = design.series(quiet, butterworth(5, 2000));
  for (const kind of ['sos', 'parallel'])
    assertSameResponse(through(system, kind), system, AUDIO, 1e-9);
});

test('sections take the nearest zeros, and the sharpest poles come last', () => {
  const [blunt, sharp] = [polar(0.7, 2), polar(0.99, 0.5)];
  const system = zpk([...polar(1, 0.6), ...polar(1, 2.2)], [...sharp, ...blunt], 1, RATE);
  const [first, last] = through(system, 'sos').sections;
  assertClose([first[5], first[1] / first[0]], [0.49, -2 * Math.cos(2.2)], 1e-14);
  assertClose([last[5], last[1] / last[0]], [0.9801, -2 * Math.cos(0.6)], 1e-14);
});

test('a long FIR filter runs as a cascade without rounding noise', () => {
  const taps = range(301, (i) => {
    const x = Math.PI * (i - 150);
    return (x ? Math.sin(0.3 * x) / x : 0.3) * (0.54 + 0.46 * Math.cos(x / 150));
  });
  assertClose(design.impulseResponse(through(digital(taps, [1]), 'sos'), 301), taps, 1e-12);
});

test('a lowpass of order 200, whose gain no double can hold, runs as a cascade', () => {
  const upper = butterworth(200, 3000).poles.filter(({ im }) => im > 0);
  const sections = upper.map(({ re, im }) => [
    0,
    0,
    re * re + im * im,
    1,
    -2 * re,
    re * re + im * im,
  ]);
  const system = { kind: 'sos', domain: 's', sections };
  assert.throws(() => through(system, 'zpk'), ringdownError('NO_SOLUTION', /range of double/));
  const cascade = design.discretize(system, { sampleRate: RATE });
  assertSameResponse(digital(design.impulseResponse(cascade, 12000), [1]), cascade, AUDIO, 1e-10);
});

const bell = {
  kind: 'modal',
  sampleRate: RATE,
  modes: [
    { frequency: 0, t60: 0.01, amplitude: 0.1, phase: 0 },
    { frequency: 440, t60: 2, amplitude: 0.5, phase: -1 },
    { frequency: 3000, t60: Infinity, amplitude: 0.25, phase: 2 },
  ],
};

test('a modal model comes back from every kind', () => {
  for (const kind of ['zpk', 'sos', 'parallel', 'ss'])
    assertClose(through(bell, kind, 'modal'), bell, 1e-8, kind);
  const named = { ...bell, name: 'bell' };
  assert.deepEqual(through(named, 'modal'), named);
});

test('the channels of a modal model are the outputs of state space', () => {
  const modes = bell.modes
    .slice(1)
    .map((mode, k) => ({ ...mode, gains: [1, -0.5], phases: [0, 0.3 * k] }));
  const ss = through({ ...bell, modes }, 'ss');
  assert.equal(ss.C.length, 2);
  assertClose(through(ss, 'modal').modes, modes, 1e-9);
  assert.throws(() => through(ss, 'sos'), ringdownError('INVALID_ARGUMENT', /transferMatrix/));
});

test('an analog system as a modal model keeps its gain', () => {
  const system = butterworth(6, 300);
  const model = design.convert(system, 'modal', { sampleRate: 96000 });
  assert.deepEqual(
    [model.sampleRate, model.modes.length, through(system, 'modal').sampleRate],
    [96000, 3, RATE],
  );
  assertSameResponse(model, system, AUDIO, 1e-9);
});

test('what has no modal form is refused by name', () => {
  const refuses = (system, code, message) =>
    assert.throws(() => through(system, 'modal'), ringdownError(code, message));
  refuses(analog([1], [1, 2, 1]), 'NO_SOLUTION', /re: -1, im: 0 } is repeated/);
  refuses(digital([1], [1, -2]), 'UNSTABLE', /re: 2/);
  refuses(digital([1, 2, 3], [1, -0.5]), 'NO_SOLUTION', /polynomial of degree 1/);
  refuses(butterworth(2, 40000), 'INVALID_ARGUMENT', /would alias/);
  refuses(stateSpace([[-1]], [[1, 1]], [[1]], [[0, 0]]), 'INVALID_ARGUMENT', /one input/);
});

test('fractions that would cancel to noise are refused', () => {
  const system = digital(
    range(100, (n) => Math.sin(n * n)),
    [1, -0.3],
  );
  assert.throws(() => through(system, 'parallel'), ringdownError('NO_SOLUTION', /cancel/));
});

test('malformed systems are refused', () => {
  const refuses = (system, message) =>
    assert.throws(() => through(system, 'sos'), ringdownError('INVALID_ARGUMENT', message));
  refuses(zpk([], [{ re: -1, im: 2 }], 1), /system.poles must hold the conjugate/);
  refuses(zpk([0.5], [], 1, RATE), /causal/);
  refuses(digital([1], [0, 1]), /causal/);
  refuses(analog([1], [0, 0]), /system.a/);
  refuses({ ...digital([1], [1]), sampleRate: undefined }, /system.sampleRate/);
  refuses(stateSpace([[1, 2]], [[1]], [[1]], [[0]]), /system.A/);
  refuses(stateSpace([[1]], [[1, 2]], [[1]], [[0]]), /system.B/);
  assert.throws(
    () =>
      through(
        digital(
          range(1026, () => 1),
          [1],
        ),
        'sos',
      ),
    ringdownError('LIMIT_EXCEEDED', /1024/),
  );
});

test('conjugates may come in any order, and off by rounding', () => {
  const poles = [
    { re: -1, im: -2 },
    { re: -3, im: 1e-16 },
    { re: -1, im: 2 + 1e-15 },
  ];
  assertClose(
    sorted(design.poles(zpk([], poles, 1))),
    sorted([...pair(-1, 2), { re: -3, im: 0 }]),
    0,
  );
  assertBelow(Math.abs(through(zpk([], poles, 1), 'tf').a[3] - 15), 1e-14);
});
