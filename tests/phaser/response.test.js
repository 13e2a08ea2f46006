import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadDesigner, loadRenderer } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { assertFloor, assertFloorDb, published } from '../support/manual.js';
import {
  errorDb,
  impulse,
  magnitudeDb,
  noise,
  render,
  sine,
  spectrumAt,
} from '../support/signals.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const sampleRate = 48000;

function impulseResponse(options, length) {
  const phaser = dsp.createPhaser({ ...options, sweep: 0 });
  const [output] = render(phaser, length, { inputs: [impulse(length)] });
  phaser.dispose();
  return { output, latency: phaser.latency };
}

/** The largest distance between the measured and the predicted response. */
function mismatch(options, length = 16384) {
  const { output, latency } = impulseResponse(options, length);
  const grid = Array.from({ length: 24 }, (_, i) => 0.42 * options.sampleRate * 0.75 ** i);
  const predicted = design.phaserResponse(options, grid);
  const distances = grid.map((frequency, i) => {
    const { re, im } = spectrumAt(output, frequency, options.sampleRate);
    const turn = 2 * Math.PI * frequency * latency;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return Math.hypot(re * cos - im * sin - predicted.re[i], re * sin + im * cos - predicted.im[i]);
  });
  return Math.max(...distances);
}

test('the textbook phaser plays its notches and its predicted response', (t) => {
  const options = { sampleRate: 20000, frequencies: [100, 200, 400, 800] };
  const { output } = impulseResponse(options, 8192);
  const depths = published('phaser', 'rendered at 20 kHz | # and # dB');
  for (const [i, notch] of [96.335, 828.575].entries()) {
    const depth = magnitudeDb(spectrumAt(output, notch, 20000));
    t.diagnostic(`${notch} Hz: ${depth.toFixed(1)} dB`);
    assertFloorDb(depth, depths[i], `the notch at ${notch} Hz`);
  }
  t.diagnostic(`mismatch ${mismatch(options)}`);
  const [figure] = published('phaser', 'less the predicted one | #');
  assertFloor(mismatch(options), figure);
});

test('any phaser at rest plays its predicted response', () => {
  const sections = (minLength, maxLength) =>
    fc.array(fc.integer({ min: 300, max: 23900 }), { minLength, maxLength });
  const share = (most) => fc.integer({ min: -most, max: most }).map((n) => n / 100);
  const phasers = fc.record({
    voicing: fc.oneof(
      fc.record({ frequencies: sections(2, 24) }),
      fc.record({ order: fc.constant(2), frequencies: sections(1, 12) }),
    ),
    depth: share(100),
    feedback: share(70),
    position: fc.integer({ min: 0, max: 1 }),
    mode: fc.constantFrom('normal', 'inverted', 'vibrato'),
  });
  const property = fc.property(phasers, ({ voicing, ...rest }) =>
    assertBelow(mismatch({ sampleRate, ...voicing, ...rest }), 1e-3),
  );
  fc.assert(property, { seed: 3, numRuns: 40, endOnFailure: true });
});

test('each preset plays its voicing, and options take precedence', () => {
  for (const [preset, notches] of Object.entries({
    'four-stage': 2,
    staggered: 2,
    'six-stage': 3,
  })) {
    assert.equal(design.phaserNotches({ preset, sampleRate }).length, notches);
    assertBelow(mismatch({ preset, sampleRate }), 1e-4, preset);
  }
  assert.equal(dsp.createPhaser({ sampleRate, preset: 'six-stage' }).feedback.value, 0.6);
  assertBelow(mismatch({ preset: 'six-stage', feedback: -0.2, sampleRate }), 1e-4);
});

