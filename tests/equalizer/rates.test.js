// A curve stays what it was at another sample rate.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { atRate } from '../../web/ui/panels/filter-rate.js';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { readAsApo, readAsMiniDsp } from './programs.js';
import {
  cookbook,
  logSteps,
  measurementOf,
  peaking,
  sectionsDb,
  syntheticHeadphones,
} from './support.js';

const design = await loadDesigner();
const PLACES = logSteps(20, 16000, 400);

const curveOf = (sections, sampleRate) => PLACES.map((f) => sectionsDb(sections, f, sampleRate));
const gap = (a, b) => Math.max(...a.map((level, i) => Math.abs(level - b[i])));

const TREBLE = measurementOf([peaking(200, -4, 1), peaking(7000, 9, 2), peaking(13000, 8, 3)]);
const fitAt48 = (options) =>
  design.fitEqualizer(TREBLE, { sampleRate: 48000, band: [20, 20000], filters: 5, ...options });

function exportedAt(fit, sampleRate) {
  const { filters, preampDb } = readAsApo(
    design.exportEqualizer(fit, { format: 'apo', sampleRate }),
  );
  const rows = filters.map((filter) => cookbook(filter, sampleRate));
  return { filters, levels: curveOf(rows, sampleRate).map((level) => level + preampDb) };
}

test('a fit that is exported for another rate keeps its curve', () => {
  const fit = fitAt48();
  const plotted = curveOf(fit.system.sections, 48000);
  for (const sampleRate of [96000, 192000]) {
    const bare = { filters: fit.filters, preampDb: fit.preampDb };
    assertAbove(gap(exportedAt(bare, sampleRate).levels, plotted), 1.5);
    assertClose(exportedAt(fit, sampleRate).levels, plotted, 0.3);
    const rows = readAsMiniDsp(design.exportEqualizer(fit, { format: 'minidsp', sampleRate }));
    assertClose(curveOf(rows, sampleRate), plotted, 0.3);
  }
});

test('such an export keeps the steps, bounds and fixed bands of the fit', () => {
  const stepped = structuredClone(fitAt48({ gainStepDb: 0.5, q: [0.5, 2.5] }));
  const { filters } = exportedAt(stepped, 96000);
  assert.notDeepEqual(filters, stepped.filters);
  assert.ok(filters.every(({ gainDb, q }) => gainDb % 0.5 === 0 && q <= 2.5));
  const graphic = [250, 1000, 4000, 8000, 16000];
  for (const sampleRate of [96000, 22050]) {
    const fixed = exportedAt(fitAt48({ graphic }), sampleRate).filters;
    assert.deepEqual(
      fixed.map(({ frequency }) => frequency),
      graphic,
    );
  }
});

test('the panel carries any equalizer to any rate', () => {
  const flat = (type, frequency, q) => ({ type, frequency, gainDb: 0, q });
  const presets = [
    design.fitEqualizer(syntheticHeadphones(3), { sampleRate: 44100, band: [20, 20000] }).filters,
    [flat('lowpass', 12000, 0.7), flat('highpass', 100, 0.7), flat('allpass', 500, 1)],
    [flat('notch', 9000, 30), peaking(15000, 12, 20), peaking(21000, -12, 8)],
    [],
  ];
  for (const [from, to] of [
    [44100, 48000],
    [48000, 44100],
    [44100, 192000],
    [96000, 44100],
  ]) {
    for (const filters of presets) {
      const { system } = design.buildEqualizer({ filters }, { sampleRate: from });
      const { sections } = atRate(design, system, to);
      assertClose(curveOf(sections, to), curveOf(system.sections, from), 0.05);
      const beyond = logSteps(16000, 0.499 * to, 50).map((f) => sectionsDb(sections, f, to));
      assertBelow(Math.max(...beyond), 6);
    }
  }
});
