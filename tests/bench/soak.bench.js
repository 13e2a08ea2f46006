// Whether cost grows with running time, or while a tail decays towards the denormals.
import { loadRenderer } from 'ringdown';
import { cases } from '../contract/cases.js';
import { randomPlayer } from '../endurance/play-at-random.js';
import { noise } from '../support/signals.js';
import { fastestMs, printTable, RATE } from './measure.js';

const dsp = await loadRenderer();

function tailCosts({ name, options, channels, hearsInput, note }) {
  const processor = dsp[`create${name}`]({ sampleRate: RATE, ...options });
  const outputs = Array.from({ length: channels }, () => new Float32Array(RATE / 10));
  const burst = hearsInput ? [noise(RATE / 10)] : [];
  const best = Array(300).fill(Infinity);
  for (let run = 0; run < 10; run++) {
    note?.(processor);
    best.forEach((ms, i) => {
      best[i] = Math.min(
        ms,
        fastestMs(() => processor.process(i === 0 ? burst : [], outputs), 1),
      );
    });
  }
  return best.map((ms) => (ms * 1e6) / (RATE / 10));
}

printTable(
  cases.map((subject) => {
    const play = randomPlayer(dsp, subject, 1);
    const quarters = [0, 1, 2, 3].map(() => (fastestMs(() => play(900), 1) * 1e6) / (900 * RATE));
    const [sounding, ...tail] = tailCosts(subject);
    return {
      Processor: subject.name,
      'First quarter hour, ns a sample': quarters[0],
      Last: quarters[3],
      Sounding: sounding,
      'Worst in the tail': Math.max(...tail),
      'After 30 s': tail.at(-1),
    };
  }),
);
