import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, parseModel, stringifyModel } from 'ringdown';
import { assertBelow, assertClose } from '../support/assert.js';
import { cents, errorDb, render, seeded, sumOfModes } from '../support/signals.js';
import { dsp, partialNear, RATE, stiffPartial } from './measure.js';

const design = await loadDesigner();
const random = seeded(3);
const modal = (modes) => ({ kind: 'modal', sampleRate: RATE, modes });
const mode = (frequency, t60) => ({
  frequency,
  t60,
  amplitude: 0.02 + 0.1 * random(),
  phase: 6 * random(),
});
const series = (fundamental, inharmonicity, numbers) =>
  numbers.map((n) => {
    const frequency = stiffPartial(fundamental, inharmonicity, n);
    return mode(frequency, Math.log(1000) / (3 + (frequency / 1000) ** 2));
  });
const indices = (from, count) => Array.from({ length: count }, (_, i) => from + i);

function play({ loops, rest }, frames, sampleRate = RATE) {
  const strings = dsp.createString({ sampleRate, model: loops });
  const bank = dsp.createModal({ sampleRate, model: rest });
  for (const { frequency } of loops.notes) strings.pluck({ frequency });
  bank.strike();
  const [others] = render(bank, frames);
  return render(strings, frames)[0].map((x, n) => x + others[n]);
}

/** The waveforms start alike and drift apart by the loops' tuning, so modes are compared later. */
function assertPlays(expansion, modes, rate) {
  const [output, wanted] = [play(expansion, rate * 0.6, rate), sumOfModes(modes, rate, rate * 0.6)];
  assertBelow(errorDb(output.subarray(0, rate / 100), wanted.subarray(0, rate / 100)), -30);
  for (const i of expansion.replaced.flat()) {
    const near = (x, { frequency }) => partialNear(x, frequency, 25, rate);
    const [a, b] = [output, wanted].map((x) => near(x, near(x, modes[i])));
    assertClose(cents(a.frequency, b.frequency), 0, 3);
    assertClose([a.t60 / b.t60, a.amplitude / b.amplitude], [1, 1], 0.1, `mode ${i} at ${rate} Hz`);
  }
}

test('two series become two loops, strays stay modes, and the sum plays the original', () => {
  const strays = [mode(97, 1), mode(1234, 0.3), mode(5111, 2)];
  const modes = [...series(131, 0, indices(1, 12)), ...series(457, 0, [1, 3, 5, 7, 9]), ...strays];
  const expansion = design.expandDelayLoops(modal(modes));
  assert.deepEqual(expansion.replaced, [indices(0, 12), indices(12, 5)]);
  assert.deepEqual(expansion.rest, modal(strays));
  assert.deepEqual(
    expansion.loops.notes.map((note) => Boolean(note.oddHarmonics)),
    [false, true],
  );
  assert.deepEqual(parseModel(stringifyModel(expansion.loops)), expansion.loops);
  for (const rate of [RATE, 44100]) assertPlays(expansion, modes, rate);
});

test('a stiff series with gaps is one loop, which leaves the gaps silent', () => {
  const modes = series(110, 1e-4, [2, 3, 4, 6, 7, 8, 9]);
  const expansion = design.expandDelayLoops(modal(modes));
  assert.deepEqual(expansion.replaced, [indices(0, 7)]);
  assertClose(expansion.loops.notes[0].inharmonicity, 1e-4, 1e-6);
  assertPlays(expansion, modes, RATE);
  const output = play(expansion, RATE / 2).subarray(RATE / 10);
  assertBelow(partialNear(output, stiffPartial(110, 1e-4, 5), 110).amplitude, 1e-5);
});

test('a mode that is out of tune, or decays otherwise, stays unless the tolerance allows it', () => {
  const modes = series(200, 0, indices(1, 10));
  modes[3].frequency *= 2 ** (6 / 1200);
  modes[6].t60 /= 2;
  assert.deepEqual(design.expandDelayLoops(modal(modes)).rest.modes, [modes[3], modes[6]]);
  assert.deepEqual(
    design.expandDelayLoops(modal(modes), { cents: 10, t60Error: 2 }).rest.modes,
    [],
  );
});

test('a model with no series comes back whole', () => {
  const bar = [1, 2.756, 5.404, 8.933, 13.34].map((ratio) => mode(300 * ratio, 1));
  const lossless = indices(1, 6).map((n) => mode(100 * n, Infinity));
  for (const model of [modal(bar), modal(lossless), modal([])]) {
    assert.deepEqual(design.expandDelayLoops(model), { loops: null, rest: model, replaced: [] });
  }
});