test('oversampling delays by the reported latency, and nears the analog notches', () => {
  const high = { sampleRate, frequencies: [5000, 5000, 5000, 5000], feedback: 0.2 };
  const analog = design.phaserNotches({ ...high, domain: 's' })[1];
  const miss = (oversample) => Math.abs(design.phaserNotches({ ...high, oversample })[1] - analog);
  for (const oversample of [2, 4]) {
    assertBelow(mismatch({ ...high, oversample }), 3e-4);
    assertBelow(miss(oversample), (1.3 * miss(1)) / oversample ** 2);
    const dry = dsp.createPhaser({ sampleRate, oversample, depth: 0 });
    const input = sine(4000, 9001, sampleRate);
    const delay = dry.latency * sampleRate;
    const [output] = render(dry, 4000, { inputs: [input] });
    assertBelow(errorDb(output.subarray(200 + delay), input.subarray(200, -delay)), -85);
  }
  assert.equal(dsp.createPhaser({ sampleRate }).latency, 0);
});

test('the oversampler has the published latency, and is flat as far as published', () => {
  const [share] = published('phaser', 'pass up to # of the rate');
  const [frames] = published('phaser', 'or # frames when oversampled');
  for (const oversample of [2, 4]) {
    const { output, latency } = impulseResponse({ sampleRate, oversample, depth: 0 }, 400);
    assertClose(latency * sampleRate, frames, 1e-9);
    assertClose(magnitudeDb(spectrumAt(output, share * sampleRate, sampleRate)), 0, 0.01);
  }
});

test('the sweep stops at the published share of the rate', () => {
  const [share] = published('phaser', 'Both stop at # of the rate');
  const played = (frequency, position) =>
    impulseResponse({ sampleRate, frequencies: [frequency, frequency], position }, 2000).output;
  assertBelow(errorDb(played(5000, 5), played(share * sampleRate, 0)), -60);
});

test('channels are independent, and every second one leads by the stereo phase', () => {
  const inputs = [noise(6000, 1), noise(6000, 2), noise(6000, 3)];
  for (const shape of ['sine', 'triangle']) {
    const options = { sampleRate, shape, rate: 5, feedback: 0.5 };
    const together = dsp.createPhaser({ ...options, stereoPhase: 2 });
    render(together, 6000, { inputs, channels: 3 }).forEach((output, channel) => {
      const alone = dsp.createPhaser(options);
      alone.setPhase({ phase: channel === 1 ? 2 : 0 });
      assertBelow(errorDb(output, render(alone, 6000, { inputs: [inputs[channel]] })[0]), -100);
    });
  }
});

test('a tail ends in exact silence, and the sweep keeps time through it', () => {
  const burst = noise(2000);
  const input = new Float32Array(2 * sampleRate + 2000);
  input.set(burst);
  input.set(burst, 2 * sampleRate);
  const [output] = render(dsp.createPhaser({ sampleRate, rate: 1 }), input.length, {
    inputs: [input],
  });
  assert.ok(output.subarray(sampleRate / 2, 2 * sampleRate).every((x) => x === 0));
  assertClose(output.subarray(2 * sampleRate), output.subarray(0, 2000), 1e-5);
});

test('sections that cannot be played are refused by name', () => {
  const refuses = (options, code, message) =>
    assert.throws(() => dsp.createPhaser({ sampleRate, ...options }), ringdownError(code, message));
  refuses({ frequencies: [100] }, 'INVALID_ARGUMENT', /frequencies.length must be from 2 to 24/);
  refuses({ order: 2, frequencies: Array(13).fill(99) }, 'LIMIT_EXCEEDED', /from 1 to 12/);
  refuses({ frequencies: [100, 24000] }, 'INVALID_ARGUMENT', /frequencies\[1\].*below 24000/);
  refuses({ order: 1, bandwidths: [9, 9, 9, 9] }, 'INVALID_ARGUMENT', /bandwidths/);
  refuses({ frequencies: [100, 200], bandwidths: [9] }, 'INVALID_ARGUMENT', /bandwidths.length/);
  refuses({ feedback: 1 }, 'INVALID_ARGUMENT', /feedback/);
});
