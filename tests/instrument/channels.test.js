// What a channel's level, pan, modulation and program do, to notes that sound already too.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { readPreset } from '../support/presets.js';
import { cents, errorDb, peak, render, roughness } from '../support/signals.js';
import {
  BRIGHTNESS,
  control,
  EXPRESSION,
  MODULATION,
  on,
  PAN,
  parameter,
  perform,
  performChannels,
  VOLUME,
  wheel,
} from './messages.js';
import {
  dsp,
  hertzOf,
  levelDb,
  MODELS,
  play,
  playChannels,
  RATE,
  ringing,
  SINE,
  STRING,
} from './support.js';

const ZONES = {
  kind: 'instrument',
  zones: [
    {
      note: 60,
      velocity: 1,
      frequencies: [1, 4].map((n) => n * hertzOf(60)),
      t60s: [30, 30],
      residues: [{ re: [0, 0], im: [-0.1, -0.02] }],
    },
  ],
};
const WITH_ATTACK = {
  ...SINE,
  modes: [],
  pitch: hertzOf(60),
  attack: {
    kind: 'table',
    sampleRate: RATE,
    samples: Float64Array.from({ length: RATE }, (_, n) =>
      Math.sin((2 * Math.PI * hertzOf(60) * n) / RATE),
    ),
  },
};
const gmDb = (value) => 40 * Math.log10(value / 127);

for (const [kind, model, options] of [
  ...Object.entries(MODELS),
  ['zones', ZONES],
  ['an attack', WITH_ATTACK],
  ['a bow', SINE, { articulation: 'bow' }],
]) {
  const held = perform(model, [[0, on(60)]], 1, options);

  test(`${kind}: volume and expression fade a note and swell it from silence, with no click`, () => {
    for (const number of options ? [VOLUME] : [VOLUME, EXPRESSION]) {
      const score = [
        [0, control(number, 0), on(60)],
        [0.1003, control(number, 127)],
        [0.4007, control(number, 40)],
        [0.7001, control(number, 0)],
      ];
      const output = perform(model, score, 1, options);
      assert.equal(peak(output.subarray(0, 0.1 * RATE)), 0);
      const changes = [0.28, 0.58].map(
        (time) => levelDb(output, 60, time) - levelDb(held, 60, time),
      );
      assertClose(changes, [0, gmDb(40)], 0.02);
      assert.equal(peak(output.subarray(0.9 * RATE)), 0);
      assertBelow(roughness(output), 1.3 * roughness(held));
    }
  });

  test(`${kind}: a volume on the frame of a note counts from its start, in either order`, () => {
    const late = [
      [0, control(VOLUME, 0)],
      [0.01, on(60), control(VOLUME, 100)],
    ];
    const early = [
      [0, control(VOLUME, 100)],
      [0.01, on(60)],
    ];
    assert.deepEqual(perform(model, late, 0.2, options), perform(model, early, 0.2, options));
  });

  test(`${kind}: pan keeps the power, and does nothing to one output`, () => {
    for (const [value, angle] of [
      [0, 0],
      [22, Math.PI / 12],
      [64, Math.PI / 4],
      [127, Math.PI / 2],
    ]) {
      const score = [
        [0, on(60)],
        [0.1, control(PAN, value)],
      ];
      const sides = performChannels(model, score, 0.5, { ...options, channels: 2 });
      const gains = sides.map(
        (side) => peak(side.subarray(0.4 * RATE)) / peak(held.subarray(0.4 * RATE, 0.5 * RATE)),
      );
      assertClose(
        gains,
        [Math.cos(angle), Math.sin(angle)].map((x) => Math.SQRT2 * x),
        1e-3,
      );
      assert.deepEqual(perform(model, score, 0.2, options), held.subarray(0, 0.2 * RATE));
    }
  });
}

/** The pitch of a pure tone at each of its periods, in cents from `hertz`, with the times. */
function pitchCurve(samples, hertz) {
  const crossings = [];
  for (let n = 1; n < samples.length; n++) {
    if (samples[n - 1] < 0 && samples[n] >= 0)
      crossings.push((n - samples[n] / (samples[n] - samples[n - 1])) / RATE);
  }
  return crossings.slice(1).map((time, i) => [time, cents(1 / (time - crossings[i]), hertz)]);
}

test('the modulation wheel gives a vibrato of half a semitone, or of its range, at `vibratoRate`', () => {
  for (const [messages, depth] of [
    [[control(MODULATION, 127)], 50],
    [[control(MODULATION, 64), ...parameter(5, [1, 0])], (100 * 64) / 127],
    [[control(MODULATION, 127, 1)], 0],
    [[control(MODULATION, 127), control(121)], 0],
  ]) {
    const output = perform(SINE, [[0, on(69), ...messages]], 1, { vibratoRate: 3 });
    // A block has the pitch of its first frame, which is half a block late on the mean.
    for (const [time, offset] of pitchCurve(output, 440))
      assertClose(offset, depth * Math.sin(2 * Math.PI * 3 * (time - 64 / RATE)), 3);
  }
});

