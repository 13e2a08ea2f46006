// Whole songs, as the command and the demo play them.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { channelsFor, perform } from '../../web/samples/perform.js';
import { isNoteOn, readSong } from '../../web/samples/song.js';
import { midiFile } from '../samples/support.js';
import { assertAbove, assertBelow } from '../support/assert.js';
import { dataPath, needsData } from '../support/data.js';
import { readPreset } from '../support/presets.js';
import { energy, peak } from '../support/signals.js';
import { control, off, on, PAN } from './messages.js';
import { dsp, RATE, ringing, SINE } from './support.js';

function heard(model, { messages, seconds }, options) {
  const channels = channelsFor(model, messages);
  const keys = dsp.createInstrument({ sampleRate: RATE, model, channels, ...options });
  return perform(keys, { channels, messages, seconds }).channels;
}

/** Each event has its time in tenths of a second. */
const songOf = (...events) =>
  readSong(
    midiFile([
      events.map(([time, bytes], i) => [20 * (time - (events[i - 1]?.[0] ?? 0)), ...bytes]),
    ]),
  );

test('notes that overlap on one key end at the last note off, and one with no off holds no other', () => {
  const [down, up, last] = [on(60), off(60), [20, on(90, 0, 1)]];
  for (const [events, times] of [
    [
      [
        [0, down],
        [2, down],
        [4, up],
        [10, up],
      ],
      [0.8],
    ],
    [
      [
        [0, down],
        [1, down],
        [2, down],
        [3, up],
        [4, up],
        [10, up],
      ],
      [0.8],
    ],
    [
      [
        [0, down],
        [2, down],
        [4, up],
        [7, down],
        [10, up],
      ],
      [0.8],
    ],
    [
      [
        [0, down],
        [4, up],
        [10, up],
      ],
      [],
    ],
    [
      [
        [0, down],
        [4, down],
        [4, up],
        [4, up],
      ],
      [],
    ],
    [
      [
        [0, down],
        [2, on(60, 1)],
        [4, up],
        [4, off(60, 1)],
      ],
      [],
    ],
  ]) {
    const [output] = heard(SINE, songOf(...events, last));
    const sounding = [0.8, 1.5].filter((time) => ringing(output, [60], time).length > 0);
    assert.deepEqual(sounding, times, JSON.stringify(events));
  }
});

test('a song that pans is in stereo, and another keeps the channels of its model', () => {
  const [left, right] = heard(SINE, songOf([0, control(PAN, 0)], [0, on(60)], [2, off(60)]));
  assertAbove(peak(left), 0.05);
  assert.equal(peak(right), 0);
  assert.equal(heard(SINE, songOf([0, control(PAN, 64)], [0, on(60)], [2, off(60)])).length, 1);
});

test(
  'real performances keep under full scale, and lose nothing to the limit on voices',
  needsData,
  () => {
    const piano = readPreset('piano.ringdown');
    for (const name of readdirSync(dataPath('songs'))) {
      const song = readSong(readFileSync(dataPath(`songs/${name}`)));
      const start = song.messages.find(isNoteOn).time;
      const messages = song.messages.filter(({ time }) => time < start + 25);
      const [usual, roomy] = [undefined, 128].map(
        (voices) => heard(piano, { messages, seconds: start + 25 }, { voices })[0],
      );
      assertBelow(peak(usual), 1, name);
      const lost = roomy.map((x, n) => x - (usual[n] ?? 0));
      assertBelow(energy(lost), 1e-6 * energy(roomy), name);
    }
  },
);
