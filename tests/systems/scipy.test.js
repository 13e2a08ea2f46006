// Agreement with SciPy, and through it LAPACK, relative to the largest value.

import { test } from 'node:test';
import { assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import {
  analog,
  around,
  design,
  digital,
  identity,
  KINDS,
  RATE,
  range,
  reference,
  relativeError,
  scaled,
  sorted,
  stateSpace,
} from './support.js';

const [TOLERANCE] = published('systems', 'systems.py` | under #');
const scipy = reference('systems');
const lapack = reference('linalg');

const largest = (value) =>
  typeof value === 'number' ? Math.abs(value) : Math.max(0, ...Object.values(value).map(largest));
const assertAgrees = (actual, expected, label) =>
  assertClose(actual, expected, TOLERANCE * largest(expected), label);
const assertResponse = (system, expected, label) =>
  assertBelow(
    relativeError(design.frequencyResponse(system, scipy.frequencies), expected),
    TOLERANCE,
    label,
  );

function assertFractions(system, expected) {
  const { terms, direct } = design.partialFractions(system);
  terms.sort((p, q) => p.pole.im - q.pole.im);
  assertAgrees(
    terms.map((term) => term.pole),
    expected.poles,
    'poles',
  );
  assertAgrees(
    terms.map((term) => term.residue),
    expected.residues,
    'residues',
  );
  assertAgrees(direct, expected.direct, 'direct');
}

for (const kind of [...KINDS, 'modal']) {
  test(`a digital elliptic filter as ${kind}`, () => {
    const { b, a, ...expected } = scipy.digital;
    const system = design.convert(digital(b, a), kind);
    assertResponse(system, expected.response);
    assertAgrees(design.groupDelay(system, scipy.frequencies), expected.delay, 'delay');
    assertAgrees(design.impulseResponse(system, 24), expected.impulse, 'impulse');
    assertAgrees(design.convert(system, 'tf').b, b, 'b');
    assertAgrees(design.convert(system, 'zpk').gain, expected.gain, 'gain');
    assertAgrees(sorted(design.zeros(system)), expected.zeros, 'zeros');
    assertFractions(system, expected.fractions);
  });
}

test('sections hold the poles and zeros that zpk2sos gives them', () => {
  const { b, a, sos } = scipy.digital;
  const monic = (row) => row.map((x, i) => (i < 3 ? x / row[0] : x));
  const even = design.convert(digital(b, a), 'sos').sections.at(-1);
  assertAgrees(monic(even), monic(sos.at(-1)));
});

for (const kind of KINDS) {
  test(`an analog elliptic filter as ${kind}, and its discretizations`, () => {
    const { b, a, response, fractions, mapped } = scipy.analog;
    const system = design.convert(analog(b, a), kind);
    assertResponse(system, response);
    assertFractions(system, fractions);
    for (const [method, expected] of Object.entries(mapped)) {
      assertResponse(design.discretize(system, { sampleRate: RATE, method }), expected, method);
    }
  });
}

test('two inputs and three outputs: dlsim, ss2tf and cont2discrete', () => {
  const { model, inputs, start, outputs, transfer, mapped } = scipy.stateSpace;
  const system = stateSpace(...model, 1);
  assertAgrees(design.simulate(system, inputs, { initialState: start }).outputs, outputs);
  design.transferMatrix(system).forEach((row, output) => {
    row.forEach(({ b, a }, input) => {
      assertAgrees([b, a], [transfer[input][0][output], transfer[input][1]]);
    });
  });
  const strict = stateSpace(...model.slice(0, 3), scaled(model[3], 0));
  for (const [method, matrices] of Object.entries(mapped)) {
    const ours = design.discretize(strict, { sampleRate: 2, method });
    const [actual, expected] = [ours, stateSpace(...matrices, 2)].map((one) =>
      design.markovParameters(one, 9),
    );
    assertAgrees(actual, expected, method);
  }
});

test('eigenvalues and an eigenvector of a dense matrix', () => {
  assertAgrees(sorted(design.poles(around(lapack.dense))), lapack.eigenvalues);
  const { basis } = design.diagonalize(around(lapack.dense), { form: 'complex' });
  assertAgrees(
    basis.map((row) => Math.hypot(row[14].re, row[14].im)),
    lapack.eigenvector,
  );
});

test('eigenvalues of a matrix graded over 42 decades', () => {
  assertAgrees(sorted(design.poles(around(lapack.graded))), lapack.gradedEigenvalues);
});

test('the exponential and the inverse', () => {
  const options = { sampleRate: 1, method: 'zoh', aboveNyquist: 'alias' };
  assertAgrees(design.discretize(around(lapack.stiff), options).A, lapack.exponential);
  const plain = stateSpace(identity(6), identity(6), identity(6), identity(6));
  assertAgrees(design.similarityTransform(plain, lapack.stiff).B, lapack.inverse);
});

test('the symmetric and the quadratic eigenproblem', () => {
  const { mass, stiffness, damping } = lapack;
  const { model, shapes } = design.massSpringModes({ mass, stiffness });
  assertAgrees(
    model.modes.map((mode) => mode.frequency),
    lapack.frequencies,
  );
  assertAgrees(shapes, lapack.shapes);
  const poles = design.massSpringModes({ mass, stiffness, damping }).model.modes.map((mode) => ({
    re: -Math.log(1000) / mode.t60,
    im: 2 * Math.PI * mode.frequency,
  }));
  assertAgrees(poles, lapack.dampedPoles);
});

test('the roots of a polynomial of degree 40', () => {
  assertAgrees(sorted(design.zeros(digital(lapack.polynomial, [1]))), lapack.roots);
});

test('a cyclic shift, on which plain QR steps stall', () => {
  const shift = range(12, (i) => range(12, (j) => Number(j === (i + 1) % 12)));
  const angles = design
    .poles(around(shift))
    .map(({ re, im }) => (Math.atan2(im, re) * 6) / Math.PI);
  assertAgrees(
    angles.sort((p, q) => p - q),
    range(12, (i) => i - 5),
  );
});
