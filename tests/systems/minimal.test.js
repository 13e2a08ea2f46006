import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertBelow, assertClose } from '../support/assert.js';
import { seeded } from '../support/signals.js';
import {
  analog,
  around,
  assertSameResponse,
  design,
  KINDS,
  logSpaced,
  mixing,
  multiplied,
  RATE,
  randomMatrix,
  SLOW,
  spreadSystem,
  stateSpace,
  zpk,
} from './support.js';

const FORMS = {
  ...Object.fromEntries(KINDS.map((kind) => [kind, (system) => design.convert(system, kind)])),
  controller: (system) => design.convert(system, 'ss', { form: 'controller' }),
  observer: (system) => design.convert(system, 'ss', { form: 'observer' }),
};

function assertMinimal(system, order, verdict, label) {
  const minimal = design.minimalRealization(system);
  assert.deepEqual([minimal.A.length, design.stability(minimal)], [order, verdict], label);
  return minimal;
}

test('a fast pole behind slow ones stays, in every form', () => {
  const cases = [
    [zpk([], [-1, -2, -3, 10000], 1), 4, 'unstable'],
    [zpk([], [-1, -2, -1e6], 1), 3, 'stable'],
    [analog([1], multiplied([1, 0, 0], [1, 1], [1, 1e4])), 4, 'unstable'],
  ];
  for (const [source, order, verdict] of cases) {
    for (const [name, to] of Object.entries(FORMS)) {
      const system = to(source);
      assertMinimal(system, order, verdict, name);
      assert.equal(design.controllability(system).rank, order, name);
      assert.equal(design.observability(system).rank, order, name);
    }
  }
});

// Digital polynomials cannot always hold such roots: see crowded-roots.test.js.
for (const [sampleRate, names] of [
  [0, Object.keys(FORMS)],
  [RATE, ['zpk', 'ss']],
]) {
  const domain = sampleRate ? 'digital' : 'analog';
  test(`1,000 ${domain} systems with roots over six decades keep their order and stability`, () => {
    for (let seed = 0; seed < 1000; seed++) {
      const { system, order, verdict } = spreadSystem(seed, sampleRate, 0);
      for (const name of names)
        assertMinimal(FORMS[name](system), order, verdict, `${name} ${seed}`);
    }
  });

  test(`${domain} roots that cancel are removed from among six decades of others`, () => {
    let kept = 0;
    for (let seed = 0; seed < 200; seed++) {
      const { system, order, verdict } = spreadSystem(seed, sampleRate, 1 + (seed % 2));
      for (const name of names) {
        const form = FORMS[name](system);
        // Rounding in a matrix can part a zero from its pole, which must then stay.
        if (form.kind === 'ss' && design.minimalRealization(form).A.length > order) kept++;
        else assertMinimal(form, order, verdict, `${name} ${seed}`);
      }
    }
    assertBelow(kept, 3, 'matrices that keep a cancelled pole');
  });
}

test('repeated roots of polynomials cancel as often as they are shared', () => {
  const [real, complex] = [
    [1, 0.3],
    [1, 2, 5],
  ];
  const system = analog(
    multiplied(real, real, complex),
    multiplied(real, real, real, complex, complex, [1, 1e4]),
  );
  const left = analog([1], multiplied(real, complex, [1, 1e4]));
  for (const [name, to] of Object.entries(FORMS))
    assertSameResponse(assertMinimal(to(system), 4, 'stable', name), left, SLOW, 1e-9, name);
});

test('the tolerance says how near a zero must be', () => {
  for (const kind of KINDS) {
    const system = design.convert(zpk([-1.000001], [-1, -2, -1e5], 1), kind);
    const orders = [1e-10, 1e-4].map(
      (tolerance) => design.minimalRealization(system, { tolerance }).A.length,
    );
    assert.deepEqual(orders, [3, 2], kind);
  }
});

test('in modal coordinates, rounding error is told from the units of a state', () => {
  const modal = (b, c) =>
    stateSpace(
      [
        [-1, 0],
        [0, 2],
      ],
      [[1], [b]],
      [[1, c]],
      [[0]],
    );
  assertMinimal(modal(1e-16, 1), 1, 'stable');
  assertMinimal(modal(1e-16, 1e16), 2, 'unstable');
});

test('several channels keep a fast pole and lose a cancelled one', () => {
  const channel = design.convert(zpk([-5], [-1, -2, -3, -5, 1e5], 1), 'ss');
  const fanOut = stateSpace([[-7]], [[1]], [[1], [2]], [[0], [1]]);
  const system = design.series(design.series(design.transpose(fanOut), channel), fanOut);
  const minimal = assertMinimal(system, 6, 'unstable');
  const poles = design
    .poles(minimal)
    .map(({ re }) => re)
    .sort((p, q) => p - q);
  assertClose(poles, [-7, -7, -3, -2, -1, 1e5], 1e-6);
});

test('a dense system beside itself has half the states', () => {
  for (const order of [5, 18, 50]) {
    const random = seeded(order);
    const A = randomMatrix(order, order, random).map((row, i) =>
      row.with(i, row[i] - Math.sqrt(order)),
    );
    const one = around(A, random);
    const system = design.similarityTransform(design.parallel(one, one), mixing(2 * order, random));
    assertSameResponse(
      assertMinimal(system, order, 'stable'),
      system,
      logSpaced(0.01, 10, 9),
      1e-10,
    );
  }
});
