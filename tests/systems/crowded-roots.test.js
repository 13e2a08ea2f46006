// A verdict on a digital polynomial is right, or is refused because its coefficients cannot tell.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertAbove, assertClose, ringdownError } from '../support/assert.js';
import { render } from '../support/signals.js';
import { butterworth, design, digital, multiplied, RATE, range, spreadSystem } from './support.js';

const CANNOT_TELL = /cannot tell .* zpk or sos/;

/** The Schur-Cohn test, in exact integers, on the coefficients as they are stored. */
function isExactlyStable(coefficients) {
  let row = Array.from(coefficients, (x) => BigInt(x * 2 ** 200));
  const leads = [];
  while (row.length > 1) {
    const [first, last] = [row[0], row.at(-1)];
    if (first * first <= last * last) return false;
    // This common factor would double the length of the numbers at each step.
    const factor = leads.length > 1 ? leads.at(-1) : 1n;
    leads.push(first);
    row = row.slice(0, -1).map((x, i) => (first * x - last * row.at(-1 - i)) / factor);
  }
  return true;
}

/** Undefined if it is refused. */
function answerOf(ask) {
  try {
    return ask();
  } catch (error) {
    assert.equal(error.code, 'NO_SOLUTION');
    assert.match(error.message, CANNOT_TELL);
  }
}

const lowpass = (order, frequency) =>
  design.convert(design.discretize(butterworth(order, frequency), { sampleRate: RATE }), 'tf');
const comb = (length, gain = 1) => [1, ...range(length - 1, () => 0), -gain];
const oscillator = (frequency) => [1, -2 * Math.cos((2 * Math.PI * frequency) / RATE), 1];
const power = (factor, count) => multiplied(...range(count, () => factor));

const COUNT = 300;
for (const [decades, leastShare] of [
  [6, 0.5],
  [3, 0.8],
  [1, 0.98],
]) {
  test(`stability over a span of 1e${decades} is that of the source and of the stored coefficients`, () => {
    let answered = 0;
    for (let seed = 0; seed < COUNT; seed++) {
      const { system, verdict } = spreadSystem(seed, RATE, 0, decades);
      const tf = design.convert(system, 'tf');
      const states = design.convert(tf, 'ss', { form: seed % 2 ? 'controller' : 'observer' });
      for (const form of [tf, states]) {
        const answer = answerOf(() => design.stability(form));
        if (!answer) continue;
        answered++;
        assert.equal(answer, verdict, `${form.kind} ${seed}`);
        // Rounding leaves a lossless pole on either side.
        if (answer !== 'marginal')
          assert.equal(isExactlyStable(tf.a), answer === 'stable', `${seed}`);
      }
    }
    assertAbove(answered / (2 * COUNT), leastShare, 'the share that is answered');
  });

  test(`what cancels among roots that span 1e${decades} is what did in the source`, () => {
    let answered = 0;
    for (let seed = 0; seed < COUNT; seed++) {
      const { system, order, verdict } = spreadSystem(seed, RATE, seed % 2, decades);
      const tf = design.convert(system, 'tf');
      assert.equal(design.controllability(tf).rank, system.poles.length, `${seed}`);
      assert.equal(answerOf(() => design.observability(tf).rank) ?? order, order, `${seed}`);
      const minimal = answerOf(() => design.minimalRealization(tf));
      if (!minimal) continue;
      answered++;
      assert.equal(minimal.A.length, order, `${seed}`);
      assert.equal(answerOf(() => design.stability(minimal)) ?? verdict, verdict, `${seed}`);
    }
    assertAbove(answered / COUNT, 0.9 * leastShare, 'the share that is answered');
  });
}

test('ordinary filters, integrators, oscillators and combs get their verdict', () => {
  const cases = {
    stable: [lowpass(4, 20).a, lowpass(6, 100).a, lowpass(12, 1000).a, comb(100, 0.999999)],
    marginal: [
      ...[1, 2, 7, 100].flatMap((length) => [comb(length), comb(length, -1)]),
      ...[0.01, 20, 1000, 23999].map(oscillator),
      multiplied(oscillator(100), oscillator(50)),
      multiplied(oscillator(20), comb(1)),
      multiplied(lowpass(5, 1000).a, comb(1)),
      multiplied(comb(1), comb(1, 0.75), comb(1, 0.5)),
    ],
    unstable: [
      ...[2, 5].flatMap((count) => [power(comb(1), count), power(comb(16), count)]),
      power(oscillator(20), 2),
      comb(100, 1.000001),
      // One pole that surely grows decides, whatever the others do.
      multiplied(lowpass(8, 100).a, comb(1, 1.5)),
    ],
  };
  for (const [verdict, denominators] of Object.entries(cases)) {
    denominators.forEach((a, i) => {
      assert.equal(design.stability(digital([1], a)), verdict, `${verdict} ${i}`);
    });
  }
});

test('the integrators of a running sum cancel, at any length', () => {
  for (const [length, count] of [...range(70, (i) => [i + 2, 1]), [8, 2], [8, 4]]) {
    const sum = digital(power(comb(length), count), power(comb(1), count));
    const minimal = design.minimalRealization(sum);
    assert.deepEqual(
      [minimal.A.length, design.stability(minimal)],
      [count * (length - 1), 'stable'],
      `${length}`,
    );
  }
});

test('the filter plays vague poles that are found inside the circle, and refuses the rest', async () => {
  const dsp = await loadRenderer();
  const play = (system) => {
    const filter = dsp.createFilter({ sampleRate: RATE, system });
    return render(filter, RATE, { inputs: [new Float32Array(RATE).fill(1)] })[0];
  };
  const vague = lowpass(6, 40);
  for (const system of [vague, lowpass(8, 100)])
    assert.throws(() => design.stability(system), ringdownError('NO_SOLUTION', CANNOT_TELL));
  const step = play(vague);
  assertClose(step.at(-1) / step[RATE / 2], 1, 0.01, 'the step response settles');
  assert.throws(() => play(lowpass(12, 100)), ringdownError('UNSTABLE', CANNOT_TELL));
});
