import { loadAsyncDesigner, loadDesigner } from 'ringdown';

const sampleRate = 48000;
const tone = Float32Array.from(
  { length: sampleRate / 2 },
  (_, n) => 1000 ** (-n / sampleRate) * Math.cos((2 * Math.PI * 440 * n) / sampleRate),
);

/** Fits a synthetic tone on this thread and in a worker, and has `play(model, frames)` render it. */
export async function fitAndPlay(play) {
  const options = { sampleRate, maxModes: 1 };
  const here = (await loadDesigner()).fitModes(tone, options);
  const worker = await loadAsyncDesigner();
  const there = await worker.fitModes(tone, options);
  worker.dispose();
  const output = await play(here.model, tone.length);
  const sum = (term) => tone.reduce((total, x, n) => total + term(x, output[n]) ** 2, 0);
  return {
    frequencies: [here, there].map(({ model }) => model.modes[0].frequency),
    errorDb: 10 * Math.log10(sum((x, y) => x - y) / sum((x) => x)),
  };
}
