// Makes modes.json and responses.json: the errors in dB that the SciPy baselines leave on real data.
// Usage: RINGDOWN_DATA=FOLDER node tests/reference/baselines.js
import { writeFileSync } from 'node:fs';
import { runBaseline } from '../bench/baselines/scipy.js';
import { needsData } from '../support/data.js';

const STRIKES = [
  'struck/bell-small.wav',
  'struck/claves.wav',
  'struck/cowbell.wav',
  'struck/glockenspiel.wav',
  'struck/mug.wav',
  'struck/tom-mid.wav',
  'struck/tubular-bell.wav',
  'struck/vibraphone-c5.wav',
  'struck/water-glass.wav',
  'bodies/violin-mezzo-mics.wav',
  'bodies/violin-baritone-mics.wav',
];
const RESPONSES = [
  'autoeq-raw.csv',
  'autoeq-result.csv',
  'rew-phase-tab.txt',
  'squiglink.txt',
  'driver-phase.frd',
];

function write(name, rows) {
  const lines = rows.map((row) => `  ${JSON.stringify(row)}`).join(',\n');
  writeFileSync(new URL(name, import.meta.url), `[\n${lines}\n]\n`);
}

if (needsData.skip) throw new Error(needsData.skip);
write(
  'modes.json',
  STRIKES.map((file) => {
    const figures = runBaseline('modal_fit.py', file);
    return { file, peakPickingDb: figures.peak_picking_db, jointFitDb: figures.joint_fit_db };
  }),
);
write(
  'responses.json',
  RESPONSES.map((name) => ({
    name,
    cascadeFitDb: runBaseline('response_fit.py', `responses/${name}`).cascade_fit_db,
  })),
);
