import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assertClose, ringdownError } from '../support/assert.js';
import { seeded } from '../support/signals.js';
import {
  AUDIO,
  analog,
  around,
  assertSameResponse,
  butterworth,
  design,
  digital,
  identity,
  KINDS,
  mixing,
  product,
  RATE,
  randomMatrix,
  range,
  SLOW,
  scaled,
  stateSpace,
  zpk,
} from './support.js';

/** The real Jordan matrix of blocks [re, im, size]. */
function jordan(blocks) {
  const order = blocks.reduce((sum, [, im, size]) => sum + size * (im ? 2 : 1), 0);
  const A = scaled(identity(order), 0);
  let start = 0;
  for (const [re, im, size] of blocks) {
    const width = im ? 2 : 1;
    for (let i = 0; i < size * width; i++) {
      A[start + i][start + i] = re;
      if (im) A[start + i][start + (i ^ 1)] = i % 2 ? -im : im;
      if (i >= width) A[start + i - width][start + i] = 1;
    }
    start += size * width;
  }
  return A;
}

const disguised = (A, random) =>
  design.similarityTransform(around(A, random), mixing(A.length, random));

test('A = [[-1, 1], [0, -1]] stays a 2 by 2 block', () => {
  const A = [
    [-1, 1],
    [0, -1],
  ];
  const { system, basis, blocks } = design.diagonalize(around(A));
  assertClose({ A: system.A, basis }, { A, basis: identity(2) }, 1e-15);
  assert.deepEqual(blocks, [{ pole: { re: -1, im: 0 }, start: 0, size: 2, jordanSizes: [2] }]);
});

