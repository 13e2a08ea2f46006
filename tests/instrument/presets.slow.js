// Every key of every instrument preset: its tuning, its loudness, and how long it rings.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { needsData } from '../support/data.js';
import { onsetOf } from '../support/distance.js';
import { INSTRUMENT_SETS, instrumentNotes, readFlac } from '../support/instruments.js';
import { published } from '../support/manual.js';
import { presetBytes, readPreset } from '../support/presets.js';
import { energy } from '../support/signals.js';
import { mean } from './fidelity.js';
import {
  centsOfPartial,
  centsOfString,
  keysOf,
  largestStepDb,
  loudnessOfKeys,
  mostTakes,
  striker,
} from './hearing.js';
import { hertzOf } from './support.js';

const [CENTS] = published('instrument-fitting', 'every key is within # cents');
const [STEP_DB] = published('instrument-fitting', 'and repeats lie within # dB');
const [USUAL, LONGEST] = published(
  'instrument-fitting',
  'under # times as long in the median zone, and under # times',
);

/** Those that are tuned by one partial, and its ratio to the pitch. */
const TUNED_BY = { vibraphone: 1, xylophone: 1, hang: 1, 'tubular-bells': 2 };

const layersOf = ({ zones }) => [...new Set(zones.map(({ velocity }) => velocity))].sort();
const decibels = (power) => 10 * Math.log10(power);

/** The seconds in which a recording would fall by 60 dB, if it went on as it does before any fade. */
function lifeOfRecording({ channels, sampleRate }) {
  const onset = onsetOf(channels[0]);
  const seconds = (channels[0].length - onset) / sampleRate;
  const levelDb = (from, to) => {
    const span = [from, to].map((time) => onset + Math.round(time * sampleRate));
    return decibels(
      mean(channels.map((samples) => energy(samples.subarray(...span)))) / (to - from),
    );
  };
  const [early, late] = [0.1, 0.35].map((share) =>
    levelDb(share * seconds, (share + 0.25) * seconds),
  );
  const left = 60 - (levelDb(0, 0.4) - late);
  return seconds * Math.max(1, 0.475 + (0.25 * left) / (early - late));
}

/** The seconds until each mode of a zone is 60 dB under the start of the whole. */
function lifeOfZone({ t60s, residues, spectrumDb }) {
  const startDb = decibels(spectrumDb.reduce((sum, db) => sum + 10 ** (db / 10), 0));
  const levelDb = (i) =>
    decibels(mean(residues.map(({ re, im }) => (re[i] ** 2 + im[i] ** 2) / 2)));
  return Math.max(...t60s.map((t60, i) => t60 * (1 + (levelDb(i) - startDb) / 60)));
}

for (const name of INSTRUMENT_SETS) {
  const model = readPreset(`${name}.ringdown`);

  test(`${name}: in equal temperament, every key, layer and take is in tune`, (t) => {
    const centsOf = TUNED_BY[name] ? centsOfPartial(TUNED_BY[name]) : centsOfString;
    for (const note of keysOf(model)) {
      const rate = Math.min(48000, Math.max(4000, Math.round(24 * hertzOf(note))));
      const near = model.zones.filter((zone) => Math.abs(zone.note - note) < 7);
      const strike = striker(t, { ...model, zones: near }, rate, { equalTemperament: true });
      for (const velocity of layersOf(model)) {
        for (let take = mostTakes(model); take > 0; take--) {
          const sharp = centsOf(strike(note, velocity, 1), rate, note);
          assertClose(sharp, 0, CENTS, `key ${note} at ${velocity}`);
        }
      }
    }
  });

  test(`${name}: neighbouring keys and repeats are alike in loudness, at every velocity`, (t) => {
    let softer = [];
    for (const velocity of [0.1, 0.35, 0.5, 0.65, 0.8, 1]) {
      const keys = loudnessOfKeys(t, model, velocity);
      assertBelow(largestStepDb(keys), STEP_DB, `at ${velocity}`);
      for (const [i, takes] of softer.entries()) assertAbove(mean(keys[i]), mean(takes) + 1);
      softer = keys;
    }
  });

  test(`${name}: no mode outlives the recordings of its key by much`, needsData, async () => {
    const lives = new Map();
    for (const { note, path } of instrumentNotes(name)) {
      // The xylophone's files have the written pitch.
      const key = Math.round(note) + (name === 'xylophone' ? 12 : 0);
      lives.set(key, Math.max(lives.get(key) ?? 0, lifeOfRecording(await readFlac(path))));
    }
    const ratios = model.zones.map((zone) => {
      const distanceOf = (key) => Math.abs(key - zone.note);
      const [nearest] = [...lives.keys()].sort((a, b) => distanceOf(a) - distanceOf(b));
      const ratio = lifeOfZone(zone) / lives.get(nearest);
      assertBelow(ratio, LONGEST, `key ${zone.note}`);
      return ratio;
    });
    assertBelow(ratios.sort((a, b) => a - b)[ratios.length >> 1], USUAL, 'the median');
  });
}

test('a low key of the piano dies away while it is held', (t) => {
  const piano = readPreset('piano.ringdown');
  const rate = 4000;
  const strike = striker(t, piano, rate);
  for (const velocity of layersOf(piano)) {
    const [left] = strike(30, velocity, 61);
    const levelDb = (time) => decibels(energy(left.subarray((time - 1) * rate, (time + 1) * rate)));
    assertAbove(levelDb(10) - levelDb(60), 45, `at ${velocity}`);
  }
});

test('the piano is played as one, and is under 400 kB', () => {
  assert.deepEqual(readPreset('piano.ringdown').piano, {});
  assertBelow(presetBytes('piano.ringdown').length, 400_000);
});
