import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer, parseModel, stringifyModel } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';
import { analog, chain, design, identity, RATE, range, scaled, secondOrder } from './support.js';

const ones = (count) => range(count, () => 1);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** Compares with the analog system's own sampled impulse response, which takes no eigenvectors. */
function assertSamples(model, system, tolerance = 1e-9) {
  const expected = design.impulseResponse(
    design.discretize(system, { sampleRate: RATE, method: 'impulse' }),
    600,
  );
  assertClose(
    design.impulseResponse(model, 600),
    expected,
    tolerance * Math.max(...expected.map(Math.abs)),
  );
}

test('one mass on a spring, from lossless to overdamped', () => {
  for (const damping of [0, 40, 4000, 20000]) {
    for (const [quantity, b] of [
      ['displacement', [1]],
      ['velocity', [1, 0]],
    ]) {
      const { model } = design.massSpringModes(
        { mass: [2], stiffness: [2e6], damping: [damping] },
        { quantity },
      );
      assertSamples(model, analog(b, [2, damping, 2e6]));
      assert.deepEqual(parseModel(stringifyModel(model)), model);
    }
  }
});

test('critical damping is split at the published error', () => {
  const [figure] = published('state-space', 'at an error of about #');
  const { model } = design.massSpringModes({ mass: [2], stiffness: [2e6], damping: [4000] });
  assertSamples(model, analog([1], [2, 4000, 2e6]), 1.5 * figure);
});

test('a string has the frequencies and shapes of the closed form', () => {
  const points = 20;
  const stiffness = chain(points, 100);
  const { model, shapes, warnings } = design.massSpringModes({ mass: ones(points), stiffness });
  assert.deepEqual(warnings, []);
  model.modes.forEach(({ frequency, t60 }, k) => {
    const step = (Math.PI * (k + 1)) / (points + 1);
    assertClose(
      [frequency, t60],
      [(Math.sqrt(-stiffness[0][1]) * Math.sin(step / 2)) / Math.PI, Infinity],
      1e-9,
    );
    const sine = range(points, (i) => Math.sin(step * (i + 1)));
    assertClose(
      shapes[k],
      sine.map((x) => x / Math.max(...sine.map(Math.abs))),
      1e-10,
    );
  });
});

test('strike and pick-ups give the exact response, with a damper at one point too', () => {
  const stiffness = chain(9, 200);
  const damper = identity(9).map((row, i) => row.map((x) => x * (i === 1 ? 900 : 5)));
  for (const [damping, warned] of [
    [scaled(stiffness, 1e-6), []],
    [damper, ['COMPLEX_SHAPES']],
  ]) {
    const result = design.massSpringModes(
      { mass: identity(9), stiffness, damping },
      { strike: 2, pickups: [6, identity(9)[3]] },
    );
    assert.deepEqual(codes(result), warned);
    const [[left], [right]] = design.transferMatrix(result.model, { kind: 'ss' });
    assertSamples(left, secondOrder(stiffness, damping, 2, 6));
    assertSamples(right, secondOrder(stiffness, damping, 2, 3));
  }
});

test('the shapes are the gains that move the strike and the pick-up in the modal bank', async () => {
  // A square membrane, most of whose modes have twins.
  const side = chain(4, 200);
  const stiffness = range(16, (p) =>
    range(
      16,
      (q) =>
        (p % 4 === q % 4 ? side[p >> 2][q >> 2] : 0) + (p >> 2 === q >> 2 ? side[p % 4][q % 4] : 0),
    ),
  );
  const damping = scaled(identity(16), 20);
  const structure = { mass: ones(16), stiffness, damping };
  const { model, shapes } = design.massSpringModes(structure, { peak: 1 });
  const gain =
    model.modes[0].amplitude / design.massSpringModes(structure).model.modes[0].amplitude;
  assertClose(
    model.modes.reduce((sum, mode) => sum + mode.amplitude, 0),
    1,
    1e-12,
  );

  const bank = (await loadRenderer()).createModal({ sampleRate: RATE, model });
  const at = (point) => shapes.map((shape) => shape[point]);
  bank.setGains({ input: at(1), outputs: [at(11)] });
  const heard = new Float32Array(4800);
  bank.process([], [heard]);
  bank.strike();
  bank.process([], [heard]);
  bank.dispose();
  const exact = design.discretize(secondOrder(stiffness, damping, 1, 11), {
    sampleRate: RATE,
    method: 'impulse',
  });
  assertClose(
    heard,
    design.impulseResponse(exact, 4800).map((x) => x * gain),
    1e-4,
  );
});

test('modes vanish at their nodes', () => {
  const { model } = design.massSpringModes(
    { mass: ones(7), stiffness: chain(7, 100) },
    { strike: 3, pickups: [0], peak: 1 },
  );
  for (const k of [1, 3, 5]) assertBelow(model.modes[k].amplitude, 1e-13);
});

test('drift and modes past Nyquist are reported', () => {
  const free = {
    mass: [1, 3],
    stiffness: scaled(
      [
        [1, -1],
        [-1, 1],
      ],
      3e6,
    ),
  };
  for (const damping of [undefined, scaled(free.stiffness, 1e-6)]) {
    const result = design.massSpringModes({ ...free, damping });
    assert.deepEqual(codes(result), ['RIGID_BODY']);
    assertClose(result.model.modes, [{ frequency: 1000 / Math.PI }], 1e-3);
    assertClose(result.shapes, [[1, -1 / 3]], 1e-12);
  }
  assert.deepEqual(codes(design.massSpringModes({ ...free, damping: [1, 0] })), ['RIGID_BODY']);
  assert.deepEqual(codes(design.massSpringModes({ mass: [1], stiffness: [1e12] })), [
    'ABOVE_NYQUIST',
  ]);
});

test('an unphysical structure is refused', () => {
  const good = { mass: [1, 1], stiffness: [1, 2] };
  const refuses = (change, code, message, options) =>
    assert.throws(
      () => design.massSpringModes({ ...good, ...change }, options),
      ringdownError(code, message),
    );
  refuses({ mass: [1, 0] }, 'INVALID_ARGUMENT', /positive definite/);
  refuses(
    {
      stiffness: [
        [2, 1],
        [0, 2],
      ],
    },
    'INVALID_ARGUMENT',
    /stiffness must be symmetric/,
  );
  refuses({ stiffness: [1, -1] }, 'UNSTABLE', /stiffness/);
  refuses({ damping: [-0.1, 0] }, 'UNSTABLE', /damping/);
  refuses({ damping: [1] }, 'INVALID_ARGUMENT', /damping.length/);
  refuses({}, 'INVALID_ARGUMENT', /strike/, { strike: 2 });
  refuses({}, 'INVALID_ARGUMENT', /strike/, { pickups: [0] });
});
