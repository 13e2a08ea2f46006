import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner, loadRenderer } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { assertFloorDb, published } from '../support/manual.js';
import {
  energy,
  errorDb,
  magnitudeDb,
  peak,
  render,
  roughness,
  spectrumAt,
} from '../support/signals.js';
import { cascade, RATE, RINGING, seriesBody, syntheticBody, table } from './support.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const factor = (options) => design.factorBody(syntheticBody(), { sampleRate: RATE, ...options });
const resonators = RINGING.map(({ frequency, t60 }) => ({ frequency, t60, isolation: 0.98 }));
const series = seriesBody(resonators);

function plucked(body, { sampleRate = RATE, t60 = 0.3, ...options } = {}) {
  const string = dsp.createString({ sampleRate, body, t60, position: 0.2, ...options });
  string.pluck({ frequency: 110 });
  return string;
}

function note(body, frames, options = {}) {
  const string = plucked(body, options);
  const outputs = render(string, frames, { channels: options.channels });
  string.dispose();
  return outputs;
}

function convolve(signal, response) {
  return Float64Array.from(signal, (_, n) => {
    let sum = 0;
    for (let i = 0; i <= n; i++) sum += response[i] * signal[n - i];
    return sum;
  });
}

for (const [name, options] of Object.entries({
  'the full table': { maxModes: 0 },
  'a series body': {},
  'a parallel body': { method: 'subtract' },
  'the noise model': { excitation: 'noise' },
})) {
  test(`commuted and uncommuted orders agree for ${name}`, () => {
    const { model } = factor(options);
    const [figure] = published('bodies', 'in double precision | below # dB');
    const uncommuted = convolve(note(null, 6000)[0], design.bodyResponse(model, 6000));
    assertBelow(errorDb(note(model, 6000)[0], uncommuted), figure);
  });
}

test('a factored body sounds as the recording does after the string', () => {
  const { model, gain } = factor({ minimumPhase: false, floorDb: -90 });
  const response = syntheticBody().map((x) => x * gain);
  assertBelow(errorDb(note(model, 6000)[0], convolve(note(null, 6000)[0], response)), -80);
});

test('a normalized body leaves a string about as loud as it was', () => {
  const level = (body) => 20 * Math.log10(peak(note(body, 6000)[0]));
  assertClose(level(factor().model) - level(null), -4, 12);
});

test('a narrow 100 Hz resonator is accurate in float32, even at 192 kHz', () => {
  const options = { sampleRate: 192000, t60: 0.05 };
  const radius = 1000 ** (-1 / (5 * 192000));
  const [a1, a2] = [-2 * radius * Math.cos((2 * Math.PI * 100) / 192000), radius ** 2];
  const r = 0.99;
  const expected = cascade([[1, r * a1, r * r * a2, 1, a1, a2]], note(null, 192000, options)[0]);
  const body = seriesBody([{ frequency: 100, t60: 5, isolation: r }], { sampleRate: 192000 });
  const [figure] = published('bodies', 'at 192 kHz, against double precision | # dB');
  assertFloorDb(errorDb(note(body, 192000, options)[0], expected), figure);
});

test('a body has the same frequency response at any rate', () => {
  const sharp = seriesBody([{ ...resonators[0], isolation: 0.9 }], { excitation: table([1, 0.5]) });
  for (const body of [sharp, factor().model, factor({ method: 'subtract' }).model]) {
    const response = design.bodyResponse(body, 2 * RATE);
    for (const sampleRate of [11025, 44100]) {
      const [wet, dry] = [body, null].map((b) => note(b, 2 * sampleRate, { sampleRate })[0]);
      for (const frequency of [101, 207, 330, 990]) {
        const level = (samples, rate) => magnitudeDb(spectrumAt(samples, frequency, rate));
        const gain = level(wet, sampleRate) - level(dry, sampleRate);
        assertClose(gain, level(response, RATE), 0.3, `${frequency} Hz at ${sampleRate} Hz`);
      }
    }
  }
});

