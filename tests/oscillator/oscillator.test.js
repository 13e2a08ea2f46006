import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertClose, ringdownError } from '../support/assert.js';
import { noise, render } from '../support/signals.js';

const dsp = await loadRenderer();
const sampleRate = 48000;

/** Compares with the cosine and the sine of the summed frequency. */
function assertFollows([cosine, sine], frequencyAt, { phase = 0, amplitude = 1 } = {}) {
  let angle = phase;
  for (let n = 0; n < cosine.length; n++) {
    const expected = [amplitude * Math.cos(angle), amplitude * Math.sin(angle)];
    assertClose([cosine[n], sine[n]], expected, 2e-7, `frame ${n}`);
    angle += (2 * Math.PI * frequencyAt(n)) / sampleRate;
  }
}

test('it plays a cosine and a sine at any frequency', () => {
  for (const frequency of [0, 0.0625, 440, -440, 12000, 23990]) {
    const options = { phase: 1, amplitude: 0.5 };
    const oscillator = dsp.createOscillator({ sampleRate, frequency, ...options });
    assertFollows(render(oscillator, 10000, { channels: 2 }), () => frequency, options);
  }
});

test('level and phase carry on through a new frequency at every sample, 0 included', () => {
  const frequency = noise(50000).map((x, n) => (n % 7 === 0 ? 0 : 23000 * x ** 5));
  const oscillator = dsp.createOscillator({ sampleRate });
  const outputs = render(oscillator, 50000, { channels: 2, curves: { frequency } });
  assertFollows(outputs, (n) => frequency[n]);
});

test('one channel is the cosine', () => {
  const [cosine] = render(dsp.createOscillator({ sampleRate, frequency: 12000, channels: 1 }), 4);
  assertClose(cosine, [1, 0, -1, 0], 1e-7);
});

test('a frequency past half the rate is refused at first, and held there later', () => {
  assert.throws(
    () => dsp.createOscillator({ sampleRate, frequency: 30000 }),
    ringdownError('INVALID_ARGUMENT', /frequency.*below 24000/),
  );
  const oscillator = dsp.createOscillator({ sampleRate });
  oscillator.frequency.value = 30000;
  assertFollows(render(oscillator, 5000, { channels: 2 }), () => 0.9999 * 24000);
});
