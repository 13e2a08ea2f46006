// The shipped piano under a pianist's hands and feet.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { packModel, parseModel, stringifyModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { readPreset } from '../support/presets.js';
import { energy, errorDb, peak, render, roughness } from '../support/signals.js';
import { control, off, on, perform, SOFT, SUSTAIN, VOLUME } from './messages.js';
import { dsp, levelDb, play, RATE } from './support.js';

const PIANO = readPreset('piano.ringdown');
const PLAIN = { ...PIANO, piano: undefined };
const DRY = { channels: 1, variation: 0, resonance: 0 };
const WET = { channels: 1, variation: 0 };

const db = (samples, from, to = from + 0.2) =>
  10 * Math.log10(energy(samples.subarray(from * RATE, to * RATE)));
const dry = (score, seconds = 1, model = PIANO) => perform(model, score, seconds, DRY);
const minus = (a, b) => a.map((x, n) => x - b[n]);
const held = dry([[0, on(60, 0, 100)]], 2);
const releaseOf = (note) => PIANO.zones.find((zone) => zone.note === note).release;

/** The nepers a second that a damper takes, from how far the note falls behind a held one. */
function dampingOf(output, reference = held) {
  const lost = (time) => db(reference, time, time + 0.02) - db(output, time, time + 0.02);
  return ((lost(0.6) - lost(0.4)) / 0.2) * (Math.LN10 / 20);
}
const FULL_DAMPING = Math.log(1000) / releaseOf(60);

test('the dampers lift gradually between 32 and 96 of the sustain pedal', () => {
  for (const value of [0, 32, 40, 56, 64, 80, 96, 127]) {
    const lift = Math.min(Math.max((value - 32) / 64, 0), 1);
    const output = dry([
      [0, control(SUSTAIN, value), on(60, 0, 100)],
      [0.2, off(60)],
    ]);
    assertClose(dampingOf(output) / FULL_DAMPING, (1 - lift) ** 3, 0.02, `at ${value}`);
  }
});

test('a pedal that moves by small steps damps a note as it passes', () => {
  const lifting = Array.from({ length: 64 }, (_, i) => [0.2 + i / 640, control(SUSTAIN, 127 - i)]);
  const output = dry([[0, control(SUSTAIN, 127), on(60, 0, 100)], [0.1, off(60)], ...lifting]);
  assertClose(dampingOf(output) / FULL_DAMPING, 1 / 8, 0.01);
});

test('the pedal, or a silent key, catches what is left of a note', () => {
  const lossDb = (60 * 0.03) / releaseOf(60);
  for (const catching of [control(SUSTAIN, 127), on(60, 0, 1)]) {
    const score = [
      [0, on(60, 0, 100)],
      [0.3, off(60)],
      [0.33, catching],
    ];
    assertClose(db(dry(score, 2), 1.5), db(held, 1.5) - lossDb, 0.05);
    assertBelow(db(dry(score, 2, PLAIN), 1.5), db(held, 1.5) - 25);
  }
});

test('the top keys have no dampers, until they are stopped or given a `release`', () => {
  const lost = (note, options, stop) => {
    const [kept, lifted] = [undefined, 0.05].map((duration) =>
      play(PIANO, 0.7, (keys) => [keys.noteOn({ note, duration }), duration && stop?.(keys)], {
        ...DRY,
        ...options,
      }),
    );
    return db(kept, 0.5) - db(lifted, 0.5);
  };
  assertAbove(lost(88), 20);
  for (const note of [89, 100]) {
    assert.equal(lost(note), 0);
    assertAbove(lost(note, { release: 0.5 }), 40);
    assertAbove(
      lost(note, {}, (keys) => keys.releaseAll({ when: 0.05 })),
      40,
    );
  }
});