test('Jordan sizes are found in any coordinates', () => {
  const cases = [
    [
      [
        [-1, 0, 3],
        [-1, 0, 2],
        [-1, 0, 2],
        [-3, 0, 1],
      ],
      [[3, 2, 2], [1]],
      4,
    ],
    [
      [
        [-2, 0, 4],
        [-1, 3, 2],
        [-1, 3, 1],
      ],
      [[4], [2, 1]],
      8,
    ],
    [
      [
        [-1, 0, 1],
        [-1, 0, 1],
        [-1, 2, 1],
        [-1, 2, 1],
      ],
      [
        [1, 1],
        [1, 1],
      ],
      3,
    ],
    [
      [
        [-1.5, 0, 3],
        [-1, 2, 4],
      ],
      [[3], [4]],
      11,
    ],
  ];
  const property = fc.property(
    fc.constantFrom(...cases),
    fc.nat(),
    ([blocks, sizes, least], seed) => {
      const system = disguised(jordan(blocks), seeded(seed));
      const form = design.diagonalize(system);
      assert.deepEqual(
        form.blocks.map((block) => block.jordanSizes),
        sizes,
      );
      assertSameResponse(form.system, system, SLOW, 1e-9);
      assertSameResponse(design.convert(system, 'parallel'), system, SLOW, 1e-9);
      // One input reaches only the longest chain of each pole.
      const minimal = design.minimalRealization(system);
      assert.equal(minimal.A.length, least);
      assertSameResponse(minimal, system, SLOW, 1e-9);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test('the tolerance decides whether close poles are one', () => {
  const system = around([
    [-1, 1],
    [0, -1.0001],
  ]);
  assert.equal(design.diagonalize(system).blocks.length, 2);
  const loose = design.diagonalize(system, { tolerance: 1e-6 });
  assert.deepEqual(
    loose.blocks.map((block) => block.jordanSizes),
    [[2]],
  );
  assertSameResponse(loose.system, system, SLOW, 1e-13);
});

test('both modal forms satisfy A E = E (new A), with several inputs and outputs', () => {
  const property = fc.property(fc.integer({ min: 1, max: 30 }), fc.nat(), (size, seed) => {
    const random = seeded(seed);
    const shapes = [
      [size, size],
      [size, 2],
      [3, size],
      [3, 2],
    ];
    const system = stateSpace(
      ...shapes.map(([rows, columns]) => randomMatrix(rows, columns, random)),
    );
    const real = design.diagonalize(system);
    assertClose(design.similarityTransform(system, real.basis), real.system, 1e-10);
    const blockOf = (state) => real.blocks.findLast((block) => block.start <= state);
    assert.ok(
      real.system.A.every((row, i) => row.every((x, j) => x === 0 || blockOf(i) === blockOf(j))),
    );

    const { A, B, C, basis, blocks } = design.diagonalize(system, { form: 'complex' });
    const part = (matrix, key) => matrix.map((row) => row.map((z) => z[key]));
    const realProduct = (p, q) => {
      const cross = product(part(p, 'im'), part(q, 'im'));
      return product(part(p, 're'), part(q, 're')).map((row, i) =>
        row.map((x, j) => x - cross[i][j]),
      );
    };
    assertClose(realProduct(basis, A), product(system.A, part(basis, 're')), 1e-10);
    assertClose(realProduct(basis, B), system.B, 1e-10);
    assertClose(part(C, 'im'), product(system.C, part(basis, 'im')), 1e-10);
    assertClose(
      A,
      blocks.map(({ pole }, i) => range(size, (j) => (i === j ? pole : { re: 0, im: 0 }))),
      0,
    );
  });
  fc.assert(property, { seed: 3, numRuns: 25 });
});

test('a repeated complex pole is a triangular block and its conjugate', () => {
  const { A, blocks } = design.diagonalize(disguised(jordan([[-1, 3, 2]]), seeded(4)), {
    form: 'complex',
  });
  const block = (im, start) => ({ pole: { re: -1, im }, start, size: 2, jordanSizes: [2] });
  assertClose(blocks, [block(3, 0), block(-3, 2)], 1e-12);
  assertClose(
    [A[1][0], A[0][2], A[3][0]],
    range(3, () => ({ re: 0, im: 0 })),
    1e-12,
  );
  assertClose(A[2][3], { re: A[0][1].re, im: -A[0][1].im }, 1e-12);
});

test('a pole and a zero that cancel are both removed', () => {
  for (const system of [analog([1, 1], [1, 3, 2]), zpk([0.5], [0.5, -0.25], 1, RATE)]) {
    for (const kind of KINDS) {
      const minimal = design.minimalRealization(design.convert(system, kind));
      const pole = { re: system.sampleRate ? -0.25 : -2, im: 0 };
      assertClose(
        design.convert(minimal, 'zpk'),
        { zeros: [], poles: [pole], gain: 1 },
        1e-13,
        kind,
      );
    }
  }
  const cancelled = analog([1, 1], [1, 3, 2]);
  assert.deepEqual(
    design.observability(cancelled).modes.map((mode) => mode.observable),
    [false, true],
  );
  assert.equal(design.controllability(cancelled).controllable, true);
  assert.deepEqual(
    design.minimalRealization(analog([2, 2], [1, 1])),
    stateSpace([], [], [[]], [[2]]),
  );
});

test('a pole at the origin stays when another is removed', () => {
  const sections = [
    [2, -1, 1, 1, 1, 0],
    [2, 2, 0, 1, -1, 0],
  ];
  const minimal = design.minimalRealization({
    kind: 'sos',
    domain: 'z',
    sampleRate: RATE,
    sections,
  });
  assertSameResponse(minimal, digital([4, -2, 2], [1, -1]), AUDIO, 1e-12);
});

test('a minimal system of high order loses no state', () => {
  for (const system of [
    butterworth(30, 200),
    design.discretize(butterworth(30, 200), { sampleRate: RATE }),
  ]) {
    const minimal = design.minimalRealization(system);
    assert.equal(minimal.A.length, 30);
    assertSameResponse(minimal, system, AUDIO, 1e-10);
  }
  // The controllability matrix of this one has a condition number past 1e30.
  const spread = range(25, (i) => range(25, (j) => (i === j ? -1 - i : 0)));
  assert.equal(design.controllability(around(spread)).rank, 25);
});

test('twin poles need two inputs, whatever their units', () => {
  const twins = (B) => stateSpace(scaled(identity(2), -1), B, [[1, 1]], [B[0].map(() => 0)]);
  assertClose(
    design.controllability(twins([[1], [1]])),
    { controllable: false, rank: 1, modes: [{ multiplicity: 2 }] },
    0,
  );
  assert.equal(
    design.controllability(
      twins([
        [1, 0],
        [1, 1e-20],
      ]),
    ).controllable,
    true,
  );
  assert.equal(design.controllability(twins([[0], [0]])).rank, 0);
});

test('the complete response is that to the input plus that to the state, and can be resumed', () => {
  const system = digital([1, 2, 3], [1, 0.5, 1 / 3]);
  const [input] = randomMatrix(1, 20, seeded(6));
  const initialState = [1, -2];
  const run = (samples, options) => design.simulate(system, [samples], options);
  const [whole] = run(input, { initialState }).outputs;
  const [free] = run(new Float64Array(20), { initialState }).outputs;
  assertClose(
    whole,
    run(input).outputs[0].map((x, n) => x + free[n]),
    1e-14,
  );
  const { state } = run(input.slice(0, 8), { initialState });
  assertClose(run(input.slice(8), { initialState: state }).outputs[0], whole.subarray(8), 0);
});

test('time-varying rotations make a chirp', () => {
  const turn = (angle) => [
    [Math.cos(angle), -Math.sin(angle)],
    [Math.sin(angle), Math.cos(angle)],
  ];
  const steps = range(500, (n) => stateSpace(turn(1e-3 * n), [[0], [0]], [[n, 0]], [[0]], RATE));
  const { outputs } = design.simulate(steps, [new Float64Array(500)], { initialState: [1, 0] });
  assertClose(
    outputs[0],
    range(500, (n) => n * Math.cos((1e-3 * n * (n - 1)) / 2)),
    1e-10,
  );

  const refuses = (systems, message) =>
    assert.throws(
      () => design.simulate(systems, [[0, 0]]),
      ringdownError('INVALID_ARGUMENT', message),
    );
  refuses(steps, /system.length/);
  refuses([steps[0], stateSpace([[1]], [[1]], [[1]], [[0]], RATE)], /system\[1\]/);
  refuses([steps[0], digital([1], [1])], /system\[1\].kind/);
});

test('wrong sizes, a singular basis and too many states are refused', () => {
  const system = digital([1], [1, 0.5, 0.25]);
  assert.throws(
    () => design.simulate(system, [[1], [1]]),
    ringdownError('INVALID_ARGUMENT', /inputs.length must be 1/),
  );
  assert.throws(
    () => design.simulate(system, [[1]], { initialState: [1] }),
    ringdownError('INVALID_ARGUMENT', /initialState/),
  );
  assert.throws(
    () => design.similarityTransform(system, identity(3)),
    ringdownError('INVALID_ARGUMENT', /2 by 2/),
  );
  assert.throws(
    () =>
      design.similarityTransform(system, [
        [1, 2],
        [2, 4],
      ]),
    ringdownError('NO_SOLUTION', /singular/),
  );
  assert.throws(
    () => design.diagonalize({ ...around([[1]]), A: new Array(1025) }),
    ringdownError('LIMIT_EXCEEDED', /1024/),
  );
});
