// Notes, pedals and cancels, asked for in any order, against a plain model of which notes must sound.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { levelDb, MODELS, play, SINE } from './support.js';

/** Events fall on these steps, and the keys are listened to in between. */
const [STEP, STEPS] = [0.15, 12];
/** No two keys share a harmonic. A piano's second strike may cancel one of them, but not both. */
const KEYS = [60, 63, 66];
const HARMONICS = [0, 12];

const PIANO = {
  kind: 'instrument',
  piano: { resonance: 0 },
  zones: [
    {
      note: 69,
      velocity: 1,
      frequencies: [440, 880],
      t60s: [60, 60],
      residues: [{ re: [0, 0], im: [0.06, 0.06] }],
    },
  ],
};

const note = fc.record({
  key: fc.constantFrom(...KEYS),
  start: fc.nat(STEPS - 2),
  length: fc.integer({ min: 1, max: 4 }),
  hasDuration: fc.boolean(),
});
const pedal = fc.record({ step: fc.nat(STEPS - 1), down: fc.boolean() });

/** Calls of one step get times a little apart. */
function callsOf(notes, pedals) {
  const calls = [
    ...notes.flatMap(({ key, start, length, hasDuration }) => [
      { type: 'on', key, step: start, length: hasDuration ? length : undefined },
      ...(hasDuration ? [] : [{ type: 'off', key, step: start + length }]),
    ]),
    ...pedals.map(({ step, down }) => ({ type: 'pedal', step, down })),
  ];
  return calls.map((call, i) => ({ ...call, time: call.step * STEP + 0.0005 * i }));
}

function ask(keys, { type, key, time, length, down }) {
  if (type === 'on')
    keys.noteOn({ note: key, when: time, duration: length && length * STEP + 0.0002 });
  if (type === 'off') keys.noteOff({ note: key, when: time });
  if (type === 'pedal') keys.sustain({ down, when: time });
  if (type === 'cancel') keys.cancel({ after: time });
}

/** What is left of the calls, by time. */
function survivors(calls) {
  let kept = [];
  for (const call of calls) {
    kept = call.type === 'cancel' ? kept.filter(({ time }) => time < call.time) : [...kept, call];
  }
  return kept.sort((a, b) => a.time - b.time);
}

/** A key sounds from a note on until it is up while the pedal is. Its first off, or its last note's duration, lifts it. */
function mustSound(calls, key, time) {
  let [isSounding, isDown, isPedalDown, end] = [false, false, false, Infinity];
  for (const call of [...survivors(calls).filter((each) => each.time < time), { time }]) {
    if (end < call.time) isDown = false;
    isSounding &&= isDown || isPedalDown;
    if (call.type === 'pedal') isPedalDown = call.down;
    if (call.key !== key) continue;
    isDown = call.type === 'on';
    isSounding ||= isDown;
    end = call.length ? call.time + call.length * STEP + 0.0002 : Infinity;
  }
  return isSounding;
}

const shuffled = (calls) => fc.shuffledSubarray(calls, { minLength: calls.length });
const batch = (most) =>
  fc
    .tuple(fc.array(note, { maxLength: most, size: 'max' }), fc.array(pedal, { maxLength: 4 }))
    .map(([notes, pedals]) => callsOf(notes, pedals));

/** Some calls, perhaps a cancel, and then more, which fall a little later within each step. */
const scripts = fc
  .tuple(batch(12).chain(shuffled), fc.option(fc.nat(STEPS)), batch(5).chain(shuffled))
  .map(([first, cancelled, second]) => [
    ...first,
    ...(cancelled === null ? [] : [{ type: 'cancel', time: cancelled * STEP - 0.001 }]),
    ...second.map((call) => ({ ...call, time: call.time + 0.01425 })),
  ]);

// A piano's pedal would catch a note that had only just been released, so its release is at once.
for (const [kind, model] of Object.entries({ ...MODELS, piano: PIANO })) {
  test(`${kind}: every note sounds, for as long as its key or the pedal holds it`, () => {
    const loud = levelDb(
      play(model, 0.2, (keys) => keys.noteOn({ note: 60 })),
      60,
      0.05,
    );
    fc.assert(
      fc.property(scripts, (calls) => {
        const options = { release: 0.001, variation: 0 };
        const output = play(
          model,
          STEPS * STEP,
          (keys) => calls.map((call) => ask(keys, call)),
          options,
        );
        for (let step = 0; step < STEPS; step++) {
          const time = step * STEP + 0.045;
          const heard = KEYS.filter((key) =>
            HARMONICS.some((above) => levelDb(output, key + above, time) > loud - 25),
          );
          assert.deepEqual(
            heard,
            KEYS.filter((key) => mustSound(calls, key, time)),
            `step ${step}`,
          );
        }
      }),
      { seed: 27, numRuns: 60 },
    );
  });
}

test('a note off of overlapping notes drops no later note that was asked for before it', () => {
  const output = play(SINE, 1.5, (keys) => {
    for (const [from, to] of [
      [0, 0.4],
      [1, 1.5],
      [0.2, 0.6],
    ]) {
      keys.noteOn({ note: 60, when: from });
      keys.noteOff({ note: 60, when: to });
    }
  });
  assert.ok(levelDb(output, 60, 1.2) > levelDb(output, 60, 0.05) - 1);
});
