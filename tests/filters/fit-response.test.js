import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadDesigner } from 'ringdown';
import { assertAbove, assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { needsData, readRecording } from '../support/data.js';
import { published, publishedRow, publishedTable } from '../support/manual.js';
import { magnitudeDb, spectrumAt } from '../support/signals.js';
import {
  BASELINE_ERRORS,
  baselineError,
  evenGrid,
  hasRootsInside,
  largest,
  levelOf,
  logGrid,
  measure,
  peakingSection,
  phaseOf,
  readResponse,
  rms,
  sampleRate,
  sectionsAt,
  TEN_POINTS,
  wrap,
} from './support.js';

const design = await loadDesigner();
const rows = [peakingSection(90, 1.5, 7), peakingSection(1200, 4, -9), peakingSection(9000, 2, 5)];
const response = measure(rows);
const [OVER_EDGE_DB, OVER_PEAK_DB] = published(
  'filter-fitting',
  "about # dB above the edge's and # dB above the peak",
);
const fit = (given, options) => design.fitResponse(given, { sampleRate, ...options });

function assertMinimumPhase({ sections }) {
  for (const row of sections)
    assert.ok(hasRootsInside(row.slice(0, 3)) && hasRootsInside(row.slice(3)), `${row}`);
}

test('recovers a known cascade at any level, and reports its own error', () => {
  for (const offset of [0, 110, -300]) {
    const shifted = {
      ...response,
      magnitudeDb: response.magnitudeDb.map((level) => level + offset),
    };
    const { system, errorDb, frequencies, targetDb, fittedDb } = fit(shifted, { sections: 3 });
    assertMinimumPhase(system);
    assertClose(measure(system.sections), shifted, 0.05);
    assertClose(
      fittedDb,
      frequencies.map((f) => levelOf(system.sections, f)),
      1e-6,
    );
    assertClose(errorDb, rms(fittedDb.map((level, i) => level - targetDb[i])), 1e-9);
  }
});

test('the manual gives the errors of the SciPy cascade', () => {
  assert.deepEqual(
    publishedTable('filter-fitting', 'SciPy cascade').map(([name, , db]) => [name, Number(db)]),
    BASELINE_ERRORS.map(({ name, cascadeFitDb }) => [name, cascadeFitDb]),
  );
});

for (const { name, cascadeFitDb } of BASELINE_ERRORS) {
  test(`${name} has its published error, within 10% of SciPy's or less`, needsData, () => {
    const measured = readResponse(name);
    const { system } = fit(measured, { sections: 8 });
    assertMinimumPhase(system);
    const error = baselineError(system.sections, measured);
    const [figure] = publishedRow('filter-fitting', 'SciPy cascade', name);
    assertClose(error, figure, 0.05 * figure, 'the error in dB');
    assertBelow(error, 1.1 * cascadeFitDb, 'the error in dB');
  });
}

test('any points give stable biquads that stay tame outside the band', () => {
  const levels = fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 2, maxLength: 24 });
  const counts = [
    [20, 2000],
    [2, 11],
    [1, 6],
  ].map(([min, max]) => fc.integer({ min, max }));
  const property = fc.property(levels, ...counts, (magnitudeDb, low, ratio, sections) => {
    const { system, errorDb } = fit(
      { frequencies: logGrid(low, low * ratio, magnitudeDb.length), magnitudeDb },
      { sections },
    );
    assertMinimumPhase(system);
    assertBelow(errorDb, (Math.max(...magnitudeDb) - Math.min(...magnitudeDb)) / 2 + 0.01);
    const outside = [
      0,
      ...logGrid(0.1, low, 200),
      ...evenGrid(1, 200).map((x) => 24000 - x * x * (24000 - low * ratio)),
    ];
    assertBelow(
      Math.max(...measure(system.sections, outside).magnitudeDb),
      Math.max(...magnitudeDb) + OVER_PEAK_DB + 1,
    );
  });
  fc.assert(property, { seed: 4, numRuns: 30 });
});

test('a slope at the edge of the band is not followed far beyond it', () => {
  const rising = { frequencies: [100, 200, 400, 800], magnitudeDb: [30, 0, -12, 0] };
  const beyond = measure(fit(rising, { sections: 2 }).system.sections, logGrid(800, 24000, 200));
  assertBelow(Math.max(...beyond.magnitudeDb), OVER_EDGE_DB + 1);
});

test('a band or zero weights keep the fit away from the rest', () => {
  const isSpoilt = (i) => response.frequencies[i] > 4000;
  const spoilt = {
    ...response,
    magnitudeDb: response.magnitudeDb.map((level, i) => (isSpoilt(i) ? 40 * Math.sin(i) : level)),
  };
  const weights = response.frequencies.map((_, i) => (isSpoilt(i) ? 0 : 1));
  const kept = logGrid(20, 3800, 50);
  for (const options of [{ band: [20, 3900] }, { weights }]) {
    assertClose(
      measure(fit(spoilt, { sections: 3, ...options }).system.sections, kept),
      measure(rows, kept),
      0.1,
    );
  }
});

test('a larger weight buys a closer fit', () => {
  for (const centre of [90, 1200]) {
    const weights = response.frequencies.map((f) =>
      Math.abs(Math.log2(f / centre)) < 1 ? 1000 : 1,
    );
    assertClose(
      levelOf(fit(response, { sections: 1, weights }).system.sections, centre),
      levelOf(rows, centre),
      0.5,
    );
  }
});

test('a target error picks the fewest sections, or warns', () => {
  const reached = fit(response, { targetErrorDb: 0.05 });
  assert.deepEqual([reached.system.sections.length, reached.warnings], [3, []]);
  assert.equal(
    fit(response, { targetErrorDb: 0.05, sections: 2 }).warnings[0].code,
    'TARGET_NOT_REACHED',
  );
});

