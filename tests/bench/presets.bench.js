// What each preset costs the audio thread as an instrument, against the 2.67 ms of a block.
import { loadRenderer } from 'ringdown';
import { presetsOf } from '../support/presets.js';
import { watchTime } from '../support/watch-wasm.js';
import { BLOCK, median, printTable, RATE } from './measure.js';

const PASSES = 40;
const BLOCKS = 200;
const CHORD = [40, 47, 52, 55, 59, 64];

const timed = watchTime(['create', 'send', 'render']);
const dsp = await loadRenderer();
const outputs = [new Float32Array(BLOCK)];

/** Each block's time. A model's first notes also finish preparing it, so every pass has a new one. */
function pass(model) {
  let keys;
  const play = (pitches) =>
    Array.from({ length: BLOCKS }, (_, count) =>
      timed(() => {
        if (count === 0) for (const note of pitches) keys.noteOn({ note });
        keys.process([], outputs);
      }),
    );
  const make = timed(() => {
    keys = dsp.createInstrument({ sampleRate: RATE, model, channels: 1 });
  });
  const note = play(CHORD.slice(0, 1));
  const swap = timed(() => keys.setModel(model));
  const chord = play(CHORD);
  keys.dispose();
  return { 'Making, ms': [make], 'A swap': [swap], 'A note': note, 'Six at once': chord };
}

printTable(
  presetsOf('string', 'modal').map((model) => {
    const passes = Array.from({ length: PASSES }, () => pass(model));
    const worstBlock = (work) =>
      Math.max(...passes[0][work].map((_, i) => median(passes.map((times) => times[work][i]))));
    const columns = Object.keys(passes[0]).map((work) => [work, worstBlock(work)]);
    return { Preset: model.name, ...Object.fromEntries(columns) };
  }),
);
