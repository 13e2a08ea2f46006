import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeWav, encodeWav } from 'ringdown';
import { levelsDb } from '../equalizer/support.js';
import { assertClose } from '../support/assert.js';
import { magnitudeDb, spectrumAt } from '../support/signals.js';
import { inFolderWith } from './support.js';

/** The analog peak of the Audio EQ Cookbook, as a table 80 dB up. */
function peakTable(centre, gainDb, q) {
  const A = 10 ** (gainDb / 40);
  const rows = Array.from({ length: 200 }, (_, i) => {
    const x = (20 * 1000 ** (i / 199)) / centre;
    const [top, bottom] = [A, 1 / A].map((gain) => Math.hypot(1 - x * x, (x * gain) / q));
    return `${x * centre}\t${80 + 20 * Math.log10(top / bottom)}`;
  });
  return rows.join('\n');
}

const user = inFolderWith({
  'peak.txt': peakTable(500, 6, 2),
  'target.txt': peakTable(500, 2, 2),
  'echo.wav': encodeWav({ channels: [[1, 0.3, ...Array(510).fill(0)]], sampleRate: 44100 }),
  'titled.txt': `Filter: OFF\nPreamp: 20 dB\n${peakTable(500, 6, 2)}`,
  'curve.txt': 'GraphicEQ: 20 -9; 500 -9; 1000 -3; 2000 -9',
  'stereo.txt': 'Preamp: -20 dB\nChannel: 2\nFilter Mid: ON PK Fc 480 Hz Gain -5.3 dB Q 2',
  'prose.txt': 'no table',
});

test('a peak is taken out, in the text of Equalizer APO on standard output', () => {
  const { stdout } = user.succeeds('eq peak.txt --filters 1');
  const [, ...values] = /^Filter 1: ON PK Fc (\S+) Hz Gain (\S+) dB Q (\S+)$/m.exec(stdout);
  assertClose(
    values.map(Number).map((value, i) => value / [500, -6, 2][i]),
    [1, 1, 1],
    0.05,
  );
});

test('a target, a rate and a format are followed', () => {
  user.succeeds('eq peak.txt --target target.txt --format wav --rate 44100 -o fir.wav');
  const { channels, sampleRate } = decodeWav(user.read('fir.wav'));
  const [dip, flat] = [500, 5000].map((f) => magnitudeDb(spectrumAt(channels[0], f, 44100)));
  assertClose([sampleRate, dip - flat], [44100, -4], 0.2);
});

test('an impulse response is a measurement too', () => {
  assertClose(user.json('eq echo.wav --band 20,16000').errorDb, 0, 0.1);
});

test('bounds, steps and fixed bands are followed', () => {
  const limits = '--gain -4.2,0 --q 1,1.8 --shelf-q 0.5 --max-boost none --smoothing 0';
  const steps = '--gain-step 0.5 --q-step 0.25 --frequency-step 30';
  const { filters } = user.json(`eq peak.txt --start stereo.txt ${limits} ${steps}`);
  assert.deepEqual(filters, [{ type: 'peaking', frequency: 510, gainDb: -4, q: filters[0].q }]);
  assert.ok([1, 1.25, 1.5, 1.75].includes(filters[0].q));
  const fixed = user.json('eq titled.txt --graphic 125,500,2000 --q 2').filters;
  assertClose(fixed[1], { frequency: 500, gainDb: -6, q: 2 }, 0.3);
});

test('a preset is converted, and is corrected only on request', () => {
  const levels = ({ filters, preampDb }) => levelsDb(filters, [100, 1000]).map((x) => x + preampDb);
  const converted = user.json('eq curve.txt');
  assertClose(levels(converted), [-9, -3], 0.25);
  assert.match(converted.warnings[0], /taken for a preset/);
  const [low, middle] = levels(user.json('eq curve.txt --as measurement'));
  assertClose(middle - low, -6, 0.6);
  const stepped = user.json('eq stereo.txt --channel R --filters 1 --gain-step 1');
  assert.deepEqual([stepped.preampDb, stepped.filters[0].gainDb], [-20, -5]);
});

test('an equalizer that cannot be made is one line, and leaves nothing', () => {
  user.fails('eq prose.txt', /prose.txt: /);
  user.fails('eq peak.txt --target target.txt -o target.txt', /is an input/);
  user.fails('eq peak.txt --format wav', /needs -o FILE/);
  user.fails('eq peak.txt --band 300', /--band must be two rising frequencies/);
  user.fails('eq peak.txt --gain 3,6', /--gain must be a cut and a boost/);
  user.fails('eq peak.txt --format reaper', /must be one of apo/);
  assert.match(user.succeeds('eq --help').stdout, /--max-boost DB/);
});