test('a bend on the frame of a note is its pitch from the start, and a later one glides', () => {
  const [[, first]] = pitchCurve(perform(SINE, [[0.01, on(69), wheel(0)]], 0.1), 440);
  assertClose(first, -200, 1);
  const curve = pitchCurve(
    perform(
      SINE,
      [
        [0, on(69)],
        [0.05, wheel(0)],
      ],
      0.2,
    ),
    440,
  ).map(([, offset]) => offset);
  assertClose(curve.at(-1), -200, 0.5);
  assertBelow(peak(curve.slice(1).map((offset, i) => offset - curve[i])), 70);
});

test('controller 74 tilts what rings by up to 6 dB an octave', () => {
  const toneOf = (value) => {
    const output = perform(
      ZONES,
      [
        [0, on(60)],
        [0.1, control(BRIGHTNESS, value)],
      ],
      0.6,
    );
    return levelDb(output, 84, 0.45) - levelDb(output, 60, 0.45);
  };
  assertClose(
    [0, 96].map((value) => toneOf(value) - toneOf(64)),
    [-12.04, 6.02],
    0.02,
  );
});

test('each channel plays its own model, and all sixteen ring at once', () => {
  const models = Array.from({ length: 16 }, (_, i) =>
    [
      { ...SINE, modes: [{ ...SINE.modes[0], t60: 5 + i }] },
      { ...STRING, notes: [{ frequency: 220, t60: 5 + i }] },
      { ...ZONES, zones: [{ ...ZONES.zones[0], t60s: [5 + i, 1] }] },
      readPreset(['steel-guitar.json', 'bell.json', 'nylon-guitar.json', 'hang.ringdown'][i >> 2]),
    ].at(i % 4),
  );
  function note(keys, i, channel) {
    keys.midi(control(PAN, 8 * i, channel - 1));
    keys.noteOn({ note: 48 + i, when: 0.01 * i, duration: 0.3, channel });
  }
  const stereo = { channels: 2 };
  const together = playChannels(
    SINE,
    0.6,
    (keys) => {
      for (const [i, model] of models.entries()) keys.setModel(model, { channel: i + 1 });
      for (const i of models.keys()) note(keys, i, i + 1);
    },
    stereo,
  );
  const apart = models.map((model, i) =>
    playChannels(model, 0.6, (keys) => note(keys, i, 1), stereo),
  );
  for (const [side, output] of together.entries()) {
    const sum = output.map((_, n) => apart.reduce((total, each) => total + each[side][n], 0));
    assertBelow(errorDb(output, sum), -90);
  }
});

test('any number of earlier models ring on, while a larger one makes the voices grow', () => {
  const keys = dsp.createInstrument({ sampleRate: RATE, model: SINE });
  const notes = [50, 55, 60, 65, 70, 75];
  const parts = notes.map((note, i) => {
    const modes = [...SINE.modes, ...Array(40 * i).fill({ ...SINE.modes[0], amplitude: 0 })];
    keys.setModel({ ...SINE, modes });
    keys.noteOn({ note });
    return render(keys, 240)[0];
  });
  const heard = Float32Array.from(
    [...parts, render(keys, RATE / 2)[0]].flatMap((part) => [...part]),
  );
  const expected = play(SINE, heard.length / RATE, (one) =>
    notes.map((note, i) => one.noteOn({ note, when: i / 100 })),
  );
  assertBelow(errorDb(heard, expected), -100);
  assert.deepEqual(ringing(heard, notes, 0.4), notes);
});

test('one more note than `voices` takes the faintest, of whatever kind', () => {
  const output = play(
    SINE,
    0.6,
    (keys) => {
      keys.setModel(STRING, { channel: 2 });
      keys.noteOn({ note: 50, velocity: 0.9 });
      keys.noteOn({ note: 57, velocity: 0.5, channel: 2 });
      keys.noteOn({ note: 66, velocity: 0.7, when: 0.2 });
    },
    { voices: 2 },
  );
  assert.deepEqual(ringing(output, [50, 57], 0.45), [50]);
  assertAbove(levelDb(output, 66, 0.45), levelDb(output, 50, 0.45) - 6);
});

test('a crowd under vibrato, which is summed in longer hops, stays near the sum of its notes', () => {
  const model = readPreset('piano.ringdown');
  const notes = Array.from({ length: 12 }, (_, i) => 36 + 3 * i);
  const heard = (keys) =>
    perform(model, [[0, control(MODULATION, 32), ...keys.map((key) => on(key))]], 0.5, {
      channels: 1,
      resonance: 0,
      vibratoRate: 2.75,
    });
  const apart = notes.map((key) => heard([key]));
  const [together, sum] = [
    heard(notes),
    apart[0].map((_, n) => apart.reduce((total, each) => total + each[n], 0)),
  ];
  assert.notDeepEqual(together, sum);
  assertBelow(errorDb(together, sum), -15);
  assertBelow(roughness(together), 1.1 * roughness(sum));
});
