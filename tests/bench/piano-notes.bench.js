// What a damper, a pedal and a vibrato add to the cost of 60 notes of the piano.
import { loadRenderer } from 'ringdown';
import { readPreset } from '../support/presets.js';
import { headlessContender, printTable, RATE, race } from './measure.js';

const KEYS = Array.from({ length: 60 }, (_, i) => 28 + i);
/** Each is timed from a quarter of a second after the chord, for as long again. */
const BLOCKS = 96;
const [SUSTAIN, MODULATION] = [64, 1];

const dsp = await loadRenderer();
const model = readPreset('piano.ringdown');

const lift = (piano) => KEYS.map((note) => piano.noteOff({ note }));
const vibratoAt = (time) => 0.5 * Math.sin(2 * Math.PI * 5.5 * time);

/** What happens once after the chord, and what happens before each block. */
const CASES = {
  Held: {},
  Releasing: { once: lift },
  'At half pedal': { once: (piano) => [piano.midi([0xb0, SUSTAIN, 64]), lift(piano)] },
  'Under the whole pedal': { once: (piano) => [piano.midi([0xb0, SUSTAIN, 127]), lift(piano)] },
  'Vibrato, by the modulation wheel': { once: (piano) => piano.midi([0xb0, MODULATION, 127]) },
  'Vibrato, by `tuning`': {
    each(piano) {
      piano.tuning.value = vibratoAt(piano.currentTime);
    },
  },
};

const contenders = Object.values(CASES).map(({ once, each }) => {
  const piano = dsp.createInstrument({ sampleRate: RATE, model });
  const { block, output } = headlessContender(piano, { channels: 2 });
  function prepare() {
    piano.midi([0xff]);
    for (let i = 0; i < 32; i++) block();
    for (const note of KEYS) piano.noteOn({ note });
    for (let i = 0; i < BLOCKS; i++) block();
    once?.(piano);
  }
  function move() {
    each(piano);
    block();
  }
  return { block: each ? move : block, output, prepare };
});

const times = race(contenders, { blocks: BLOCKS, rounds: 20 });
printTable(
  Object.keys(CASES).map((name, i) => ({
    '60 notes': name,
    '% of a core': (times[i] * RATE) / 1e7,
    'Times held': times[i] / times[0],
  })),
);
