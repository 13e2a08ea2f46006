// The worked examples of "State Space Filters", in Julius O. Smith III's Introduction to Digital
// Filters. Values that it prints to four decimals are held to that.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertBelow, assertClose } from '../support/assert.js';
import {
  AUDIO,
  assertSameResponse,
  chain,
  design,
  digital,
  identity,
  pair,
  product,
  RATE,
  range,
  scaled,
  secondOrder,
  stateSpace,
} from './support.js';

const EXACT = 1e-14;
const PRINTED = 5e-5;
const example = digital([1, 2, 3], [1, 1 / 2, 1 / 3]);
const impulse = (length) => range(length, (n) => Number(n === 0));
const times = (p, q) => ({ re: p.re * q.re - p.im * q.im, im: p.re * q.im + p.im * q.re });
const over = (p, q) =>
  times(p, { re: q.re / (q.re ** 2 + q.im ** 2), im: -q.im / (q.re ** 2 + q.im ** 2) });

test('Eq. G.7 has the controller form of Eq. G.16, and converts back', () => {
  const ss = design.convert(example, 'ss');
  assertClose(
    ss,
    {
      A: [
        [-1 / 2, -1 / 3],
        [1, 0],
      ],
      B: [[1], [0]],
      C: [[3 / 2, 8 / 3]],
      D: [[1]],
    },
    EXACT,
  );
  assertClose(design.convert(ss, 'tf'), example, EXACT);
});

test('the observer form is the transpose of the controller form', () => {
  const observer = design.convert(example, 'ss', { form: 'observer' });
  assertClose(
    observer,
    {
      A: [
        [-1 / 2, 1],
        [-1 / 3, 0],
      ],
      B: [[3 / 2], [8 / 3]],
      C: [[1, 0]],
      D: [[1]],
    },
    EXACT,
  );
  assert.deepEqual(design.transpose(example), observer);
  assertClose(
    design.convert(observer, 'ss', { form: 'controller' }),
    design.convert(example, 'ss'),
    EXACT,
  );
});

test('the simulation loop, with the last sample that the printed loop misses', () => {
  const system = stateSpace(
    [
      [0, 1],
      [-1, 0],
    ],
    [[0], [1]],
    [[0, 1]],
    [[0]],
    RATE,
  );
  const expected = [0, 1, 0, -1, 0, 1, 0, -1, 0, 1];
  assertClose(design.simulate(system, [impulse(10)]).outputs, [expected], 0);
  assertClose(design.convert(system, 'tf'), digital([0, 1], [1, 0, 1]), EXACT);
  assertClose(design.impulseResponse(digital([0, 1], [1, 0, 1]), 10), expected, 0);
});

test('the printed forms with their states in reverse', () => {
  const reversed = (system, size) => design.similarityTransform(system, identity(size).reverse());
  const undelayed = reversed(digital([1, 0, 0], [1, 0, 1]), 2);
  assertClose(
    undelayed,
    {
      A: [
        [0, 1],
        [-1, 0],
      ],
      B: [[0], [1]],
      C: [[-1, 0]],
      D: [[1]],
    },
    0,
  );
  assertClose(
    design.simulate(undelayed, [impulse(10)]).outputs,
    [[1, 0, -1, 0, 1, 0, -1, 0, 1, 0]],
    0,
  );
  assertClose(
    reversed(digital([0, 1, 1, 0], [1, -0.5, 0.1, -0.01]), 3),
    {
      A: [
        [0, 1, 0],
        [0, 0, 1],
        [0.01, -0.1, 0.5],
      ],
      B: [[0], [0], [1]],
      C: [[0, 1, 1]],
      D: [[0]],
    },
    0,
  );
});

test('the diagonalization of Eq. G.7', () => {
  const poles = pair(-0.25, 0.5204);
  assertClose(design.poles(example), poles, PRINTED);
  assert.equal(design.stability(example), 'stable');
  const { A, B, C, D, basis } = design.diagonalize(example, { form: 'complex' });
  const zero = { re: 0, im: 0 };
  assertClose(
    A,
    [
      [poles[0], zero],
      [zero, poles[1]],
    ],
    PRINTED,
  );
  assertClose(Math.hypot(A[0][0].re, A[0][0].im), 0.5774, PRINTED);
  // An eigenvector has no phase of its own. The printed ones are these times j and -j.
  pair(0, 1).forEach((turn, k) => {
    assertClose(times(basis[0][k], turn), pair(-0.4507, -0.2165)[k], PRINTED);
    assertClose(times(basis[1][k], turn), pair(0, 0.866)[k], PRINTED);
    assertClose(over(B[k][0], turn), { re: -1.1094, im: 0 }, PRINTED);
    assertClose(times(C[0][k], turn), pair(-0.676, 1.9846)[k], PRINTED);
  });
  assert.deepEqual(D, [[1]]);
  assertClose(design.convert(design.diagonalize(example).system, 'tf'), example, EXACT);
});

test('the residue of Eq. G.22 is the product of the modal gains', () => {
  const { A, B, C } = design.diagonalize(example, { form: 'complex' });
  const [{ residue }] = design.partialFractions(example).terms;
  assertClose(times(residue, A[0][0]), times(C[0][0], B[0][0]), EXACT);
});

