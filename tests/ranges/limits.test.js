// Each size of docs/reference/limits.md: one more is refused, with a message that gives the limit.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  stringifyModel as check,
  encodeWav,
  loadAsyncDesigner,
  loadDesigner,
  loadRenderer,
  parseResponse,
  RingdownError,
} from 'ringdown';
import { setOfSfz } from '../../web/samples/sfz/set.js';
import { filesIn } from '../samples/support.js';
import { numbersIn, publishedTable } from '../support/manual.js';
import { noise } from '../support/signals.js';

const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
const sampleRate = 48000;
const rate = { sampleRate };
const many = (count, item) => Array(count).fill(item);
/** A length is checked before the items are, so these take no memory. */
const long = (count) => Array(count);
const rising = (length) => Array.from({ length }, (_, i) => 100 + i);

const sound = noise(2000);
const mode = { frequency: 440, t60: 1, amplitude: 1, phase: 0 };
const modal = (modes) => ({ kind: 'modal', sampleRate, modes });
const bank = (options) => dsp.createModal({ sampleRate, model: modal([mode]), ...options });
const string = (note) => ({ kind: 'string', notes: [{ frequency: 110, t60: 1, ...note }] });
const body = (resonators) => ({ kind: 'body', sampleRate, form: 'parallel', resonators });
const excitation = (fields) => check({ ...modal([]), attack: { sampleRate, ...fields } });
const burst = { kind: 'noise', times: [0, 1], levels: [1, 0] };
const digital = (kind, fields) => ({ kind, domain: 'z', sampleRate, ...fields });
const tf = digital('tf', { b: [1], a: [1, -0.5] });
const ss = digital('ss', { A: [[0.5]], B: [[1]], C: [[1]], D: [[0]] });
const poles = (count, fields) =>
  digital('zpk', { zeros: [], poles: many(count, -0.5), gain: 1, ...fields });
const points = { frequencies: [100, 1000], magnitudeDb: [0, 1] };
const [h, w] = [{ re: [1, 1], im: [0, 0] }, [1, 2]];
const phaser = (options) => dsp.createPhaser({ sampleRate, ...options });

function zones(count, fields, modes = 1) {
  const ones = many(modes, 1);
  const zone = {
    note: 60,
    velocity: 1,
    frequencies: ones,
    t60s: ones,
    residues: many(32, { re: ones, im: ones }),
  };
  return check({ kind: 'instrument', zones: many(count, { ...zone, ...fields }) });
}

