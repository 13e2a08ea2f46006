import { readFileSync } from 'node:fs';
import { loadDesigner } from 'ringdown';
import { assertBelow } from '../support/assert.js';
import { seeded } from '../support/signals.js';

export const design = await loadDesigner();
export const RATE = 48000;

export const analog = (b, a) => ({ kind: 'tf', domain: 's', b, a });
export const digital = (b, a, sampleRate = RATE) => ({ kind: 'tf', domain: 'z', sampleRate, b, a });

/** The fields that name a domain; `sampleRate` 0 is analog. */
const domainOf = (sampleRate) => (sampleRate ? { domain: 'z', sampleRate } : { domain: 's' });

export const zpk = (zeros, poles, gain, sampleRate = 0) => ({
  kind: 'zpk',
  ...domainOf(sampleRate),
  zeros,
  poles,
  gain,
});

export const stateSpace = (A, B, C, D, sampleRate = 0) => ({
  kind: 'ss',
  ...domainOf(sampleRate),
  A,
  B,
  C,
  D,
});

export const range = (count, item = (i) => i) => Array.from({ length: count }, (_, i) => item(i));
export const logSpaced = (low, high, count) =>
  range(count, (i) => low * (high / low) ** (i / (count - 1)));
export const pair = (re, im) => [
  { re, im },
  { re, im: -im },
];
export const polar = (radius, angle) => pair(radius * Math.cos(angle), radius * Math.sin(angle));
export const sorted = (roots) => roots.toSorted((p, q) => p.im - q.im || p.re - q.re);

export const identity = (size) => range(size, (i) => range(size, (j) => Number(i === j)));
export const product = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, x, k) => sum + x * b[k][j], 0)));

/** The product of polynomials, term by term. */
export const multiplied = (...factors) =>
  factors.reduce((p, q) =>
    range(p.length + q.length - 1, (n) => p.reduce((sum, x, i) => sum + x * (q[n - i] ?? 0), 0)),
  );

export const randomMatrix = (rows, columns, random) =>
  range(rows, () => range(columns, () => 2 * random() - 1));

/** A dense, well-conditioned change of coordinates. */
export const mixing = (size, random) =>
  randomMatrix(size, size, random).map((row, i) =>
    row.map((x, j) => x / Math.sqrt(size) + (i === j ? 1.5 : 0)),
  );

export function butterworth(order, frequency) {
  const omega = 2 * Math.PI * frequency;
  const poles = range(order >> 1, (k) =>
    polar(omega, Math.PI / 2 + (Math.PI * (2 * k + 1)) / (2 * order)),
  ).flat();
  return zpk([], order % 2 ? [...poles, -omega] : poles, omega ** order);
}

export const magnitudes = ({ re, im }) => Array.from(re, (x, i) => Math.hypot(x, im[i]));

/** The largest difference of two complex vectors, over the peak of the second. */
export function relativeError(actual, expected) {
  const errors = Array.from(expected.re, (re, i) =>
    Math.hypot(actual.re[i] - re, actual.im[i] - expected.im[i]),
  );
  return Math.max(...errors) / Math.max(...magnitudes(expected));
}

export function assertSameResponse(actual, expected, frequencies, tolerance, label = actual.kind) {
  const responses = [actual, expected].map((one) => design.frequencyResponse(one, frequencies));
  assertBelow(relativeError(...responses), tolerance, `response error of ${label}`);
}

/** A chain of unit masses between fixed ends, with its lowest mode near `frequency`. */
export function chain(points, frequency) {
  const spring = (2 * frequency * (points + 1)) ** 2;
  const entry = (i, j) => (i === j ? 2 * spring : Math.abs(i - j) === 1 ? -spring : 0);
  return range(points, (i) => range(points, (j) => entry(i, j)));
}

/** Unit masses as state space: positions, then velocities. */
export function secondOrder(stiffness, damping, strike, pickup) {
  const size = stiffness.length;
  const A = [
    ...identity(size).map((row) => [...row.map(() => 0), ...row]),
    ...stiffness.map((row, i) => [...row, ...damping[i]].map((x) => -x)),
  ];
  const B = range(2 * size, (i) => [Number(i === size + strike)]);
  return stateSpace(A, B, [range(2 * size, (i) => Number(i === pickup))], [[0]]);
}

export const scaled = (matrix, factor) => matrix.map((row) => row.map((x) => x * factor));

export const reference = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));

/** A system with the given A, and inputs and outputs that reach every mode. */
export function around(A, random = seeded(1)) {
  return stateSpace(A, randomMatrix(A.length, 1, random), randomMatrix(1, A.length, random), [[0]]);
}

export const KINDS = ['tf', 'zpk', 'sos', 'parallel', 'ss'];
export const AUDIO = logSpaced(10, 23000, 60);
export const SLOW = logSpaced(0.01, 10, 30);

/**
 * Roots over some `decades`, at least 2% apart, with `shared` real roots or pairs that cancel. Some
 * poles are repeated, some grow, and some lie at dc.
 */
export function spreadSystem(seed, sampleRate, shared, decades = 6) {
  const random = seeded(seed);
  const taken = [];
  function roots(growing) {
    const size = 10 ** (decades * (random() - 1)) * (sampleRate ? 1 : 1e4);
    const angle = random() < 0.4 ? 0.1 + 1.4 * random() : 0;
    const re = size * Math.cos(angle) * (random() < growing ? 1 : -1);
    const im = size * Math.sin(angle);
    if (taken.some((s) => Math.hypot(s.re - re, s.im - im) < 0.02 * size)) return roots(growing);
    taken.push({ re, im });
    return (sampleRate ? polar(Math.exp(re), im) : pair(re, im)).slice(0, angle ? 2 : 1);
  }
  const groups = range(1 + Math.floor(5 * random()), () => roots(0.1));
  const grows = taken.some(({ re }) => re > 0);
  const integrators = [1, 2][Math.floor(10 * random())] ?? 0;
  const poles = [
    ...groups.flat(),
    ...(random() < 0.15 ? groups[0] : []),
    ...range(integrators, () => (sampleRate ? 1 : 0)),
  ];
  const zeros = range(Math.floor((random() * poles.length) / 2), () => roots(0.3)).flat();
  const common = range(shared, () => roots(0.3)).flat();
  return {
    system: zpk([...zeros, ...common], [...common, ...poles], 1, sampleRate),
    order: poles.length,
    verdict: grows ? 'unstable' : ['stable', 'marginal', 'unstable'][integrators],
  };
}
