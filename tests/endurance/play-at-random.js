import { CONTROLS } from '../../worklet/controls/index.js';
import { noise, seeded } from '../support/signals.js';

const RATE = 48000;
const hiss = noise(RATE).map((x) => x / 10);

/**
 * Gives a function that plays a processor for some seconds more, with random notes, jumps of every
 * control over its whole range, calls of every method, and input that comes and goes.
 * It returns the peak of the output.
 */
export function randomPlayer(dsp, subject, seed) {
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const processor = dsp[`create${subject.name}`]({ sampleRate: RATE, ...subject.options });
  const controls = Object.entries(CONTROLS[subject.name.toLowerCase()]);
  const methods = Object.entries(subject.calls ?? {});
  const buffers = Array.from({ length: subject.channels }, () => new Float32Array(RATE));

  function act() {
    if (random() < 0.5) subject.note?.(processor, processor.currentTime + random() / 10);
    if (controls.length > 0 && random() < 0.5) {
      const [name, { minValue, maxValue, defaultValue }] = pick(controls);
      const anywhere = minValue + random() * (maxValue - minValue);
      processor[name].value = pick([
        minValue,
        maxValue,
        defaultValue,
        defaultValue,
        anywhere,
        anywhere,
      ]);
    }
    if (methods.length > 0 && random() < 0.3) {
      const [method, args] = pick(methods);
      processor[method](...(typeof args === 'function' ? args(pick) : args));
    }
  }

  return (seconds) => {
    let peak = 0;
    for (const end = processor.currentTime + seconds; processor.currentTime < end; ) {
      act();
      const frames = Math.ceil(RATE * random() ** 3);
      const outputs = buffers.map((buffer) => buffer.subarray(0, frames));
      const hears = subject.hasInput !== false && random() < 0.5;
      processor.process(hears ? [hiss.subarray(0, frames)] : [], outputs);
      for (const output of outputs) {
        for (let n = 0; n < frames; n++) peak = Math.max(peak, Math.abs(output[n]));
      }
    }
    return peak;
  };
}