test('a pair of poles as the real section [2 R cos, -R^2; 1, 0]', () => {
  const [radius, angle] = [0.9, 0.7];
  const rotation = scaled(
    [
      [Math.cos(angle), -Math.sin(angle)],
      [Math.sin(angle), Math.cos(angle)],
    ],
    radius,
  );
  const { A } = design.convert(stateSpace(rotation, [[1], [0]], [[1, 0]], [[0]], RATE), 'ss', {
    form: 'controller',
  });
  assertClose(
    A,
    [
      [2 * radius * Math.cos(angle), -(radius ** 2)],
      [1, 0],
    ],
    EXACT,
  );
});

test('the resonator with two inputs and two outputs', () => {
  const [c, s] = [Math.cos(0.3), Math.sin(0.3)];
  const resonator = (g) =>
    stateSpace(
      scaled(
        [
          [c, -s],
          [s, c],
        ],
        g,
      ),
      identity(2),
      identity(2),
      scaled(identity(2), 0),
      RATE,
    );
  const g = 0.95;
  const entry = (first, second) => digital([0, first, second], [1, -2 * g * c, g * g]);
  const expected = [
    [entry(1, -g * c), entry(0, -g * s)],
    [entry(0, g * s), entry(1, -g * c)],
  ];
  assertClose(design.transferMatrix(resonator(g)), expected, EXACT);
  assertClose(design.transferMatrix(design.transpose(resonator(g)))[0][1], expected[1][0], EXACT);

  const { A, D } = resonator(g);
  assertClose(design.markovParameters(resonator(g), 4), [D, identity(2), A, product(A, A)], EXACT);

  const silence = new Float64Array(1000);
  const { outputs } = design.simulate(resonator(1), [silence, silence], { initialState: [3, 4] });
  assertClose(
    outputs[0].map((x, n) => Math.hypot(x, outputs[1][n])),
    range(1000, () => 5),
    1e-12,
  );
  // Eq. G.4 is C A^n x(0): the first output is the initial state itself.
  assertClose([outputs[0][0], outputs[1][0]], [3, 4], 0);
  assert.equal(design.stability(resonator(1)), 'marginal');
});

const oscillator = (c) =>
  stateSpace(
    [
      [c, c - 1],
      [c + 1, c],
    ],
    [[0], [0]],
    identity(2),
    [[0], [0]],
    RATE,
  );

test('the digital waveguide oscillator', () => {
  const angle = (2 * Math.PI * 440) / RATE;
  const c = Math.cos(angle);
  assertClose(design.poles(oscillator(c)), pair(c, Math.sin(angle)), EXACT);
  const { basis } = design.diagonalize(oscillator(c), { form: 'complex' });
  const eta = Math.sqrt((1 + c) / (1 - c));
  assertClose(
    [0, 1].map((k) => over(basis[1][k], basis[0][k])),
    pair(0, -eta),
    1e-11,
  );

  const { outputs } = design.simulate(oscillator(c), [new Float64Array(2000)], {
    initialState: [1, 0],
  });
  assertClose(
    outputs[0],
    range(2000, (n) => Math.cos(angle * n)),
    1e-10,
  );
  assertClose(
    outputs[1],
    range(2000, (n) => eta * Math.sin(angle * n)),
    1e-9,
  );

  // The state [1, 0] is half of each mode, when each eigenvector starts with 1.
  const struck = design.diagonalize({ ...oscillator(c), B: [[1], [0]] }, { form: 'complex' });
  for (const k of [0, 1])
    assertClose(times(struck.B[k][0], struck.basis[0][k]), { re: 0.5, im: 0 }, 1e-12);
});

test('the oscillator at and past the ends of its range', () => {
  assert.equal(design.stability(oscillator(0.5)), 'marginal');
  for (const c of [1, -1]) {
    assertClose(
      design.diagonalize(oscillator(c)).blocks,
      [{ pole: { re: c, im: 0 }, jordanSizes: [2] }],
      EXACT,
    );
    assert.equal(design.stability(oscillator(c)), 'unstable');
  }
  assertClose(
    design.poles(oscillator(1.25)),
    [
      { re: 2, im: 0 },
      { re: 0.5, im: 0 },
    ],
    EXACT,
  );
});

test('the Jordan blocks of a triple pole', () => {
  const sizes = (first, second) => {
    const A = [
      [0.5, first, 0],
      [0, 0.5, second],
      [0, 0, 0.5],
    ];
    return design
      .diagonalize(stateSpace(A, [[1], [1], [1]], [[1, 1, 1]], [[0]], RATE))
      .blocks.map((block) => block.jordanSizes);
  };
  assert.deepEqual([sizes(1, 1), sizes(1, 0), sizes(0, 0)], [[[3]], [[2, 1]], [[1, 1, 1]]]);
});

test('a string plucked at its middle and heard at a quarter of its length', () => {
  const points = 63;
  const stiffness = chain(points, 110);
  const string = secondOrder(stiffness, scaled(stiffness, 1e-7), 31, 15);
  const harmonics = range(points, (k) => k + 1);

  const reach = design.controllability(string);
  assert.deepEqual([reach.controllable, reach.rank], [false, 64]);
  assert.deepEqual(
    reach.modes.map((mode) => mode.controllable),
    harmonics.map((k) => k % 2 === 1),
  );
  assertBelow(reach.modes[1].strength, 1e-11);

  const sight = design.observability(string);
  assert.deepEqual([sight.observable, sight.rank], [false, 96]);
  assert.deepEqual(
    sight.modes.map((mode) => mode.observable),
    harmonics.map((k) => k % 4 !== 0),
  );

  const minimal = design.minimalRealization(string);
  assert.equal(minimal.A.length, 64);
  assertSameResponse(minimal, string, AUDIO, 1e-9);
});