test('a key that comes up faster drops its damper faster', () => {
  const shareAt = (lifting) =>
    dampingOf(
      dry([
        [0, on(60, 0, 100)],
        [0.3, lifting],
      ]),
    ) / FULL_DAMPING;
  const shares = [off(60, 0, 1), off(60, 0, 64), off(60, 0, 127), off(60, 0, 0), on(60, 0, 0)].map(
    shareAt,
  );
  assertClose(shares, [0.5, 1, 2, 1, 1], 0.04);
  const slow = play(
    PIANO,
    1,
    (keys) => [keys.midi(on(60, 0, 100)), keys.noteOff({ note: 60, velocity: 0, when: 0.3 })],
    DRY,
  );
  assertClose(dampingOf(slow) / FULL_DAMPING, 0.5, 0.02);
});

test('the soft pedal makes later notes softer and darker', () => {
  const [softerDb, darkerDb] = published(
    'instrument',
    '# dB softer, and # dB darker for each octave',
  );
  for (const note of [36, 48, 60]) {
    const [soft, plain] = [127, 0].map((value) =>
      dry([[0, control(SOFT, value), on(note, 0, 100)]]),
    );
    assertClose(db(plain, 0, 0.3) - db(soft, 0, 0.3), softerDb, 0.7);
    const tone = (output) => levelDb(output, note + 24, 0.05) - levelDb(output, note + 12, 0.05);
    assertClose(tone(plain) - tone(soft), darkerDb, 0.3);
  }
  assert.deepEqual(
    dry(
      [
        [0, on(60, 0, 100)],
        [0.1, control(SOFT, 127)],
      ],
      2,
    ),
    held,
  );
  assert.deepEqual(dry([[0, control(SOFT, 127), on(60, 0, 100)]], 2, PLAIN), held);
});

test('a second strike adds to a string that still rings', () => {
  for (const velocity of [20, 100, 127]) {
    const again = [0.5, on(60, 0, velocity)];
    const both = dry([[0, control(SUSTAIN, 127), on(60, 0, 100)], [0.2, off(60)], again], 2);
    assertBelow(errorDb(minus(both, dry([again], 2)), held), -80);
  }
});

test('on any model a softer strike leaves a loud note ringing, and strikes at once are one', () => {
  for (const model of [
    PIANO,
    readPreset('vibraphone.ringdown'),
    readPreset('bell.json'),
    readPreset('harp.json'),
  ]) {
    const once = dry([[0, on(65)]], 0.6, model);
    const restruck = dry(
      [
        [0, control(SUSTAIN, 127), on(65)],
        [0.1, off(65)],
        [0.2, on(65, 0, 20)],
      ],
      0.6,
      model,
    );
    assertClose(db(restruck, 0.4), db(once, 0.4), 1, model.name);
    for (const [count, apart] of [
      [2, 0],
      [16, 0],
      [16, 1 / RATE],
      [16, 0.001],
      [40, 0.006],
    ]) {
      const strikes = Array.from({ length: count }, (_, i) => [
        i * apart,
        on(65, 0, 127 - (count - 1 - i)),
      ]);
      const rise = 20 * Math.log10(peak(dry(strikes, 0.4, model)) / peak(once));
      assertBelow(rise, apart > 0.005 ? 9 : 1, `${model.name}, ${count} strikes ${apart} s apart`);
    }
  }
});

test('stopping leaves no pedal down, and ends a note that has no release', () => {
  const oneShot = { ...PLAIN, zones: PIANO.zones.map((zone) => ({ ...zone, release: 1000 })) };
  for (const model of [PIANO, oneShot]) {
    const keys = dsp.createInstrument({ sampleRate: RATE, model, ...WET });
    keys.sustain({ down: true });
    keys.noteOn({ note: 48 });
    keys.sustain({ down: false, when: 5 });
    const [before] = render(keys, RATE / 2);
    keys.cancel();
    keys.releaseAll();
    if (model === PIANO) keys.noteOn({ note: 55, duration: 0.1 });
    assertBelow(db(render(keys, 2 * RATE)[0], 1.8), db(before, 0.3) - 70);
    keys.dispose();
  }
});

