import { loadDesigner, loadRenderer } from 'ringdown';
import { bandpass, butterworth, cascade, digital, fir } from '../filter-processor/systems.js';
import { noise } from '../support/signals.js';
import { BLOCK, fastestMs, printTable, RATE, race } from './measure.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const resonances = (length) =>
  digital('parallel', {
    sections: Array.from({ length }, (_, i) => bandpass(50 + 37 * i, 100)),
    direct: [],
  });

const systems = {
  'one resonance, Q = 1000': cascade(bandpass(100, 1000)),
  '12th-order cascade': butterworth(12, 40),
  'bank of 256 sections': resonances(256),
  'state space, 400 states': design.convert(resonances(200), 'ss'),
  'FIR, 128 taps': fir(noise(128)),
  'FIR, 4096 taps': fir(noise(4096)),
  'FIR, 5 s': fir(noise(5 * RATE)),
  'FIR, 2^20 taps': fir(noise(2 ** 20)),
};

/** The worst of `count` blocks, each at its best over several runs, so as to leave out the system's noise. */
function worstMicroseconds(block, count, before) {
  const best = Array(count).fill(Infinity);
  for (let run = 0; run < 5; run++) {
    before();
    for (let i = 0; i < count; i++) best[i] = Math.min(best[i], fastestMs(block, 1));
  }
  return 1000 * Math.max(...best);
}

printTable(
  Object.entries(systems).map(([name, system]) => {
    const filter = dsp.createFilter({ sampleRate: RATE, system });
    const [inputs, outputs] = [[noise(BLOCK)], [new Float32Array(BLOCK)]];
    const block = () => filter.process(inputs, outputs);
    const settle = () => {
      for (let i = 0; i < 8192; i++) block();
    };
    settle();
    let swapMs = Infinity;
    const swap = () => {
      swapMs = Math.min(
        swapMs,
        fastestMs(() => filter.setSystem(system), 1),
      );
    };
    const row = {
      system: name,
      'ns a sample': race([{ block, output: outputs[0] }], { blocks: 160, rounds: 20 })[0],
      'worst block, us': worstMicroseconds(block, 160, () => {}),
      'worst block of a swap, us': worstMicroseconds(block, 160, swap),
      'setSystem, ms': swapMs,
    };
    filter.dispose();
    return row;
  }),
);
