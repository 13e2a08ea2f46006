// fitModes on real recordings: its time and error, beside those of the SciPy baseline.
import { basename } from 'node:path';
import { loadDesigner } from 'ringdown';
import { BASELINES, excerptOf, METHODS, mean } from '../modes/baselines.js';
import { logSpectralDistance, resynthesis } from '../modes/measures.js';
import { BAR, strike } from '../modes/strikes.js';
import { needsData, readRecording } from '../support/data.js';
import { watchMemory } from '../support/watch-wasm.js';
import { runBaseline, scipyMissing } from './baselines/scipy.js';
import { fastestMs, printTable } from './measure.js';

const wasmBytes = watchMemory();
const design = await loadDesigner();

function timedFit(samples, options, runs = 1) {
  let fit;
  const ms = fastestMs(() => {
    fit = design.fitModes(samples, options);
  }, runs);
  return { ...fit, seconds: ms / 1000 };
}

function compareWithBaseline() {
  if (scipyMissing) console.log(`${scipyMissing}. The baseline's columns stay empty.\n`);
  const rows = BASELINES.map(({ file }) => {
    const baseline = scipyMissing ? undefined : runBaseline('modal_fit.py', file);
    const { samples, sampleRate } = excerptOf(file);
    const [flat, heard] = ['flat', 'perceptual'].map((weighting) =>
      timedFit(samples, { sampleRate, weighting }, 2),
    );
    const distance = (fit) => logSpectralDistance(resynthesis(fit, samples.length), samples);
    return {
      recording: basename(file, '.wav'),
      'baseline dB': baseline?.joint_fit_db ?? '',
      'flat dB': flat.errorDb,
      'default dB': heard.errorDb,
      'flat distance': distance(flat),
      'default distance': distance(heard),
      'baseline s': baseline?.joint_fit_seconds ?? '',
      'flat s': flat.seconds,
      'default s': heard.seconds,
    };
  });
  printTable(rows);
  if (scipyMissing) return;
  const [theirs, ours] = ['baseline s', 'flat s'].map((key) => mean(rows.map((row) => row[key])));
  console.log(`${(theirs / ours).toFixed(1)} times the baseline's speed\n`);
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

// Wasm memory never shrinks, so these run from the smallest up.
const sizeRow = (work, { model, seconds }) => ({
  work,
  modes: model.modes.length,
  seconds,
  'most MB so far': wasmBytes() / 1e6,
});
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