const STACCATO = [
  [0.1, on(60, 0, 100)],
  [0.4, off(60)],
];

test('a string that is held silently sings on with the note an octave above it', () => {
  const under = (score) => perform(PIANO, [...score, ...STACCATO], 2, WET);
  const [alone, octave, semitone] = [[], [[0, on(48, 0, 1)]], [[0, on(49, 0, 1)]]].map(under);
  const struck = levelDb(alone, 60, 0.15);
  assertClose(struck - levelDb(octave, 60, 1.2), 35, 10);
  assertBelow(levelDb(alone, 60, 1.2), levelDb(octave, 60, 1.2) - 20);
  assertBelow(levelDb(semitone, 60, 1.2), levelDb(octave, 60, 1.2) - 15);

  const singing = db(octave, 1.8);
  for (const [ending, lossDb] of [
    [off(48), 25],
    [control(120), 200],
    [control(VOLUME, 0), 200],
  ]) {
    assertBelow(
      db(
        under([
          [0, on(48, 0, 1)],
          [1.2, ending],
        ]),
        1.8,
      ),
      singing - lossDb,
    );
  }
});

test('under the pedal a note blooms, with no click, by as much as the control says', () => {
  for (const note of [40, 60, 76]) {
    const score = [[0, control(SUSTAIN, 127), on(note, 0, 100)]];
    const [none, usual, twice] = [0, 1, 2].map((resonance) =>
      perform(PIANO, score, 1.5, { ...WET, resonance }),
    );
    const bloom = minus(usual, none);
    assertClose(db(bloom, 0, 1.5) - db(none, 0, 1.5), -15, 7, `key ${note}`);
    assertBelow(errorDb(minus(twice, usual), bloom), -80);
    assertBelow(roughness(bloom) / peak(bloom), (2 * roughness(none)) / peak(none));
  }
});

test('with no string free, the resonance changes nothing', () => {
  const chord = [
    [0, ...[48, 55, 64, 96].map((note) => on(note, 0, 90))],
    [0.1, off(55)],
  ];
  assert.deepEqual(perform(PIANO, chord, 0.3, WET), dry(chord, 0.3));
});

test('the resonance cannot run away, at its strongest and longest', () => {
  const model = { ...PIANO, piano: { resonance: 4 } };
  const keys = dsp.createInstrument({
    sampleRate: RATE,
    model,
    channels: 1,
    resonance: 4,
    decay: 100,
  });
  keys.sustain({ down: true });
  for (let i = 0; i < 40; i++)
    keys.noteOn({ note: 48 + 12 * (i % 3), velocity: 1, when: i / 8, duration: 0.1 });
  keys.releaseAll({ when: 5 });
  keys.sustain({ down: true, when: 5 });
  const [output] = render(keys, 12 * RATE);
  assertBelow(db(output, 11, 12), db(output, 7, 8) + 0.5);
  keys.releaseAll();
  assert.equal(peak(render(keys, 5 * RATE)[0].subarray(4 * RATE)), 0);
});

test("a piano's settings are saved with it and checked, and a field of the user's own is left alone", () => {
  const small = { kind: 'instrument', zones: PIANO.zones.filter(({ note }) => note === 60) };
  const model = { ...small, piano: { pedalRange: [0, 100], highestDamper: 60, softPedal: 0 } };
  for (const file of [packModel(model), stringifyModel(model)])
    assert.deepEqual(parseModel(file).piano, model.piano);
  const score = [
    [0, control(SUSTAIN, 50), control(SOFT, 127), on(60, 0, 100)],
    [0.2, off(60)],
  ];
  assertClose(dampingOf(dry(score, 1, model)) / FULL_DAMPING, 1 / 8, 0.01);
  assertClose(
    dampingOf(dry(score, 1, { ...small, piano: 'a concert grand' })) / FULL_DAMPING,
    1,
    0.02,
  );
  assert.throws(() => packModel({ ...small, piano: { resonance: 9 } }), /model\.piano\.resonance/);
});
