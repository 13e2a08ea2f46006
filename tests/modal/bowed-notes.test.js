// The bow as an articulation of the instrument.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { readPreset } from '../support/presets.js';
import { cents, peak, render } from '../support/signals.js';
import { dsp, mode, modelOf, RATE } from './support.js';
import { assertOnKey, between, levelDb, strongestFrequency } from './tones.js';

const BAR = modelOf([mode(440, 4, 0.5), mode(1213, 1, 0.3)]);
const STRING = { kind: 'string', notes: [{ frequency: 220, t60: 4 }] };

function play(seconds, script, options = { articulation: 'bow' }) {
  const keys = dsp.createInstrument({ sampleRate: RATE, model: BAR, ...options });
  script(keys);
  const [output] = render(keys, seconds * RATE);
  keys.dispose();
  return output;
}

test('a note or the whole instrument can be bowed, at the pitch of the key', () => {
  const note = { note: 'C5', velocity: 1 };
  const bowed = play(2, (keys) => keys.noteOn({ ...note, articulation: 'bow' }), {});
  assertClose(levelDb(bowed, 1.7), levelDb(bowed, 1.2), 0.05);
  assertClose(cents(strongestFrequency(between(bowed, 1.5, 2)), 440), 300, 1);
  assert.deepEqual(
    play(2, (keys) => keys.midi([0x90, 72, 127])),
    bowed,
  );
  assert.deepEqual(
    play(0.1, (keys) => keys.noteOn({ ...note, articulation: 'strike' })),
    play(0.1, (keys) => keys.noteOn(note), {}),
  );
});

test('keys with a weak fundamental, which a bow would pull flat, keep their pitch', () => {
  for (const [name, note, force] of [
    ['guitar', 37],
    ['guitar', 67, 0.9],
    ['tubular-bells', 70],
    ['piano', 21],
  ])
    assertOnKey(readPreset(`${name}.ringdown`), note, force);
});

test('a key that comes up lifts the bow, and the pedal lets the note ring on', () => {
  const note = (keys) => keys.noteOn({ note: 69, duration: 1 });
  assert.equal(peak(between(play(2, note), 1.9, 2)), 0);
  const held = play(2.5, (keys) => {
    keys.sustain({ down: true });
    note(keys);
  });
  assertClose(levelDb(held, 1.2) - levelDb(held, 2.2), 15, 0.05);
});

test('expression and bowVelocity move the speed of a bow that sounds', () => {
  const rise = (move, options) => {
    const output = play(
      2.5,
      (keys) => {
        keys.noteOn({ note: 69, force: 1 });
        move(keys);
      },
      { articulation: 'bow', ...options },
    );
    return levelDb(output, 2.2);
  };
  const plain = rise(() => {});
  assertClose(rise((keys) => keys.midi([0xb0, 11, 90], { when: 1 })) - plain, -6, 0.2);
  assertClose(
    rise((keys) => keys.midi([0xb1, 11, 90], { when: 1 })),
    plain,
    1e-9,
    'another channel',
  );
  assertClose(rise(() => {}, { bowVelocity: 2 }) - plain, 6, 0.2);

  const swell = play(2.5, (keys) => {
    keys.midi([0xb0, 11, 0]);
    keys.noteOn({ note: 69, force: 1 });
    keys.midi([0xb0, 11, 127], { when: 0.5 });
  });
  assertBelow(peak(between(swell, 0, 0.5)), 1e-12);
  assertClose(levelDb(swell, 2.2), plain, 0.1, 'a swell from nothing');
});

test('aftertouch presses the bow, on a channel or on one key', () => {
  const level = (...messages) => {
    const output = play(1, (keys) => {
      keys.noteOn({ note: 69, force: 0 });
      for (const bytes of messages) keys.midi(bytes, { when: 0.1 });
    });
    return peak(between(output, 0.8, 1));
  };
  assertAbove(level([0xd0, 127]), 0.005);
  assert.equal(level([0xa0, 69, 127]), level([0xd0, 127]));
  assertBelow(level([0xa0, 70, 127], [0xd1, 127]), 1e-12);
  assertBelow(level([0xd0, 127], [0xb0, 121, 0]), 1e-12);
});

test('a string model refuses the bow', () => {
  const refusal = { name: 'RingdownError', message: /articulation.*string model/ };
  const create = (options) => dsp.createInstrument({ sampleRate: RATE, ...options });
  assert.throws(() => create({ model: STRING, articulation: 'bow' }), refusal);
  assert.throws(() => create({ model: BAR, articulation: 'bow' }).setModel(STRING), refusal);
  const keys = create({ model: BAR });
  keys.setModel(STRING, { when: 1 });
  keys.noteOn({ note: 60, articulation: 'bow', when: 0.5 });
  assert.throws(() => keys.noteOn({ note: 60, articulation: 'bow', when: 2 }), refusal);
});
