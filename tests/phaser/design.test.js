import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadDesigner } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';

const design = await loadDesigner();
const sampleRate = 48000;
const textbook = { frequencies: [100, 200, 400, 800] };

const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const over = (a, b) => times(a, [b[0], -b[1]]).map((part) => part / (b[0] ** 2 + b[1] ** 2));
const falling = (coefficients, x) =>
  coefficients.reduce((sum, c) => times(sum, x).map((part, i) => (i ? part : part + c)), [0, 0]);

function levels(options, frequencies) {
  const { re, im } = design.phaserResponse(options, frequencies);
  return Array.from(re, (part, i) => Math.hypot(part, im[i]));
}

/** Numerator and denominator of one section, in falling powers of s (in Hz) or z. */
function section(domain, frequency, bandwidth) {
  const angle = (Math.PI * frequency) / sampleRate;
  if (domain === 's') {
    const a = bandwidth ? [1, bandwidth, frequency ** 2 + bandwidth ** 2 / 4] : [1, frequency];
    return [a.with(1, -a[1]), a];
  }
  if (bandwidth) {
    const radius = Math.exp((-Math.PI * bandwidth) / sampleRate);
    const a = [1, -2 * radius * Math.cos(2 * angle), radius ** 2];
    return [a.toReversed(), a];
  }
  const pole = (1 - Math.tan(angle)) / (1 + Math.tan(angle));
  return [
    [pole, -1],
    [1, -pole],
  ];
}

test('the textbook phaser has its analog and its digital notches', () => {
  assertClose(design.phaserNotches({ ...textbook, domain: 's' }), [96.257, 831.104], 5e-4);
  assertClose(design.phaserNotches({ ...textbook, sampleRate: 20000 }), [96.335, 828.575], 5e-4);
});

test('the response is that of the sections, multiplied out and fed back', () => {
  const [depth, feedback, frequencies] = [-0.7, 0.6, [150, 900, 7000]];
  for (const domain of ['s', 'z']) {
    for (const bandwidths of [undefined, [40, 1500, 3000]]) {
      for (const hz of [0, 100, 1000, 23000, 24000]) {
        const omega = (2 * Math.PI * hz) / sampleRate;
        const x = domain === 's' ? [0, hz] : [Math.cos(omega), Math.sin(omega)];
        const chain = frequencies
          .map((f, i) => section(domain, 2 * f, bandwidths && 2 * bandwidths[i]))
          .reduce((h, [b, a]) => times(h, over(falling(b, x), falling(a, x))), [1, 0]);
        const wet = over(chain, falling([-feedback, 1], chain));
        const options = { domain, sampleRate, frequencies, bandwidths, depth, feedback };
        const { re, im } = design.phaserResponse({ ...options, position: 1 }, [hz]);
        assertClose([re[0], im[0]], falling([depth / 1.7, 1 / 1.7], wet), 1e-10);
      }
    }
  }
});

test('notches are the minima of the level, in every mode and with either feedback', () => {
  const grid = Array.from({ length: 4000 }, (_, i) => 5 * 4000 ** (i / 4000));
  for (const mode of ['normal', 'inverted', 'vibrato']) {
    for (const feedback of [-0.8, -0.3, 0.7]) {
      const options = { sampleRate, frequencies: [100, 300, 400, 900, 2000], mode, feedback };
      const level = levels(options, grid);
      const minima = grid.filter((_, i) => level[i] < level[i - 1] && level[i] < level[i + 1]);
      assertClose(design.phaserNotches(options).map(Math.log), minima.map(Math.log), 0.002);
    }
  }
  assert.deepEqual(design.phaserNotches({ sampleRate, mode: 'vibrato' }), []);
  assert.deepEqual(design.phaserNotches({ sampleRate, depth: 0 }), []);
});

const tunings = (minLength, maxLength) =>
  fc
    .uniqueArray(fc.integer({ min: 0, max: 690 }), { minLength, maxLength })
    .map((steps) => steps.sort((a, b) => a - b).map((step) => 20 * 1.01 ** step));
const domains = fc.constantFrom({ domain: 's' }, { sampleRate }, { sampleRate, oversample: 2 });

function assertPlaced(notches, domain, order) {
  const placed = { ...design.placeNotches(notches, { ...domain, order }), ...domain };
  assertClose(design.phaserNotches(placed).map(Math.log), notches.map(Math.log), 1e-7);
  assertBelow(Math.max(...levels(placed, notches)), 1e-8);
}

test('second-order sections put notches anywhere', () => {
  const property = fc.property(tunings(1, 12), domains, (notches, domain) =>
    assertPlaced(notches, domain, 2),
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('first-order sections reach whatever notches such sections have', () => {
  const even = tunings(2, 24).map((list) => list.slice(list.length % 2));
  const property = fc.property(even, (frequencies) =>
    assertPlaced(design.phaserNotches({ frequencies, sampleRate }), { sampleRate }, 1),
  );
  fc.assert(property, { seed: 2, numRuns: 100 });
  for (const preset of ['four-stage', 'six-stage']) {
    assertPlaced(design.phaserNotches({ preset, sampleRate }), { sampleRate }, 1);
  }
});

test('given bandwidths are kept, and notches out of reach are refused', () => {
  const placed = design.placeNotches([500, 800], { sampleRate, bandwidths: [200, 100] });
  assert.deepEqual(placed.bandwidths, [200, 100]);
  assertClose(design.phaserNotches({ ...placed, sampleRate }), [500, 800], 1e-6);
  assert.throws(
    () => design.placeNotches([500, 1000], { sampleRate, order: 1 }),
    ringdownError('NO_SOLUTION', /use order 2/),
  );
  assert.throws(
    () => design.placeNotches([500, 510], { sampleRate, bandwidths: [400, 400] }),
    ringdownError('NO_SOLUTION', /bandwidths/),
  );
  assert.throws(
    () => design.placeNotches([500, 400], { sampleRate }),
    ringdownError('INVALID_ARGUMENT', /notches\[1\] must be above 500/),
  );
});

test('four first-order sections reach the published ratio of notches, and no nearer', () => {
  const [ratio] = published('phaser', 'nearer than a ratio of #');
  const place = (apart) => design.placeNotches([100, 100 * apart], { domain: 's', order: 1 });
  assert.equal(place(ratio + 0.01).frequencies.length, 4);
  assert.throws(() => place(ratio - 0.01), ringdownError('NO_SOLUTION'));
});

test('a placed notch becomes a peak at the published feedback', () => {
  const [turning] = published('phaser', 'feedback below # turns');
  const placed = { ...design.placeNotches([300, 900, 2700], { sampleRate }), sampleRate };
  const around = (feedback) => levels({ ...placed, feedback }, [900, 910]);
  assertBelow(...around(turning + 0.01));
  assertBelow(...around(turning - 0.01).reverse());
});

test('notches are spaced evenly in pitch or in Bark', () => {
  assertClose(design.spaceNotches(4, { low: 100, high: 800 }), [100, 200, 400, 800], 1e-9);
  const bark = (hz) => (26.81 * hz) / (1960 + hz) - 0.53;
  const step = (bark(8000) - bark(100)) / 4;
  assertClose(
    design.spaceNotches(5, { low: 100, high: 8000, scale: 'bark' }).map(bark),
    [0, 1, 2, 3, 4].map((k) => bark(100) + k * step),
    1e-9,
  );
});
