import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, loadRenderer } from 'ringdown';
import { assertAbove, assertBelow } from '../support/assert.js';
import { assertAbout, assertFloorDb, published } from '../support/manual.js';
import {
  errorDb,
  framesToSettle,
  noise,
  peak,
  render,
  roughness,
  sine,
} from '../support/signals.js';
import {
  bandpass,
  butterworth,
  cascade,
  digital,
  fir,
  sampleRate,
  throughCascade,
} from './systems.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);

/** Plays `inputs` in slices of `size`, and swaps wherever `systemAt(frame)` gives a system. */
function playSwapping(inputs, size, systemAt) {
  const filter = dsp.createFilter({ sampleRate, system: systemAt(0) });
  const outputs = inputs.map(({ length }) => new Float32Array(length));
  for (let start = 0; start < inputs[0].length; start += size) {
    const next = start > 0 && systemAt(start);
    if (next) filter.setSystem(next);
    const part = (samples) => samples.subarray(start, start + size);
    filter.process(inputs.map(part), outputs.map(part));
  }
  filter.dispose();
  return outputs;
}

const steady = (system, inputs) => playSwapping(inputs, Infinity, () => system);
const reverb = (length, seed) =>
  fir(noise(length, seed).map((x, n) => 0.02 * x * 1000 ** (-n / length)));
const FORMS = [
  butterworth(12, 150),
  reverb(20000, 1),
  design.convert(butterworth(4, 300), 'ss'),
  cascade(bandpass(100, 30)),
  design.convert(butterworth(6, 90), 'parallel'),
  fir([0, 0, -1]),
];

test('a swap between any two forms makes no click', () => {
  const tone = sine(12 * 9000, 100, sampleRate);
  const [output] = playSwapping([tone], 9000, (frame) => FORMS[Math.max(frame / 9000 - 3, 0) % 6]);
  assertBelow(roughness(output.subarray(27000)), 3 * roughness(tone) * peak(output));
});

test('once it has caught up, the new system sounds as if it had always played', () => {
  const [seconds] = published('filter-processor', 'up to about # s for costly');
  const inputs = [noise(110000, 1), noise(110000, 2)];
  for (const system of FORMS) {
    const outputs = playSwapping(inputs, 100000, (frame) => (frame ? system : fir([1])));
    const late = (samples) => samples.subarray(100000 + seconds * sampleRate);
    steady(system, inputs).forEach((expected, i) => {
      assertBelow(errorDb(late(outputs[i]), late(expected)), -90, system.kind);
    });
  }
});

test('swapping for the same system on every pointer move changes nothing', (t) => {
  const [figure] = published('filter-processor', '60 times a second | # dB');
  const input = noise(2 * sampleRate);
  for (const system of [cascade(bandpass(100, 100)), butterworth(12, 40)]) {
    const error = errorDb(
      playSwapping([input], 800, () => system)[0],
      throughCascade(system, input),
    );
    t.diagnostic(`${error.toFixed(0)} dB`);
    assertFloorDb(error, figure);
  }
});

test('a new system fades in over the published time', () => {
  const ones = new Float32Array(8192).fill(1);
  const [output] = playSwapping([ones], 4096, (frame) => fir([frame ? 2 : 1]));
  const [ms] = published('filter-processor', 'fades in over # ms');
  assertAbout((1000 * framesToSettle(output.subarray(4096))) / sampleRate, ms);
});

test('a new system hears the published stretch of recent input', () => {
  const [kept] = published('filter-processor', 'The recent input is # samples');
  const ones = new Float32Array(2 * kept).fill(1);
  const counter = cascade([1, 0, 0, 1, -1, 0]);
  const [output] = playSwapping([ones], 1.5 * kept, (frame) => (frame ? counter : fir([1])));
  assertAbout(output.at(-1) - 0.5 * kept, kept);
});

test('a dragged resonance follows the pointer, and keeps its level', () => {
  const tone = sine(2 * sampleRate, 200, sampleRate);
  const at = (frame) => cascade(bandpass(200 * 2 ** Math.min((frame - 60000) / 60000, 0), 200));
  const [output] = playSwapping([tone], 250, at);
  assertBelow(roughness(output.subarray(20000)), 2 * roughness(tone));
  assertBelow(peak(output), 1.01);
  assertAbove(peak(output.subarray(66000, 67000)), 0.97);
});

test('a system that rings past the kept input still comes in without a click', () => {
  const tone = sine(7 * sampleRate, 97, sampleRate).map((x, n) => x * Math.min(n / 5000, 1));
  const system = cascade([1, 0, 0, 1, -2 * Math.cos(1), 1]);
  const [output] = playSwapping([tone], 6 * sampleRate, (frame) => (frame ? system : fir([1])));
  assertBelow(roughness(output.subarray(6000)), 2 * roughness(tone));
});

test('a swap in silence is at once, and a refused one changes nothing', () => {
  const filter = dsp.createFilter({ sampleRate, system: fir([1]) });
  filter.setSystem(fir([2]));
  assert.deepEqual([...render(filter, 2, { inputs: [[1, 2]] })[0]], [2, 4]);
  assert.throws(() => filter.setSystem(cascade([1, 0, 0, 1, -2, 0])));
  assert.equal(render(filter, 9000, { inputs: [Array(9000).fill(1)] })[0].at(-1), 2);
});

test('a system of several ports is swapped too', () => {
  const mixer = (D) => digital('ss', { A: [], B: [], C: [[], []], D });
  const inputs = [noise(8000, 1), noise(8000, 2)];
  const systems = [
    mixer([
      [1, 0],
      [0, 1],
    ]),
    mixer([
      [0, 1],
      [1, 0],
    ]),
  ];
  const [left, right] = playSwapping(inputs, 4000, (frame) => systems[frame / 4000]);
  assert.deepEqual(
    [left[3999], left[7999], right[7999]],
    [inputs[0][3999], inputs[1][7999], inputs[0][7999]],
  );
});

test('channels may come and go, in the middle of a swap too', () => {
  const input = noise(40000);
  const filter = dsp.createFilter({ sampleRate, system: FORMS[0] });
  let outputs;
  for (let start = 0; start < 40000; start += 500) {
    const channels = start < 10000 ? 1 + ((start / 500) % 5) : 3;
    if (start < 10000) filter.setSystem(start % 1000 ? reverb(5000, 2) : FORMS[1]);
    outputs = render(filter, 500, { inputs: [input.subarray(start, start + 500)], channels });
    assertBelow(peak(outputs[0]), 10);
  }
  const expected = steady(reverb(5000, 2), [input])[0].subarray(-500);
  for (const output of outputs) assertBelow(errorDb(output, expected), -120);
});

test('the audio does not depend on how time is sliced', () => {
  const input = noise(72000).fill(0, 14000, 50001);
  const systemAt = (frame) => frame % 6000 === 0 && FORMS[(frame / 6000 + 1) % 6];
  const [first, ...others] = [6000, 125, 3].map((size) => playSwapping([input], size, systemAt)[0]);
  for (const output of others) assert.equal(errorDb(output, first), -Infinity);
});
