// The engine's own libm is out of the public API's reach, so it is compiled on its own here.
import { test } from 'node:test';
import { assertClose } from '../support/assert.js';
import { compileAlone } from '../support/compile.js';
import { seeded } from '../support/signals.js';

const random = seeded(1);
const within = (size) => () => size * (2 * random() - 1);
const positive = () => 10 ** within(30)();
const FUNCTIONS = {
  exp: [Math.exp, within(700)],
  exp2: [(x) => 2 ** x, within(30)],
  log: [Math.log, positive],
  pow: [Math.pow, positive, within(1)],
  sin: [Math.sin, within(1e4)],
  cos: [Math.cos, within(1e4)],
  tan: [Math.tan, within(1.57)],
  atan2: [Math.atan2, within(3), within(3)],
};
const EDGES = {
  exp: [[-Infinity], [0], [Infinity]],
  log: [[0], [1], [1 + 1e-12], [Infinity]],
  pow: [
    [0, 0],
    [0, 2],
  ],
  sin: [[0], [1e-30]],
  atan2: [
    [0, 0],
    [0, -1],
    [1, 0],
    [-1, 0],
    [1e-20, 1],
  ],
};

const compiled = await compileAlone('wasm/dsp/small_math.c', Object.keys(FUNCTIONS));

for (const [name, [reference, ...draws]] of Object.entries(FUNCTIONS)) {
  test(`${name} agrees with JavaScript's to 14 digits`, () => {
    const drawn = Array.from({ length: 5000 }, () => draws.map((draw) => draw()));
    for (const args of [...drawn, ...(EDGES[name] ?? [])]) {
      const expected = reference(...args);
      const tolerance = Number.isFinite(expected) ? 3e-14 * Math.abs(expected) : 0;
      assertClose(compiled[name](...args), expected, tolerance, `${name}(${args})`);
    }
  });
}