test('each output has its own gains, in either form', () => {
  for (const plain of [series, design.parallelBody(series)]) {
    const body = {
      ...plain,
      resonators: plain.resonators.map((mode, i) => ({ ...mode, gains: [1, i && 1, -0.5 * i] })),
      directGains: [1, 1, 0.25],
    };
    const [dry] = note(null, 3000);
    const outputs = note(body, 3000, { channels: 3 });
    outputs.forEach((output, channel) => {
      const expected = convolve(dry, design.bodyResponse(body, 3000, { channel }));
      assertBelow(errorDb(output, expected), -100, `${plain.form} output ${channel}`);
    });
    const withoutFirst = { ...plain, resonators: plain.resonators.slice(1) };
    assertBelow(errorDb(outputs[0], note(plain, 3000)[0]), -100);
    assertBelow(errorDb(outputs[1], note(withoutFirst, 3000)[0]), -100);
  }
});

test('bodyTuning and bodyDecay move every resonator', () => {
  const parallel = design.parallelBody(series);
  const moved = parallel.resonators.map((mode) => ({
    ...mode,
    frequency: 2 * mode.frequency,
    t60: mode.t60 / 4,
  }));
  const [live] = note(parallel, 4000, { bodyTuning: 12, bodyDecay: 0.25 });
  assertBelow(errorDb(live, note({ ...parallel, resonators: moved }, 4000)[0]), -100);
});

test('a resonator tuned past the Nyquist frequency falls silent', () => {
  const high = seriesBody([{ frequency: 5000, t60: 1, isolation: 0.9 }]);
  assertBelow(errorDb(note(high, 2000, { bodyTuning: 12 })[0], note(null, 2000)[0]), -100);
});

// A dull string, against which any click stands out.
const model = { kind: 'string', notes: [{ frequency: 110, t60: 3, damping: 1000, tone: 100 }] };
const other = seriesBody([{ frequency: 118, t60: 0.3, isolation: 0.99 }], { direct: -1 });

for (const [name, change] of Object.entries({
  'a jump of bodyTuning': (string) => Object.assign(string.bodyTuning, { value: 3 }),
  'a jump of bodyDecay': (string) => Object.assign(string.bodyDecay, { value: 0.05 }),
  'another body': (string) => string.setBody(other),
  'no body': (string) => string.setBody(null),
  'a new body every 50 frames': (string, step) => string.setBody(step % 2 ? series : other),
})) {
  test(`${name} changes the sound without a click`, () => {
    const options = { sampleRate: 48000, model, t60: 3 };
    const steady = note(series, 19600, options)[0].slice(9598);
    const string = plucked(series, options);
    const changed = [...render(string, 9600)[0].slice(-2)];
    for (let step = 0; step < 200; step++) {
      change(string, step);
      changed.push(...render(string, 50)[0]);
    }
    string.dispose();
    assertAbove(errorDb(changed, steady), -10);
    assertBelow(roughness(changed), 0.01 * peak(steady));
  });
}

test('once the crossfade is over, only the new body is heard', () => {
  const string = plucked(series, { t60: 3 });
  render(string, 1000);
  string.setBody(other);
  const late = render(string, 19000)[0].slice(-4000);
  assertBelow(errorDb(late, note(other, 20000, { t60: 3 })[0].slice(-4000)), -80);
});

test('a body rings on after the string, and then reaches exact silence', () => {
  const [output] = note(series, 6 * RATE, { t60: 0.01 });
  assertAbove(energy(output.slice(0.4 * RATE)), 1e-6);
  assert.equal(energy(output.slice(5 * RATE)), 0);
});

test('a cascade that overflows float32 gives finite output', () => {
  const wild = seriesBody(new Array(64).fill({ frequency: 100, t60: 100, isolation: 0 }));
  assert.ok(note(wild, 4000)[0].every(Number.isFinite));
});
