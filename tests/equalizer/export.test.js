// Each format is read back by the rules of the program that loads it, and not by our own reader.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { decodeWav, loadDesigner } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { openPage } from '../support/browser.js';
import { errorDb, magnitudeDb, spectrumAt } from '../support/signals.js';
import * as programs from './programs.js';
import { levelsDb, logSteps, measurementOf, peaking, RATE, sectionsDb } from './support.js';

const design = await loadDesigner();

const filters = [
  { type: 'lowshelf', frequency: 105, gainDb: 5.5, q: 0.45 },
  peaking(31.125, -4, 3),
  peaking(3200, -8, 2.5),
  { type: 'highshelf', frequency: 7000, gainDb: -4, q: Math.SQRT1_2 },
  { type: 'highpass', frequency: 18, gainDb: 0, q: 0.9 },
  { type: 'lowpass', frequency: 19000, gainDb: 0, q: 0.6 },
  { type: 'allpass', frequency: 500, gainDb: 0, q: 1 },
];
const preampDb = -5.3;
const equalizer = design.buildEqualizer({ filters, preampDb }, { sampleRate: RATE });
const write = (format, options) => design.exportEqualizer(equalizer, { format, ...options });

const PLACES = logSteps(20, 18000, 40);
const expectedDb = (frequencies = PLACES, rate = RATE) =>
  levelsDb(filters, frequencies, rate).map((level) => level + preampDb);

const HOSTILE = 'Mine\r\nInclude: x.txt\u2028Preamp: 30 dB\x85`1/0` </script> "\\" #: é';

const PARAMETRIC = [
  ['apo', programs.readAsApo],
  ['apo', programs.readAsEasyEffects],
  ['camilladsp', programs.readAsCamillaDsp],
];

test('Equalizer APO, EasyEffects and CamillaDSP get the same filters', () => {
  for (const [format, read] of PARAMETRIC)
    assertClose(read(write(format, { name: HOSTILE })), { filters, preampDb }, 1e-6, read.name);
  const text = write('apo', { name: HOSTILE });
  assert.match(text, /^Preamp: -5.3 dB\n.*\n# Mine Include[^`:\n]*é\n$/s);
  assertClose(design.parseEqualizer(text), equalizer, 1e-6);
  assert.match(write('camilladsp', { name: HOSTILE }), /^title: "Mine Include: x.txt Preamp.*é"\n/);
});

test('PipeWire gets the preamp, and not 64 dB from the name of an earphone', () => {
  const read = programs.readAsPipeWire(write('apo', { name: '64 Audio U12t' }));
  assertClose(read, { filters: filters.slice(0, 4), preampDb }, 1e-4);
  assert.equal(programs.readAsPipeWire('# 64 Audio U12t\nPreamp: -5.3 dB').preampDb, 64);
});

test("PipeWire's first reader gets every filter of a fit in whole hertz", () => {
  const room = measurementOf([peaking(41.3, 9, 4), peaking(77.7, 6, 4)]);
  const fit = design.fitEqualizer(room, { sampleRate: RATE, filters: 2, frequencyStep: 1 });
  const text = design.exportEqualizer(fit, { format: 'apo' });
  assert.deepEqual(programs.readAsPipeWire(text, { wholeHertz: true }).filters, fit.filters);
});

test('whatever the numbers and the name, each program reads the same equalizer', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const filter = fc.record({
    type: fc.constantFrom('peaking', 'lowshelf', 'highshelf'),
    frequency: fc.oneof(
      between(10, 23000),
      fc.integer({ min: 1e4, max: 2e7 }).map((x) => x / 1000),
    ),
    gainDb: fc.integer({ min: -3e7, max: 3e7 }).map((x) => x / 1e6),
    q: between(0.1, 100),
  });
  const piece = fc.constantFrom(
    ...['64 ', '1: ON PK Fc 99 Hz Gain 30 dB Q 1', 'Filter ', 'Preamp: 30 dB', 'GraphicEQ: 20 9'],
    ...['\n', '\r', '\x85', '\u2028', '\ud800', '\ufeff', '`', '"', '\\', '#', ': ', '- '],
  );
  const name = fc
    .array(fc.oneof(piece, fc.string({ unit: 'binary', maxLength: 3 })))
    .map((all) => all.join(''));
  const bands = fc.record({
    filters: fc.array(filter, { maxLength: 3 }),
    preampDb: between(-99, 0),
  });
  const property = fc.property(bands, name, (given, name) => {
    const text = (format, name) =>
      design.exportEqualizer(given, { format, name, sampleRate: RATE });
    for (const [format, read] of [...PARAMETRIC, ['apo', programs.readAsPipeWire]])
      assertClose(read(text(format, name)), given, 0.011, read.name);
    for (const format of ['graphiceq', 'minidsp']) assert.equal(text(format, name), text(format));
  });
  fc.assert(property, { seed: 26, numRuns: 150 });
});

