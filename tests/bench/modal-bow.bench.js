// What a bow costs, with all its voices in contact.
import { loadRenderer } from 'ringdown';
import { readPreset } from '../support/presets.js';
import { headlessContender, printTable, RATE, race } from './measure.js';
import { benchModel } from './modal-cases.js';

const dsp = await loadRenderer();

const bank = dsp.createModal({ sampleRate: RATE, model: benchModel(64) });
for (let voice = 0; voice < 16; voice++) bank.bow({ ratio: 2 ** (voice / 16) });

const piano = dsp.createInstrument({ sampleRate: RATE, model: readPreset('piano.ringdown') });
piano.noteOn({ note: 'C4', articulation: 'bow' });

const cases = {
  '16 bowed voices of 64 modes': headlessContender(bank),
  'One bowed note of the piano, in stereo': headlessContender(piano, { channels: 2 }),
};
const times = race(Object.values(cases), { blocks: 10 });
printTable(
  Object.keys(cases).map((Work, i) => ({
    Work,
    'ns a sample': times[i],
    '% of a core': (100 * times[i] * RATE) / 1e9,
  })),
);
