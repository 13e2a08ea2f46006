// fitModes on real recordings: its time and error, beside the SciPy baseline when RINGDOWN_BASELINES
// names the folder of modal_fit.py and RINGDOWN_PYTHON (default python3) has SciPy.
import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { loadDesigner } from 'ringdown';
import { BASELINES, excerptOf, mean } from '../modes/baselines.js';
import { logSpectralDistance, resynthesis } from '../modes/measures.js';
import { BAR, strike } from '../modes/strikes.js';
import { dataPath, needsData, readRecording } from '../support/data.js';
import { fastestMs, printTable } from './measure.js';

const METHODS = [
  'joint',
  'matrix-pencil',
  'prony',
  'linear-prediction',
  'equation-error',
  'peak-width',
  'decay-relief',
  'late-response',
];
const design = await loadDesigner();

function timedFit(samples, options, runs = 1) {
  let fit;
  const ms = fastestMs(() => {
    fit = design.fitModes(samples, options);
  }, runs);
  return { ...fit, seconds: ms / 1000 };
}

/** The script's seconds for each recording, on one thread. */
function baselineSeconds() {
  const { RINGDOWN_BASELINES: folder, RINGDOWN_PYTHON: python = 'python3' } = process.env;
  if (!folder) return undefined;
  const files = BASELINES.map(({ file }) => dataPath(file));
  const table = execFileSync(python, [join(folder, 'modal_fit.py'), ...files], {
    encoding: 'utf8',
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
  });
  const [header, ...rows] = table
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Number(row[header.indexOf('joint_fit_seconds')]));
}

function compareWithBaseline() {
  const baseline = baselineSeconds();
  const rows = BASELINES.map(({ file, jointFitDb }, i) => {
    const { samples, sampleRate } = excerptOf(file);
    const [flat, heard] = ['flat', 'perceptual'].map((weighting) =>
      timedFit(samples, { sampleRate, weighting }, 2),
    );
    const distance = (fit) => logSpectralDistance(resynthesis(fit, samples.length), samples);
    return {
      recording: basename(file, '.wav'),
      'baseline dB': jointFitDb,
      'flat dB': flat.errorDb,
      'default dB': heard.errorDb,
      'flat distance': distance(flat),
      'default distance': distance(heard),
      'baseline s': baseline?.[i] ?? '',
      'flat s': flat.seconds,
      'default s': heard.seconds,
    };
  });
  printTable(rows);
  const seconds = mean(rows.map((row) => row['flat s']));
  if (baseline)
    console.log(`${(mean(baseline) / seconds).toFixed(1)} times the baseline's speed\n`);
}

function compareMethods() {
  const excerpts = BASELINES.map(({ file }) => excerptOf(file));
  printTable(
    METHODS.map((method) => {
      const fits = excerpts.map(({ samples, sampleRate }) =>
        timedFit(samples, { sampleRate, method, weighting: 'flat' }),
      );
      const errors = fits.map(({ errorDb }) => errorDb);
      return {
        method,
        'mean dB': mean(errors),
        'best dB': Math.min(...errors),
        'worst dB': Math.max(...errors),
        'mean s': mean(fits.map(({ seconds }) => seconds)),
      };
    }),
  );
}

const sizeRow = (work, { model, seconds }) => ({ work, modes: model.modes.length, seconds });
const sizes = [2, 5, 20].map((seconds) =>
  sizeRow(
    `synthetic, ${seconds} s at 48 kHz`,
    timedFit(strike(BAR, 48000, seconds), { sampleRate: 48000 }),
  ),
);
if (needsData.skip) {
  console.log(`${needsData.skip}: only synthetic strikes are timed.\n`);
} else {
  compareWithBaseline();
  compareMethods();
  const { channels, sampleRate } = readRecording('bodies/room-auditorium.wav');
  sizes.push(
    sizeRow('room, 1.5 s at 96 kHz', timedFit(channels[0], { sampleRate, maxModes: 2000 })),
  );
}
printTable(sizes);
