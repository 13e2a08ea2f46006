// MIDI Polyphonic Expression, by its specification 1.0.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertClose } from '../support/assert.js';
import { cents } from '../support/signals.js';
import { BRIGHTNESS, control, off, on, parameter, perform, SUSTAIN, wheel } from './messages.js';
import { frequencyAt, hertzOf, levelDb, MODELS, play, ringing, SINE } from './support.js';

const zone = (members, master = 0) => parameter(6, [members], master);
/** An eighth of the range. */
const UP = 8192 + 1024;
const TWO_PARTIALS = {
  ...SINE,
  modes: [SINE.modes[0], { ...SINE.modes[0], frequency: 1200, amplitude: 0.05 }],
};

function assertPitches(output, notes, label) {
  for (const hertz of notes.map(hertzOf))
    assertClose(cents(frequencyAt(output, hertz, 0.6), hertz), 0, 1, `${label}: ${hertz} Hz`);
}

for (const [kind, model] of Object.entries(MODELS)) {
  test(`${kind}: a member bends its own note by 48 semitones, and the master bends all by 2`, () => {
    for (const [label, setUp, later, notes] of [
      ['a member', zone(15), [wheel(UP, 1)], [56, 73]],
      ['the master', zone(15), [wheel(UP, 1), wheel(0)], [54, 71]],
      [
        'one range for all members',
        [...zone(15), ...parameter(0, [24], 5)],
        [wheel(UP, 1)],
        [53, 73],
      ],
      ['outside the zone', zone(1), [wheel(0), wheel(0, 2)], [48, 71]],
      ['a zone that has ended', [...zone(15), ...zone(0)], [wheel(0, 1), wheel(0)], [48, 73]],
      [
        'an upper zone that takes a member',
        [...zone(15), ...zone(13, 15)],
        [wheel(0, 15)],
        [50, 71],
      ],
      ['a reset', [...zone(15), [0xff]], [wheel(0, 1)], [48, 73]],
    ]) {
      const score = [
        [0, ...setUp, on(50, 1), on(73, 2)],
        [0.1, ...later],
      ];
      assertPitches(perform(model, score), notes, label);
    }
  });

  test(`${kind}: the master's pedal holds a note, which its member then bends no more`, () => {
    const score = [
      [0, ...zone(15), control(SUSTAIN, 127), wheel(UP, 1), on(50, 1)],
      [0.15, off(50, 1), wheel(8192, 1), on(73, 1)],
    ];
    assertPitches(perform(model, score), [56, 73], 'held');
    assert.deepEqual(
      ringing(perform(model, [...score, [0.2, control(SUSTAIN, 0)]]), [56], 0.8),
      [],
    );
  });

  test(`${kind}: pressure swells one note by up to 6 dB, and only in a zone`, () => {
    const rises = (setUp) => {
      const [pressed, plain] = [[[0xd1, 127]], []].map((later) =>
        perform(model, [
          [0, ...setUp, on(50, 1), on(67, 2)],
          [0.1, ...later],
        ]),
      );
      return [50, 67].map((note) => levelDb(pressed, note, 0.5) - levelDb(plain, note, 0.5));
    };
    assertClose(
      [rises(zone(15)), rises([])],
      [
        [6.02, 0],
        [0, 0],
      ],
      0.02,
    );
  });
}

test('controller 74 brightens one note, struck or bowed', () => {
  for (const articulation of ['strike', 'bow']) {
    const [moved, plain] = [[control(BRIGHTNESS, 96, 1)], []].map((later) =>
      perform(
        TWO_PARTIALS,
        [
          [0, ...zone(15), on(50, 1), on(55, 2)],
          [0.1, ...later],
        ],
        1,
        { articulation },
      ),
    );
    const tone = (output, note) => levelDb(output, note + 24, 0.8) - levelDb(output, note, 0.8);
    assertClose(
      [50, 55].map((note) => tone(moved, note) - tone(plain, note)),
      [6.02, 0],
      0.1,
      articulation,
    );
  }
});

test("members play their master's model, and take a bend of every channel once", () => {
  const output = play(MODELS.string, 1, (keys) => {
    for (const bytes of zone(15)) keys.midi(bytes);
    keys.setModel(SINE, { channel: 1 });
    keys.bend({ semitones: 2 });
    keys.noteOn({ note: 60, channel: 5 });
  });
  assert.deepEqual(
    output,
    play(SINE, 1, (keys) => [keys.bend({ semitones: 2 }), keys.noteOn({ note: 60 })]),
  );
});
