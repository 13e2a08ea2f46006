// fitResponse: its time and error, beside those of the SciPy cascade fit.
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
import { needsData } from '../support/data.js';
import { runBaseline, scipyMissing } from './baselines/scipy.js';
import { fastestMs, printTable } from './measure.js';

const design = await loadDesigner();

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
    'SciPy error, dB': baseline?.cascade_fit_db ?? '',
    'SciPy time over ours': baseline ? (1000 * baseline.cascade_fit_seconds) / ms : '',
  };
}

const synthetic = measure(
  logGrid(50, 15000, 14).map((f, i) => peakingSection(f, 1 + i / 2, 8 * Math.sin(2 * i))),
);
if (needsData.skip) console.log(`${needsData.skip}: only a synthetic response is fitted.\n`);
else if (scipyMissing) console.log(`${scipyMissing}. The baseline's columns stay empty.\n`);
const files = needsData.skip ? [] : BASELINE_ERRORS.map(({ name }) => name);
const baselineOf = (name) =>
  scipyMissing ? undefined : runBaseline('response_fit.py', `responses/${name}`);
printTable([
  row('synthetic', synthetic),
  ...files.map((name) => row(name, readResponse(name), baselineOf(name))),
]);
printTable([{ call: 'ten points to invfreqz', ms: fastestMs(() => fitTenPoints(design), 50) }]);
