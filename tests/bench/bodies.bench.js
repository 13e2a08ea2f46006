import { readdirSync } from 'node:fs';
import { loadDesigner, loadRenderer } from 'ringdown';
import { dataPath, needsData, readRecording } from '../support/data.js';
import { fastestMs, headlessContender, printTable, RATE, race } from './measure.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);

function contender(count, channels = 1) {
  const resonators = Array.from({ length: count }, (_, i) => ({
    frequency: 90 * 1.07 ** i,
    t60: 0.5,
    isolation: 0.999,
  }));
  const body = { kind: 'body', sampleRate: RATE, form: 'series', resonators };
  const string = dsp.createString({ sampleRate: RATE, body, channels, voices: 1, t60: 1000 });
  string.pluck();
  return headlessContender(string, { channels });
}

const cases = {
  'no resonators': contender(0),
  '4 resonators': contender(4),
  '16 resonators': contender(16),
  '16 resonators, 2 outputs': contender(16, 2),
  '64 resonators': contender(64),
};
const times = race(Object.values(cases));
printTable(Object.keys(cases).map((name, i) => ({ 'one string': name, 'ns a sample': times[i] })));

function shortening(name) {
  const { channels, sampleRate } = readRecording(`bodies/${name}`);
  const factor = (method) => design.factorBody(channels[0], { sampleRate, method });
  const { length, unfactoredLength, modes } = factor();
  const ms = (samples) => (1000 * samples) / sampleRate;
  return {
    body: name,
    'file, ms': ms(channels[0].length),
    resonators: modes.length,
    'full table, ms': ms(unfactoredLength),
    'factored, ms': ms(length),
    'times shorter': unfactoredLength / length,
    'with track': unfactoredLength / factor('track').length,
    'ms to factor': fastestMs(factor, 2),
  };
}

if (needsData.skip) console.log(`No bodies are factored: ${needsData.skip}`);
else printTable(readdirSync(dataPath('bodies')).map(shortening));
