import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { loadDesigner, loadRenderer, parseModel, parseResponse, stringifyModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { dataPath, needsData } from '../support/data.js';
import { assertAbout, publishedRow } from '../support/manual.js';
import { impulse, magnitudeDb, render, seeded, spectrumAt } from '../support/signals.js';
import {
  AUDIBLE,
  AUTOEQ_BOUNDS,
  AUTOEQ_ERRORS_DB,
  errorOf,
  levelsDb,
  logSteps,
  measurementOf,
  peaking,
  RATE,
  sectionsDb,
  syntheticHeadphones,
} from './support.js';

const design = await loadDesigner();
const fit = (response, options) => design.fitEqualizer(response, { sampleRate: RATE, ...options });

const largest = (levels) => Math.max(...levels.map(Math.abs));
const levelOf = ({ filters }, frequency) => levelsDb(filters, [frequency])[0];

const ROOM = measurementOf([
  peaking(42, 11, 7),
  peaking(68, -18, 12),
  peaking(95, 8, 6),
  peaking(170, 6, 8),
  peaking(3000, -9, 1),
]);

function assertNoLargePairs(filters) {
  const peaks = filters.filter(({ type, gainDb }) => type === 'peaking' && Math.abs(gainDb) > 6);
  for (const a of peaks) {
    for (const b of peaks.filter(({ gainDb }) => gainDb * a.gainDb < 0))
      assertAbove(Math.abs(Math.log2(a.frequency / b.frequency)), 1 / 3, 'octaves between a pair');
  }
}

test('known filters are found again, with their gains negated', () => {
  const known = [
    { type: 'lowshelf', frequency: 105, gainDb: 5.5, q: 0.7 },
    peaking(900, -3, 1.4),
    peaking(3200, 8, 2.5),
    { type: 'highshelf', frequency: 7000, gainDb: 4, q: 0.6 },
  ];
  const options = { filters: 4, band: [20, 20000], smoothing: 0 };
  const { filters, errorDb } = fit(measurementOf(known), options);
  assertBelow(errorDb, 0.02);
  known.forEach(({ type, frequency, gainDb, q }, i) => {
    assertClose(filters[i], { type, gainDb: -gainDb, q }, 0.11);
    assertClose(filters[i].frequency / frequency, 1, 0.02);
  });
});

test('a flat response gets filters that do nothing', () => {
  const { filters, preampDb, errorDb } = fit({ frequencies: [20, 20000], magnitudeDb: [90, 90] });
  assert.deepEqual([...filters.map(({ gainDb }) => gainDb), preampDb], Array(11).fill(0));
  assertBelow(errorDb, 1e-9);
});

test('the response is taken to a target with points of its own, at any height', () => {
  const response = measurementOf([peaking(2000, 4, 1)]);
  const target = { frequencies: [0, 60, 250, 1000, 30000], magnitudeDb: [-15, -15, -20, -20, -26] };
  const result = fit(response, { target });
  const held = { frequencies: target.frequencies.slice(1), magnitudeDb: [-15, -20, -20, -26] };
  assertBelow(errorOf(response, result.filters, [20, 10000], held), 0.1);
  const i = result.frequencies.findIndex((frequency) => frequency > 500);
  assertClose(result.responseDb[i] + result.equalizerDb[i], result.targetDb[i], 0.2);
});

test('every limit holds at every frequency, for random curves and options', () => {
  const random = seeded(18);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  for (let run = 0; run < 40; run++) {
    const options = {
      sampleRate: pick(44100, 48000, 96000),
      filters: pick(1, 3, 6, 10, 14),
      band: pick([20, 16000], [20, 20000], [30, 300], [200, 5000], [20, 500], [1000, 20000]),
      gainDb: pick([-12, 12], [-20, 20], [-6.25, 3.33], [-15, 0]),
      q: pick([0.4, 4], [1.125, 1.125], [1, 20]),
      shelfQ: pick([0.4, 3], [Math.SQRT1_2, Math.SQRT1_2]),
      maxBoostDb: pick(0, 2.5, 6, 6, 12),
      smoothing: pick(0, undefined),
    };
    const { sampleRate, band, maxBoostDb } = options;
    const { filters, preampDb, system } = fit(syntheticHeadphones(run), options);
    const label = JSON.stringify({ run, options });
    const within = (value, [low, high]) => assert.ok(value >= low && value <= high, label);
    assert.equal(filters.length, options.filters);
    for (const { type, frequency, gainDb, q } of filters) {
      within(frequency, band);
      within(gainDb, options.gainDb);
      within(q, type === 'peaking' ? options.q : options.shelfQ);
      assert.match(`${frequency} ${gainDb}`, /^\d+(\.\d)? -?\d+(\.\d)?$/);
    }
    assertNoLargePairs(filters);

    const frequencies = logSteps(1, 0.4998 * sampleRate, 3000);
    const each = filters.map((filter) => levelsDb([filter], frequencies, sampleRate));
    let peak = 0;
    frequencies.forEach((frequency, i) => {
      const levels = each.map((row) => row[i]);
      const sum = levels.reduce((total, level) => total + level);
      peak = Math.max(peak, sum);
      const cancelled = Math.min(Math.max(...levels), -Math.min(...levels));
      within(cancelled, [-Infinity, Math.max(maxBoostDb, 6)]);
      const isBelow = band[0] > 20 && frequency < band[0] / 2;
      if (isBelow || (band[1] < 16000 && frequency > 2 * band[1])) within(sum, [-0.25, 0.25]);
    });
    within(peak, [0, maxBoostDb + 1e-6]);
    within(peak + preampDb, [-0.13, 1e-6]);
    assertClose(
      sectionsDb(system.sections, 700, sampleRate),
      levelsDb(filters, [700], sampleRate)[0] + preampDb,
      1e-6,
    );
  }
});

test('the reported error is that of the rounded filters', () => {
  for (const seed of [1, 2, 3]) {
    const response = syntheticHeadphones(seed);
    const { filters, errorDb } = fit(response, AUTOEQ_BOUNDS);
    assertClose(errorDb, errorOf(response, filters, AUTOEQ_BOUNDS.band), 0.002);
    assert.ok(filters.every(({ q }) => q === Number(q.toFixed(2))));
  }
});

test('a hole is boosted up to the cap, and is not filled by cutting all else', () => {
  const result = fit(measurementOf([peaking(500, -20, 1.5)]));
  assertClose(levelOf(result, 500), 5.8, 0.2);
  assertBelow(levelOf(result, 500) - levelOf(result, 30), 7.5);
});

test('with no boost allowed, the top of the curve is at 0 dB', () => {
  for (const seed of [1, 4, 7, 14]) {
    const { filters, preampDb } = fit(syntheticHeadphones(seed), { maxBoostDb: 0 });
    assertClose([Math.max(...levelsDb(filters, AUDIBLE)), preampDb], [-0.1, 0], 0.1001);
  }
});

test("a device's steps are kept with the limits, and cost less than rounding afterwards", () => {
  const steps = { gainStepDb: 1, qStep: 0.3, frequencyStep: 10 };
  const isMultiple = (value, step) =>
    value === Number((Math.round(value / step) * step).toFixed(1));
  const round = (value, step) => Math.max(Math.round(value / step), 1) * step;
  let [ours, afterwards] = [0, 0];
  for (const seed of [1, 2, 3, 4]) {
    const response = syntheticHeadphones(seed);
    const { filters, preampDb, errorDb } = fit(response, { ...steps, maxBoostDb: 4 });
    for (const { frequency, gainDb, q } of filters)
      assert.ok(isMultiple(gainDb, 1) && isMultiple(q, 0.3) && isMultiple(frequency, 10));
    const top = Math.max(...levelsDb(filters, AUDIBLE));
    assert.ok(top <= 4 && isMultiple(preampDb, 1) && top + preampDb <= 0);
    const rounded = fit(response, { maxBoostDb: 4 }).filters.map(
      ({ type, frequency, gainDb, q }) => ({
        type,
        frequency: round(frequency, 10),
        gainDb: Math.round(gainDb),
        q: round(q, 0.3),
      }),
    );
    ours += errorDb;
    afterwards += errorOf(response, rounded, [20, 10000]);
  }
  assertBelow(ours, afterwards);
  const { filters } = fit(ROOM, { ...steps, graphic: [31.5, 63, 125] });
  assertClose(
    filters,
    [31.5, 63, 125].map((frequency) => ({ frequency, q: 1.5 })),
    0,
  );
});

test('a correction of 30 to 300 Hz takes out the modes and leaves the rest alone', () => {
  const result = fit(ROOM, { band: [30, 300] });
  assertClose(
    [42, 95, 170].map((frequency) => levelOf(result, frequency)),
    [-10, -7.5, -6],
    1.2,
  );
  assertBelow(largest(levelsDb(result.filters, logSteps(1000, 20000, 50))), 0.1);
});

test('a narrow dip is followed only if smoothing is given, and a wide one always', () => {
  const narrow = measurementOf([peaking(2000, -12, 8)]);
  assertBelow(largest(levelsDb(fit(narrow).filters, AUDIBLE)), 1);
  assertAbove(levelOf(fit(narrow, { smoothing: 0 }), 2000), 5);
  assertClose(levelOf(fit(measurementOf([peaking(2000, -5, 2)])), 2000), 4.8, 0.4);
  assertBelow(levelOf(fit(measurementOf([peaking(2000, 12, 8)])), 2000), -10);
});

test('the treble is followed only if the band is given', () => {
  const bright = measurementOf([peaking(14000, 10, 4)]);
  const spared = fit(bright);
  assert.ok(spared.filters.every(({ frequency }) => frequency <= 10000));
  assertBelow(largest(levelsDb(spared.filters, AUDIBLE)), 1);
  assertBelow(levelOf(fit(bright, { band: [20, 20000] }), 14000), -8);
});

test('a graphic equalizer keeps its bands, and the gains allow for their overlap', () => {
  const graphic = [31.25, 62.5, 125, 250, 500, 1000, 2000, 4000, 8000, 16000];
  const gains = [2, -3, 4, 4, 0, -5, -5, 3, -2, 1];
  const bands = graphic.map((frequency, i) => peaking(frequency, gains[i], 1.41));
  const response = measurementOf(bands.map((band) => ({ ...band, gainDb: -band.gainDb })));
  const options = { graphic, band: [20, 20000], smoothing: 0, maxBoostDb: 12 };
  assertClose(fit(response, options).filters, bands, 0.11);
  assert.ok(fit(response, { ...options, q: [2, 2] }).filters.every(({ q }) => q === 2));
  const { filters } = fit(response, { graphic, band: [100, 1100] });
  assert.deepEqual(
    filters.map(({ gainDb }) => gainDb !== 0),
    graphic.map((f) => f > 100 && f < 1100),
  );
});

test('a refit follows a moved target without a jump, and can change the count', () => {
  const response = syntheticHeadphones(4);
  const start = fit(response);
  const target = { frequencies: [100, 200], magnitudeDb: [-1, 0] };
  const next = fit(response, { target, start });
  assertBelow(next.errorDb, 1.2 * fit(response, { target }).errorDb + 0.05);
  for (const [i, { frequency }] of next.filters.entries())
    assertClose(Math.log2(frequency / start.filters[i].frequency), 0, 1);
  const [fewer, more] = [6, 14].map((filters) => fit(response, { start, filters }));
  assert.deepEqual([fewer.filters.length, more.filters.length], [6, 14]);
  assert.ok(more.errorDb < start.errorDb && start.errorDb < fewer.errorDb);
});

test('an impulse response is a measurement too', () => {
  const { system } = design.buildEqualizer({ filters: [peaking(300, 7, 2)] }, { sampleRate: RATE });
  const { filters } = fit(design.impulseResponse(system, 8192), { filters: 1, smoothing: 0 });
  assertClose(filters, [peaking(300, -7, 2)], 0.11);
});

test('options that cannot be met are refused', () => {
  for (const [options, message] of [
    [{ gainDb: [1, 5] }, /gainDb\[0\]/],
    [{ q: [4, 1] }, /q\[1\] must be at least q\[0\]/],
    [{ qStep: 1 }, /step of shelfQ/],
    [{ band: [30000, 40000] }, /band must overlap/],
    [{ graphic: [100, 50] }, /graphic\[1\]/],
    [{ graphic: [100, 24000] }, /last of graphic/],
    [{ graphic: [100, 200], filters: 3 }, /filters must be left out/],
  ])
    assert.throws(() => fit(ROOM, options), ringdownError('INVALID_ARGUMENT', message));
});

test('the filter processor plays a saved result at any rate, as the Cookbook has it there', async () => {
  const dsp = await loadRenderer();
  const { filters, preampDb, system } = fit(syntheticHeadphones(5));
  const saved = parseModel(stringifyModel(system));
  for (const sampleRate of [RATE, 44100, 96000, 22050]) {
    const processor = dsp.createFilter({ sampleRate, system: saved });
    const [output] = render(processor, sampleRate, { inputs: [impulse(sampleRate)] });
    const frequencies = [40, 700, 5000, 9000];
    assertClose(
      frequencies.map((f) => magnitudeDb(spectrumAt(output, f, sampleRate)) - preampDb),
      levelsDb(filters, frequencies, sampleRate),
      0.001,
    );
  }
});

test('a filter beyond Nyquist leaves its gain at dc', async () => {
  const filters = [peaking(9000, 6, 1), { type: 'lowshelf', frequency: 6000, gainDb: -6, q: 0.7 }];
  const dsp = await loadRenderer();
  for (const [from, to] of [
    [RATE, 8000],
    [8000, 8000],
    [8000, 11025],
  ]) {
    const { system } = design.buildEqualizer({ filters, preampDb: 0 }, { sampleRate: from });
    const [output] = render(dsp.createFilter({ sampleRate: to, system }), 3, {
      inputs: [impulse(3)],
    });
    assertClose(output, [10 ** (-6 / 20), 0, 0], 1e-6);
  }
});

test(
  'within its bounds, autoeq-c is beaten on each curve and by 0.6 on the mean',
  needsData,
  () => {
    let [ours, theirs] = [0, 0];
    for (const [file, limit] of Object.entries(AUTOEQ_ERRORS_DB)) {
      const response = parseResponse(readFileSync(dataPath(`responses/${file}`)));
      const { filters } = fit(response, AUTOEQ_BOUNDS);
      const error = errorOf(response, filters, AUTOEQ_BOUNDS.band);
      assertBelow(error, limit, file);
      assertAbout(error, publishedRow('equalizer', 'autoeq-c', file)[1], file, 0.03);
      assertNoLargePairs(filters);
      ours += error;
      theirs += limit;
    }
    assertBelow(ours / theirs, 0.6);
  },
);
