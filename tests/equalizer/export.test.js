// Each format is read back by the rules of the program that loads it, and not by our own reader.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeWav, loadDesigner } from 'ringdown';
import { assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { openPage } from '../support/browser.js';
import { errorDb, magnitudeDb, spectrumAt } from '../support/signals.js';
import { levelsDb, logSteps, peaking, RATE, sectionsDb } from './support.js';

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

function readAsApo(text) {
  const types = {
    PK: 'peaking',
    LSC: 'lowshelf',
    HSC: 'highshelf',
    HPQ: 'highpass',
    LPQ: 'lowpass',
    AP: 'allpass',
  };
  const read = { filters: [], preampDb: 0 };
  for (const line of text.trimEnd().split(/[\n\r\x85\u2028]/)) {
    if (line.startsWith('#')) continue;
    const [command, value] = line.split(':');
    const after = (word) => value.split(` ${word} `)[1]?.split(' ')[0] ?? '0';
    if (command === 'Preamp') {
      read.preampDb += Number.parseFloat(value);
    } else {
      assert.match(line, /^Filter \d+: ON [A-Z]+ Fc \S+ Hz( Gain \S+ dB)? Q \S+$/);
      const frequency = after('Fc') * (after('Fc').at(-4) === '.' ? 1000 : 1);
      read.filters.push({
        type: types[after('ON')],
        frequency,
        gainDb: +after('Gain'),
        q: +after('Q'),
      });
    }
  }
  return read;
}

/** The block style of YAML, as far as the export uses it. */
function readYaml(text) {
  const lines = text
    .trimEnd()
    .replace(/^( *)- (\w+:)/gm, '$1-\n$1  $2')
    .split('\n');
  const scalar = (word) => (/^["\d-]/.test(word) ? JSON.parse(word) : word);
  function block(depth) {
    const isList = lines[0].trim().startsWith('-');
    const entries = [];
    while (lines[0]?.search(/\S/) === depth) {
      const [, key, value] = /^ *(-|\w+:)(?: (.*))?$/.exec(lines.shift());
      entries.push([key.slice(0, -1), value ? scalar(value) : block(depth + 2)]);
    }
    return isList ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }
  const whole = block(0);
  assert.deepEqual(lines, []);
  return whole;
}

test('Equalizer APO gets the same filters, and the name stays a comment', () => {
  const text = write('apo', { name: HOSTILE });
  assertClose(readAsApo(text), { filters, preampDb }, 1e-6);
  assert.match(text, /^Preamp: -5.3 dB\n.*\n# Mine Include[^`:\n]*é\n$/s);
  assertClose(design.parseEqualizer(text), equalizer, 1e-6);
});

test('no export holds a control character or a change of direction from a name', () => {
  for (const format of ['apo', 'graphiceq', 'camilladsp', 'minidsp', 'webaudio']) {
    const text = write(format, { name: 'a\x1b\x07\x9b\u202e\u2066\u200f\u061cb' });
    assert.match(text, /^[\n -~]+$/);
  }
});

test('GraphicEQ is one line, at the frequencies that Wavelet requires', () => {
  const [, list] = /^GraphicEQ: (.*)\n$/.exec(write('graphiceq', { name: HOSTILE }));
  const points = list.split('; ').map((point) => point.split(' ').map(Number));
  const frequencies = points.map(([frequency]) => frequency);
  assert.equal(frequencies.length, 127);
  assert.deepEqual(frequencies.slice(0, 8), [20, 21, 22, 23, 24, 26, 27, 29]);
  assert.deepEqual(frequencies.slice(70, 74), [924, 977, 1032, 1090]);
  assert.deepEqual(frequencies.slice(-4), [16860, 17809, 18812, 19871]);
  assertClose(
    points.map(([, level]) => level),
    expectedDb(frequencies),
    0.05,
  );
});

test('CamillaDSP gets filters and a pipeline step that runs them all', () => {
  const config = readYaml(write('camilladsp', { name: HOSTILE }));
  assert.deepEqual(Object.keys(config), ['title', 'filters', 'pipeline']);
  assert.match(config.title, /^Mine Include: x.txt Preamp.*"\\" #: é$/);
  assert.deepEqual(config.pipeline, [{ type: 'Filter', names: Object.keys(config.filters) }]);
  const [gain, ...biquads] = Object.values(config.filters);
  assert.deepEqual(gain, { type: 'Gain', parameters: { gain: preampDb } });
  const types = ['Lowshelf', 'Peaking', 'Peaking', 'Highshelf', 'Highpass', 'Lowpass', 'Allpass'];
  filters.forEach(({ frequency: freq, gainDb: gain, q }, i) => {
    const parameters = { type: types[i], freq, ...(gain && { gain }), q };
    assertClose(biquads[i], { type: 'Biquad', parameters }, 1e-6);
    assert.deepEqual(Object.keys(biquads[i].parameters), Object.keys(parameters));
  });
});

test('miniDSP gets negated feedback terms, at the rate of the device', () => {
  const text = write('minidsp', { sampleRate: 96000, name: HOSTILE });
  const lines = text.trimEnd().split(',\n');
  const rows = filters.map((_, i) => {
    assert.equal(lines.shift(), `biquad${i + 1}`);
    const [b0, b1, b2, a1, a2] = ['b0', 'b1', 'b2', 'a1', 'a2'].map((key) =>
      Number(new RegExp(`^${key}=(-?\\d\\.\\d+)$`).exec(lines.shift())[1]),
    );
    return [b0, b1, b2, 1, -a1, -a2];
  });
  assert.deepEqual(lines, []);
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