/** By the start of "Where: Quantity", a call for each number of the row, or null to pass it over. */
const PROBES = {
  'Every processor': [
    (channels) => bank({ channels }),
    (count) => {
      const processor = bank();
      for (let i = 0; i < count; i++) processor.damp({ when: 1 });
    },
  ],
  'WAV files': [
    (count) => encodeWav({ channels: many(count, [0]), sampleRate }),
    (count) => encodeWav({ channels: [long(count)], sampleRate }),
  ],
  'Text files': [(size) => parseResponse(new Uint8Array(size))],
  parseResponse: [
    (count) => parseResponse('1 1\n'.repeat(count)),
    (count) => parseResponse('1'.repeat(count)),
  ],
  'A modal model': [
    (count) => check(modal(long(count))),
    (count) => check(modal([{ ...mode, gains: many(count, 1) }])),
    (amplitude) => check(modal([{ ...mode, amplitude }])),
  ],
  'The modal bank': [(voices) => bank({ voices }), null],
  strike: [(velocity) => bank().strike({ velocity }), null, (ratio) => bank().strike({ ratio })],
  'fitModes: samples in all': [
    (count) => design.fitModes(long(count), rate),
    (count) => design.fitModes(many(count, sound), rate),
    (maxModes) => design.fitModes(sound, { sampleRate, maxModes }),
    null,
  ],
  Strings: [(voices) => dsp.createString({ sampleRate, voices }), null],
  'A string model': [
    (count) => check({ kind: 'string', notes: long(count) }),
    (count) => check(string({ partials: long(count) })),
    (inharmonicity) => check(string({ inharmonicity })),
    (count) => check(string({ pluck: { levelsDb: many(count, 0), rise: 0 } })),
  ],
  'An instrument model': [
    (count) => check({ kind: 'instrument', zones: long(count) }),
    (count) => zones(1, { frequencies: long(count) }),
    (count) => zones(1, { spectrumDb: long(count) }),
    (count) => zones(Math.ceil(count / 2 ** 17), {}, 4096),
  ],
  fitInstrument: [
    (count) => design.fitInstrument(long(count)),
    (maxBytes) => design.fitInstrument([{}], { maxBytes }),
  ],
  'The instrument': [
    (voices) => dsp.createInstrument({ sampleRate, model: string(), voices }),
    (count) => dsp.createInstrument({ sampleRate, model: string(), tuningTable: many(count, 0) }),
    (count) => dsp.createInstrument({ sampleRate, model: string() }).midi(long(count)),
  ],
  fitString: [(count) => design.fitString(long(count), rate), null, null, null],
  expandDelayLoops: [(maxLoops) => design.expandDelayLoops(modal([mode]), { maxLoops }), null],
  'A body model': [
    (count) => check(body(long(count))),
    null,
    (t60) => check(body([{ ...mode, t60 }])),
  ],
  factorBody: [
    (count) => design.factorBody(long(count), rate),
    null,
    null,
    (maxModes) => design.factorBody(sound, { sampleRate, maxModes }),
  ],
  bodyResponse: [(length) => design.bodyResponse(body([]), length), null],
  'An excitation': [
    (seconds) => excitation({ ...burst, times: [0, seconds] }),
    (count) => excitation({ kind: 'table', samples: long(count) }),
    (count) => excitation({ ...burst, times: long(count) }),
    (count) => excitation({ ...burst, reflections: long(count) }),
  ],
  'ss, zpk': [(order) => check(poles(order))],
  'tf, direct': [(count) => check({ ...tf, b: long(count) })],
  'sos; parallel': [
    (count) => check(digital('sos', { sections: long(count) })),
    (count) => check(digital('parallel', { sections: long(count), direct: [] })),
  ],
  frequencyResponse: [(length) => design.impulseResponse(tf, length)],
  simulate: [(count) => design.simulate(many(count, ss), [many(count, 1)]), null],
  markovParameters: [(count) => design.markovParameters(tf, count), null],
  discretize: [
    (order) => design.discretize(poles(order, { domain: 's' }), { sampleRate, method: 'optimal' }),
  ],
  massSpringModes: [
    (count) => design.massSpringModes({ mass: many(count, 1), stiffness: many(count, 1) }),
    null,
  ],
  'A measured response': [
    (count) => design.fitResponse({ ...points, frequencies: long(count) }, rate),
    (level) => design.fitResponse({ ...points, magnitudeDb: [0, level] }, rate),
  ],
  Equalizers: [
    (filters) => design.fitEqualizer(points, { sampleRate, filters }),
    (count) => design.buildEqualizer({ filters: long(count) }, rate),
    (taps) => design.exportEqualizer({ filters: [] }, { format: 'wav', sampleRate, taps }),
    (count) => design.parseEqualizer('\n'.repeat(count)),
  ],
  exponentialSweep: [
    (duration) => design.exponentialSweep({ sampleRate, duration }),
    (count) => design.deconvolveSweep(long(count), design.exponentialSweep(rate)),
  ],
  'Filter fits': [(count) => design.minimumPhase(long(count))],
  fitResponse: [
    (sections) => design.fitResponse(points, { sampleRate, sections }),
    (sections) => design.fitResponse(points, { sampleRate, sections, method: 'chebyshev' }),
  ],
  fitParallel: [(sections) => design.fitParallel(points, { sampleRate, sections })],
  invfreqz: [
    (nb) => design.invfreqz(h, w, nb, 1),
    (na) => design.invfreqz(h, w, 1, na),
    (iterations) => design.invfreqz(h, w, 1, 1, { iterations }),
    null,
  ],
  invfreqs: [(nb) => design.invfreqs(h, w, nb, 1)],
  linearPrediction: [(order) => design.linearPrediction(sound, order)],
  fitPowerSpectrum: [
    (count) => design.fitPowerSpectrum(many(count, 1), many(count, 1), 1, 1),
    (nb) => design.fitPowerSpectrum([1, 1], w, nb, 1),
  ],
  differentiator: [(order) => design.differentiator({ sampleRate, order })],
  spectralFactor: [(count) => design.spectralFactor(long(count))],
  minimumPhaseResponse: [
    (fftSize) => design.minimumPhaseResponse(points, { sampleRate, fftSize }),
    (length) => design.warpSignal(sound, 0.5, { length }),
  ],
  'The phaser': [
    null,
    (count) => phaser({ frequencies: rising(count) }),
    (count) => phaser({ frequencies: rising(count), order: 2 }),
    (feedback) => phaser({ feedback }),
  ],
  objectModes: [
    (maxModes) => design.objectModes({ shape: 'bar', maxModes }),
    (count) => design.objectModes({ shape: 'bar', pickups: long(count) }),
    (length) => design.objectModes({ shape: 'bar', length }),
  ],
  objectShapes: [
    (count) => design.objectShapes({ shape: 'bar' }, long(count)),
    (count) =>
      design.objectShapes(
        { shape: 'plate', thickness: 1e-4 },
        many(Math.ceil(count / 1000), [0, 0]),
      ),
  ],
  phaserResponse: [(count) => design.phaserResponse(rate, long(count))],
};

