// Raw MIDI, by the MIDI 1.0 specification and its practice RP-015.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertBelow, assertClose } from '../support/assert.js';
import { cents } from '../support/signals.js';
import { control, off, on, parameter, perform, wheel } from './messages.js';
import { dsp, frequencyAt, hertzOf, levelDb, MODELS, RATE, ringing, SINE } from './support.js';

const EVERY_KEY_AT_59 = Array.from({ length: 128 }, () => [59, 0, 0]).flat();

for (const [kind, model] of Object.entries(MODELS)) {
  const left = (score, notes = [60, 64, 68]) => ringing(perform(model, score), notes, 0.7);
  // 60 is held by the pedal, 64 by its key, and 68 by the pedal of another channel.
  const chord = [
    [0, on(60), on(64), on(68, 1), control(64, 127), control(64, 64, 1)],
    [0.15, off(60), on(68, 1, 0)],
  ];

  test(`${kind}: a note off, or a velocity of 0, ends that key on that channel`, () => {
    assert.deepEqual(
      left([
        [0, on(60), on(64), on(68, 1)],
        [0.15, off(60), on(64, 0, 0), off(68)],
      ]),
      [68],
    );
  });

  test(`${kind}: the channel modes act as specified, with the pedal down`, () => {
    for (const [messages, expected] of [
      [[], [60, 64, 68]],
      [[control(64, 63)], [64, 68]],
      [[control(120)], [68]],
      [[control(121)], [64, 68]],
      [[control(123)], [60, 64, 68]],
      [[control(123), control(64)], [68]],
      [[control(127), control(64)], [68]],
      [
        [control(122), control(64)],
        [64, 68],
      ],
      [[control(120, 0, 1)], [60, 64]],
      [[[0xff]], []],
      [
        [[0xf8], [0xc0, 5], [0xd0, 9], [0xa0, 64, 9], [0xf0, 0x7e, 1, 0xf7]],
        [60, 64, 68],
      ],
    ]) {
      assert.deepEqual(left([...chord, [0.3, ...messages]]), expected, JSON.stringify(messages));
    }
  });

  test(`${kind}: all sound off also cuts a release short`, () => {
    const output = perform(model, [
      [0, on(45)],
      [0.15, off(45), control(120)],
    ]);
    assertBelow(levelDb(output, 45, 0.18), levelDb(output, 45, 0.02) - 90);
  });

  test(`${kind}: the sostenuto pedal holds only the keys that were down`, () => {
    const score = [
      [0, on(60), control(66, 127), on(64), control(66, 100)],
      [0.15, off(60), off(64)],
    ];
    assert.deepEqual(left(score, [60, 64]), [60]);
    assert.deepEqual(left([...score, [0.3, control(66)]], [60, 64]), []);
  });

  test(`${kind}: the wheel, its range and every tuning move a note that rings`, () => {
    for (const [messages, semitones] of [
      [[wheel(0)], -2],
      [[wheel(12288)], 1],
      [[wheel(0, 1)], 0],
      [[wheel(0), control(121)], 0],
      [[...parameter(0, [7, 50]), wheel(4096)], -3.75],
      [[...parameter(0, [12]), control(121), wheel(12288), control(6, 1)], 6],
      [[...parameter(0, [4]), control(99, 0), control(6, 1), wheel(0)], -4],
      [[...parameter(1, [96]), ...parameter(2, [62])], -1.5],
      [[...parameter(2, [64]), control(96), control(96), control(97)], 1],
      [[...parameter(0, [1, 99]), control(96), control(96), wheel(0)], -2.01],
      [[[0xf0, 0x7f, 0x7f, 4, 4, 0, 66, 0xf7]], 2],
      [[[0xf0, 0x7f, 0x7f, 4, 3, 0, 32, 0xf7]], -0.5],
      [[[0xf0, 0x7f, 0x7f, 8, 2, 0, 2, 59, 0, 0, 0, 60, 60, 64, 0, 0xf7]], 0.5],
      [[[0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 127, 127, 127, 0xf7]], 0],
      [[[0xf0, 0x7e, 0x7f, 8, 7, 0, 0, 1, 60, 61, 32, 0, 0xf7]], 1.25],
      [[[0xf0, 0x7e, 0, 8, 1, 0, ...Array(16).fill(32), ...EVERY_KEY_AT_59, 0, 0xf7]], -1],
      [[[0xf0, 0x7f, 0x7f, 8, 8, 0, 0, 1, 34, ...Array(11).fill(64), 0xf7]], -0.3],
      [[[0xf0, 0x7f, 0x7f, 8, 8, 0, 0, 2, 34, ...Array(11).fill(64), 0xf7]], 0],
      [[[0xf0, 0x7f, 0x7f, 8, 9, 3, 127, 127, 96, 0, ...Array(22).fill(64), 0xf7]], 0.5],
      [[[0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 60, 61], [0xf0], [0xf0, 0xf7]], 0],
    ]) {
      const hertz = hertzOf(60 + semitones);
      const output = perform(
        model,
        [
          [0, on(60)],
          [0.05, ...messages],
        ],
        0.6,
      );
      assertClose(cents(frequencyAt(output, hertz, 0.3), hertz), 0, 0.5, JSON.stringify(messages));
    }
  });
}

test('volume and expression scale new notes, and a reset keeps the volume', () => {
  const level = (...messages) => levelDb(perform(SINE, [[0, ...messages, on(60)]], 0.2), 60, 0.05);
  const half = 40 * Math.log10(64 / 127);
  const both = [control(7, 64), control(11, 64)];
  assertClose(
    [level(...both) - level(), level(...both, control(121)) - level()],
    [2 * half, half],
    0.01,
  );
});

test('the resets of GM, GS and XG end every note, and take back tuning and volume', () => {
  const plain = levelDb(perform(SINE, [[0.2, on(60)]]), 60, 0.5);
  for (const reset of [
    [0xf0, 0x7e, 0x7f, 9, 1, 0xf7],
    [0xf0, 0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41, 0xf7],
    [0xf0, 0x43, 0x10, 0x4c, 0, 0, 0x7e, 0, 0xf7],
  ]) {
    const output = perform(SINE, [
      [0, ...parameter(2, [69]), control(7, 90), [0xf0, 0x7f, 0x7f, 4, 1, 0, 99, 0xf7], on(70)],
      [0.15, reset],
      [0.2, on(60)],
    ]);
    assertClose(levelDb(output, 60, 0.5), plain, 0.01);
    assertBelow(levelDb(output, 75, 0.5), plain - 80);
  }
});

test('a broken message is an error', () => {
  const keys = dsp.createInstrument({ sampleRate: RATE, model: SINE });
  for (const bytes of [
    [],
    [60, 100],
    [0x90, 60],
    [0x90, 128, 1],
    [0x90, 60.5, 1],
    [0x90, 60, 1, 62, 1],
    'abc',
  ]) {
    assert.throws(() => keys.midi(bytes), { code: 'INVALID_ARGUMENT', message: /^bytes/ });
  }
});
