import { loadRenderer } from 'ringdown';
import { fitAndPlay } from './fit-and-play.js';

const report = await fitAndPlay(async (model, frames) => {
  const bank = (await loadRenderer()).createModal({ sampleRate: model.sampleRate, model });
  const output = new Float32Array(frames);
  bank.strike();
  bank.process([], [output]);
  return output;
});
console.log(JSON.stringify(report));