const rows = publishedTable('limits', 'Limit');
const rowOf = (start) =>
  rows.find(([where, quantity]) => `${where}: ${quantity}`.startsWith(start));
for (const [start, probes] of Object.entries(PROBES)) {
  test(`the limits of ${start}`, () => {
    const row = rowOf(start);
    const limits = numbersIn(row[2]);
    assert.equal(limits.length, probes.length);
    for (const [i, limit] of limits.entries()) {
      if (!probes[i]) continue;
      const givesLimit = (error) =>
        error instanceof RingdownError && numbersIn(error.message).includes(limit);
      assert.throws(() => probes[i](limit + 1), givesLimit, `${limit} of ${row[1]}`);
    }
  });
}

const limitsOf = (start) => numbersIn(rowOf(start)[2]);
const refusesPast = (limit, call) =>
  assert.throws(
    call,
    (error) => error.code === 'LIMIT_EXCEEDED' && numbersIn(error.message).includes(limit),
  );

test('the limits on products, which a message gives for one factor', () => {
  const model = modal(many(2 ** 14, mode));
  refusesPast(limitsOf('The modal bank')[1] / 2 ** 14, () => bank({ model, voices: 256 }));
  refusesPast(limitsOf('fitModes: samples in all')[3] / 8, () =>
    design.fitModes(many(8, sound), { sampleRate, maxModes: 4096 }),
  );
  refusesPast(limitsOf('bodyResponse')[1] / 256, () =>
    design.bodyResponse(body(many(256, mode)), 2 ** 24),
  );
  refusesPast(limitsOf('invfreqz')[3] / 500, () =>
    design.fitImpulseResponse(noise(70000), 498, 1, { sampleRate, iterations: 0 }),
  );
});

test('the limits on the work of a call and on the size of its result', () => {
  const wide = { ...ss, C: many(128, [1]), D: many(128, [0]) };
  refusesPast(limitsOf('simulate')[1], () => design.simulate(wide, [new Float64Array(2 ** 20)]));
  refusesPast(limitsOf('markovParameters')[1], () => design.markovParameters(wide, 2 ** 20));
  const comb = { ...tf, a: many(2 ** 16, 1) };
  refusesPast(limitsOf('Those')[0], () => design.impulseResponse(comb, 2 ** 24));
  const [, coupled] = limitsOf('massSpringModes');
  const damping = many(coupled + 1, many(coupled + 1, 1));
  const diagonals = { mass: many(coupled + 1, 1), stiffness: rising(coupled + 1) };
  refusesPast(coupled, () => design.massSpringModes({ ...diagonals, damping }));
});

const rejectsPast = (limit, promise) =>
  assert.rejects(promise, ({ message }) => numbersIn(message).includes(limit));

test('the limit on workers', async () => {
  const [workers] = limitsOf('loadAsyncDesigner');
  await rejectsPast(workers, loadAsyncDesigner({ workers: workers + 1 }));
});

test('the limits of SFZ files, which a short text can pass by repeating itself', async () => {
  const [line, characters, includes, opcodes] = limitsOf('SFZ files');
  const read = (text) => setOfSfz(filesIn({ 'i.sfz': text, 'empty.sfz': '' }), 'i.sfz');
  await rejectsPast(line, read('x'.repeat(line + 1)));
  const defined = `#define $LONG ${'x'.repeat(2 ** 15)}\n`;
  await rejectsPast(characters, read(defined + '$LONG\n'.repeat(characters / 2 ** 15)));
  await rejectsPast(includes, read('#include "empty.sfz"\n'.repeat(includes + 1)));
  const shared = rising(2 ** 12).map((i) => `label_cc${i}=x\n`);
  const regions = '<region>\n'.repeat(opcodes / 2 ** 12 + 1);
  await rejectsPast(opcodes, read(`<global>\n${shared.join('')}${regions}`));
});