test('no export holds a control character or a change of direction from a name', () => {
  for (const format of ['apo', 'graphiceq', 'camilladsp', 'minidsp', 'webaudio']) {
    const text = write(format, { name: 'a\x1b\x07\x9b\u202e\u2066\u200f\u061cb' });
    assert.match(text, /^[\n -~]+$/);
  }
});

test('Wavelet, JamesDSP and APO get the same points from GraphicEQ', () => {
  const text = write('graphiceq', { name: HOSTILE });
  const points = programs.readAsWavelet(text);
  assertClose(
    points.map(([, level]) => level),
    expectedDb(points.map(([frequency]) => frequency)),
    0.05,
  );
  assert.deepEqual(programs.readAsJamesDsp(text), points);
  assert.deepEqual(programs.readAsApo(text).points, points);
});

test('miniDSP gets negated feedback terms, at the rate of the device', () => {
  const rows = programs.readAsMiniDsp(write('minidsp', { sampleRate: 96000, name: HOSTILE }));
  assertClose(
    PLACES.map((f) => sectionsDb(rows, f, 96000)),
    expectedDb(PLACES, 96000),
    1e-6,
  );
});

test("Chromium's own nodes give the level, whatever the Q of a shelf", async (t) => {
  const text = write('webaudio', { name: HOSTILE });
  assert.doesNotMatch(text, /</);
  const { page, close } = await openPage();
  t.after(close);
  const levels = await page.evaluate(
    ([json, frequencies]) => {
      const { sampleRate, nodes } = JSON.parse(json);
      const context = new OfflineAudioContext(1, 1, sampleRate);
      const gains = nodes.map(({ node, options }) => {
        const made = new globalThis[node](context, options);
        const magnitudes = new Float32Array(frequencies.length).fill(options.gain);
        made.getFrequencyResponse?.(Float32Array.from(frequencies), magnitudes, magnitudes.slice());
        return magnitudes;
      });
      return frequencies.map(
        (_, i) => 20 * Math.log10(gains.reduce((all, row) => all * row[i], 1)),
      );
    },
    [text, PLACES],
  );
  assertClose(levels, expectedDb(), 0.01);
  const kinds = JSON.parse(text).nodes.map(({ node }) => node);
  assert.deepEqual([kinds[1], kinds[4]], ['IIRFilterNode', 'BiquadFilterNode']);
});

test('the FIR filter has the level to 0.05 dB, and minimum phase', () => {
  const { channels, sampleRate } = decodeWav(write('wav', { sampleRate: 44100 }));
  assert.equal(sampleRate, 44100);
  const levels = PLACES.map((f) => magnitudeDb(spectrumAt(channels[0], f, sampleRate)));
  assertClose(levels, expectedDb(PLACES, 44100), 0.05);

  const withAllpass = { filters: [...filters.slice(0, 4), filters[6]], preampDb };
  const [taps] = decodeWav(
    design.exportEqualizer(withAllpass, { format: 'wav', sampleRate }),
  ).channels;
  assertBelow(errorDb(taps, design.minimumPhase(taps)), -80);
});

test('a length is kept if it is enough, and refused if it is not', () => {
  assert.equal(decodeWav(write('wav', { taps: 20000 })).channels[0].length, 20000);
  assert.throws(() => write('wav', { taps: 256 }), ringdownError('NO_SOLUTION', /give more taps/));
  assert.throws(() => write('apo', { taps: 256 }), ringdownError('INVALID_ARGUMENT', /taps/));
});

test('bare filters need a rate, and get a preamp that keeps them from clipping', () => {
  const bare = { filters: [peaking(1000, 3, 1), peaking(1000, 2.04, 30)] };
  assert.throws(() => design.exportEqualizer(bare, { format: 'minidsp' }), /sampleRate/);
  assert.match(
    design.exportEqualizer(bare, { format: 'apo', sampleRate: RATE }),
    /^Preamp: -5.1 dB/,
  );
});