test('points beyond Nyquist are left out and reported', () => {
  const { warnings, frequencies } = fit(response, { sampleRate: 16000, sections: 2 });
  assert.deepEqual(
    warnings.map(({ code }) => code),
    ['BEYOND_NYQUIST'],
  );
  assertBelow(frequencies.at(-1), 8000);
});

test('a refit follows a dragged peak, and can change the count', () => {
  let start = fit(response, { sections: 3 }).system;
  for (const frequency of logGrid(1200, 3000, 12)) {
    const refit = fit(measure(rows.with(1, peakingSection(frequency, 4, -9))), { start });
    assertBelow(refit.errorDb, 0.05);
    start = refit.system;
  }
  for (const sections of [2, 5])
    assert.equal(fit(response, { start, sections }).system.sections.length, sections);
});

test('follows a measured phase with a delay, a sign and zeros outside the circle', () => {
  const mixed = [rows[0].map((x, i) => (i < 3 ? -x : x)), [0.8, -1.7, 1, 1, -1.7, 0.8]];
  const lag = (f, delay) => 2 * Math.PI * f * delay;
  const phase = response.frequencies.map((f) => wrap(phaseOf(mixed, f) - lag(f, 0.0123)));
  const { system, delay, phaseError } = fit(
    { ...measure(mixed), phase },
    { sections: 2, phase: 'measured' },
  );
  assertClose(delay, 0.0123, 1e-7);
  assertBelow(phaseError, 0.01);
  assertBelow(
    largest(
      response.frequencies.map((f, i) =>
        wrap(phaseOf(system.sections, f) - lag(f, delay) - phase[i]),
      ),
    ),
    0.02,
  );
});

test('takes an impulse response, at its own rate too', () => {
  const samples = design.impulseResponse(
    { kind: 'sos', domain: 'z', sampleRate, sections: rows },
    8192,
  );
  const late = fit([...Array(100).fill(0), ...samples], { sections: 3, phase: 'measured' });
  assertClose(measure(late.system.sections), response, 0.05);
  assertClose(late.delay * sampleRate, 100, 0.01);
  const doubled = fit(
    { channels: [samples], sampleRate },
    { sampleRate: 2 * sampleRate, sections: 4 },
  );
  assertClose(levelOf(doubled.system.sections, 1200 / 2), levelOf(rows, 1200), 0.1);
});

test('fits a guitar cabinet', needsData, () => {
  const cabinet = readRecording('bodies/cab-vintage-uk.wav');
  const { system } = fit(cabinet, { sections: 12 });
  const level = (f) => magnitudeDb(spectrumAt(cabinet.channels[0], f, cabinet.sampleRate));
  assertBelow(rms(logGrid(60, 5000, 100).map((f) => levelOf(system.sections, f) - level(f))), 2);
  assertBelow(fit(cabinet, { sections: 6, phase: 'measured' }).phaseError, 0.7);
});

test('smoothing and spline interpolation shape the target', () => {
  assertAbove(Math.min(...fit(response, { sections: 1, smoothing: 1 }).targetDb), -5);
  const parabola = { frequencies: [100, 1000, 10000], magnitudeDb: [0, 10, 0] };
  const { frequencies, targetDb } = fit(parabola, { sections: 1, interpolation: 'spline' });
  assertClose(
    targetDb,
    frequencies.map((f) => 10 - 10 * (Math.log10(f) - 3) ** 2),
    1e-4,
  );
});

test('each classic method gives usable biquads, and the default beats them', () => {
  const best = fit(TEN_POINTS, { sections: 3 }).errorDb;
  for (const method of [
    'equation-error',
    'steiglitz-mcbride',
    'chebyshev',
    'prony',
    'linear-prediction',
    'kopec',
    'hankel',
  ]) {
    const { system, errorDb } = fit(TEN_POINTS, { sections: 3, method, warp: 0.9 });
    assertMinimumPhase(system);
    assertAbove(errorDb, best, method);
    assertBelow(errorDb, 1, method);
  }
});

test('a fixed-pole bank improves as its grid gets finer', () => {
  const errors = [12, 48].map((sections) => {
    const { system, errorDb } = design.fitParallel(response, { sampleRate, sections });
    assert.ok(system.sections.every((row) => hasRootsInside(row.slice(3))));
    const level = (f) =>
      magnitudeDb(
        sectionsAt(system.sections, f).reduce(
          (sum, z) => ({ re: sum.re + z.re, im: sum.im + z.im }),
          { re: system.direct[0], im: 0 },
        ),
      );
    assertClose(
      rms(response.frequencies.map((f, i) => level(f) - response.magnitudeDb[i])),
      errorDb,
      0.02,
    );
    return errorDb;
  });
  assertBelow(errors[1], Math.min(0.1, errors[0] / 3));
});

test('says what is wrong with a request', () => {
  for (const [given, options, message] of [
    [{ frequencies: [100, 100], magnitudeDb: [0, 1] }, {}, /frequencies\[1\] must be above/],
    [{ frequencies: [0, 100], magnitudeDb: [0, 1] }, {}, /2 or more/],
    [[0, 0, 0], {}, /silent/],
    [response, { band: [21000, 22000] }, /band must overlap/],
    [response, { phase: 'measured' }, /response\.phase/],
    [response, { weights: [1, 2] }, /weights\.length/],
    [response, { warp: 'bark' }, /warp must be left out/],
    [response, { method: 'prony', targetErrorDb: 1 }, /targetErrorDb must be left out/],
  ]) {
    assert.throws(() => fit(given, options), ringdownError('INVALID_ARGUMENT', message));
  }
});
