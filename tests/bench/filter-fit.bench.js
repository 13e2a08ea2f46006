// fitResponse, beside the SciPy cascade fit if RINGDOWN_BASELINES names the folder of response_fit.py.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { loadDesigner } from 'ringdown';
import {
  BASELINE_ERRORS,
  baselineError,
  fitTenPoints,
  logGrid,
  measure,
  peakingSection,
  readResponse,
  sampleRate,
} from '../filters/support.js';
import { dataPath, needsData } from '../support/data.js';
import { fastestMs, printTable } from './measure.js';

const { RINGDOWN_BASELINES, RINGDOWN_PYTHON = 'python3' } = process.env;
const design = await loadDesigner();

function runBaseline(name) {
  if (!RINGDOWN_BASELINES) return undefined;
  const args = [join(RINGDOWN_BASELINES, 'response_fit.py'), dataPath(`responses/${name}`)];
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1' };
  const { status, stdout, stderr, error } = spawnSync(RINGDOWN_PYTHON, args, {
    env,
    encoding: 'utf8',
  });
  if (status === 0) return stdout.trim().split(/\s+/).slice(-2).map(Number);
  console.log(`No baseline: ${error?.message ?? stderr.trim().split('\n').at(-1)}`);
  return undefined;
}

/** The slowest of the refits that follow a bump as it is dragged across the response. */
function slowestRefitMs(response, first) {
  let start = first;
  const times = logGrid(200, 4000, 20).map((centre) => {
    const bump = measure([peakingSection(centre, 2, 4)], response.frequencies).magnitudeDb;
    const dragged = {
      ...response,
      magnitudeDb: response.magnitudeDb.map((level, i) => level + bump[i]),
    };
    const refit = () => design.fitResponse(dragged, { sampleRate, start });
    const ms = fastestMs(refit);
    start = refit().system;
    return ms;
  });
  return Math.max(...times);
}

function row(name, response, baseline) {
  const fit = () => design.fitResponse(response, { sampleRate, sections: 8 });
  const { system } = fit();
  const ms = fastestMs(fit);
  return {
    'response, 8 sections': name,
    'error, dB': baselineError(system.sections, response),
    'fit, ms': ms,
    'slowest refit, ms': slowestRefitMs(response, system),
    'SciPy error, dB': baseline?.[0] ?? '',
    'SciPy time over ours': baseline ? (1000 * baseline[1]) / ms : '',
  };
}

const synthetic = measure(
  logGrid(50, 15000, 14).map((f, i) => peakingSection(f, 1 + i / 2, 8 * Math.sin(2 * i))),
);
const files = needsData.skip ? [] : Object.keys(BASELINE_ERRORS);
printTable([
  row('synthetic', synthetic),
  ...files.map((name) => row(name, readResponse(name), runBaseline(name))),
]);
printTable([{ call: 'ten points to invfreqz', ms: fastestMs(() => fitTenPoints(design), 50) }]);
