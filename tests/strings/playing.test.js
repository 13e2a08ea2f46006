import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertAbove, assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { assertAbout, published } from '../support/manual.js';
import {
  cents,
  energy,
  errorDb,
  impulse,
  noise,
  peak,
  render,
  roughness,
  sine,
} from '../support/signals.js';
import {
  decibels,
  dsp,
  during,
  levelsOf,
  modelOf,
  partialNear,
  perform,
  pluckOnce,
  RATE,
} from './measure.js';

/** Soon nearly a sine, against which any click stands out. */
const dull = modelOf({ frequency: 110, t60: 8, damping: 100, tone: 50, position: 0.5 });
const table = (samples, sampleRate = RATE) => ({ kind: 'table', sampleRate, samples });
const bodyWith = (fields) => ({
  kind: 'body',
  sampleRate: RATE,
  form: 'series',
  resonators: [],
  ...fields,
});

test('with no options, every octave has a sensible level and no dc', () => {
  for (let frequency = 27.5; frequency < 4200; frequency *= 2) {
    const output = pluckOnce({}, 1, { frequency });
    assertClose(peak(output), 0.3, 0.15, `peak at ${frequency} Hz`);
    const weighted = output.reduce((sum, x, n) => sum + x * Math.sin((Math.PI * n) / RATE) ** 2, 0);
    assertClose(weighted / RATE, 0, 1e-3, `dc at ${frequency} Hz`);
  }
});

test('plucks of rising velocity are louder, and brighter', () => {
  const plucks = [0.1, 0.3, 0.6, 1].map((velocity) => pluckOnce({}, 0.2, { velocity }));
  const tilt = (output) => levelsOf(output, 220, 9).at(-1) / levelsOf(output, 220, 1)[0];
  for (let i = 1; i < plucks.length; i++) {
    assertAbove(energy(plucks[i]), 2 * energy(plucks[i - 1]));
    assertAbove(tilt(plucks[i]), tilt(plucks[i - 1]));
  }
});

test('a step of brightness gives a pluck the published treble', () => {
  const treble = (brightness) => {
    const model = modelOf({ frequency: 110, t60: 8, damping: 0, position: 0 });
    return levelsOf(pluckOnce({ model, brightness }, 0.3), 110, 40).at(-1);
  };
  const [db] = published('strings', 'gives new plucks # dB more treble');
  assertAbout(decibels(treble(1) / treble(0)), db);
});

test('the input reaches a string at the published level', () => {
  const output = perform({}, 0.004, (strings) => {
    strings.pluck({ frequency: 110, velocity: 0 });
    return { inputs: [impulse(0.004 * RATE, 10)] };
  });
  const [divisor] = published('strings', 'at 1/# of its level');
  assertClose(divisor * peak(output), 1, 0.01);
});

test('the pick and the pick-up weigh partial n by sin(n pi position)', () => {
  const levels = (touch) => levelsOf(pluckOnce({}, 0.2, { frequency: 207, ...touch }), 207, 8);
  const plain = levels({ position: 0 });
  levels({ position: 0.25, pickup: 2 / 3 }).forEach((level, i) => {
    const weight = 4 * Math.sin(((i + 1) * Math.PI) / 4) * Math.sin(((i + 1) * Math.PI) / 3);
    assertClose(level / plain[i], Math.abs(weight), 0.03, `partial ${i + 1}`);
  });
});

test('two polarizations beat, and decay in two stages', () => {
  const level = (output, time) =>
    partialNear(during(output, time - 0.015, time + 0.05), 440, 440).amplitude;
  const play = (polarization) => pluckOnce({ t60: 2, polarization }, 1.2, { frequency: 440 });
  const beating = play({ cents: cents(441, 440), decay: 1, share: 0.5 });
  assertBelow(level(beating, 0.5), 0.02 * level(play(), 0.5));
  assertClose(level(beating, 1) / level(play(), 1), 1, 0.02);
  const twoStage = play({ cents: 0, decay: 4, share: 0.1 });
  assertClose(level(twoStage, 1) / level(play(), 1), 0.9 + 0.1 * 1000 ** (1 / 2 - 1 / 8), 0.03);
});

test('a twin makes one partial beat', () => {
  const twin = { frequency: 441, t60: 2, share: 0.5, phase: 0 };
  const output = pluckOnce({ model: modelOf({ frequency: 440, t60: 2, twin }) }, 1.1);
  const level = (time) =>
    partialNear(during(output, time - 0.014, time + 0.05), 440, 440).amplitude;
  assertBelow(level(0.5), 0.1 * level(1));
});

test('a bend reaches its pitch, for one voice alone, and keeps its t60', () => {
  const output = perform({ t60: 4 }, 0.9, (strings) => {
    const voice = strings.pluck({ frequency: 300 });
    strings.pluck({ frequency: 520 });
    strings.bend({ voice, semitones: 2, when: 0.05, duration: 0.1 });
  });
  for (const frequency of [300 * 2 ** (2 / 12), 520]) {
    const heard = partialNear(during(output, 0.4, 1), frequency, 100);
    assertClose([cents(heard.frequency, frequency), heard.t60], [0, 4], 0.05);
  }
});

test('vibrato swings the pitch by its depth, at its rate', () => {
  const output = pluckOnce({ vibrato: 0.5, vibratoRate: 1 }, 0.8, { frequency: 2000 });
  for (const [time, semitones] of [
    [0.25, 0.5],
    [0.75, -0.5],
  ]) {
    const { frequency } = partialNear(during(output, time - 0.01, time + 0.01), 2000, 2000);
    assertClose(cents(frequency, 2000), 100 * semitones, 1);
  }
});

test('a bend keeps the level of a trimmed partial', () => {
  const model = modelOf({ frequency: 220, t60: 1, loop: { frequency: 220.5, t60: 8 } });
  const level = (semitones) => {
    const output = perform({ model }, 0.8, (strings) => {
      strings.pluck();
      strings.bend({ semitones, when: 0.3, duration: 0.1 });
    });
    return partialNear(during(output, 0.6, 1), 220 * 2 ** (semitones / 12), 220).amplitude;
  };
  assertClose(decibels(level(2) / level(0)), 0, 2);
});

const changes = {
  'a jump in tuning': (strings) => (strings.tuning.value = 2),
  'a jump in stiffness': (strings) => (strings.stiffness.value = 1),
  'a jump in brightness': (strings) => (strings.brightness.value = 2),
  'a jump in decay': (strings) => (strings.decay.value = 0.05),
  vibrato: (strings) => (strings.vibrato.value = 1),
  'a sudden bend': (strings) => strings.bend({ semitones: -5 }),
  'a release': (strings) => strings.damp(),
  'a stolen voice': (strings) => strings.pluck({ velocity: 0 }),
  'a new model': (strings) => strings.setModel(modelOf({ frequency: 500, t60: 1 })),
  'a new body': (strings) => strings.setBody(bodyWith({ direct: -1 })),
};
for (const [name, change] of Object.entries(changes)) {
  test(`${name} does not click`, () => {
    const strings = dsp.createString({ sampleRate: RATE, model: dull, voices: 1 });
    strings.pluck();
    const before = render(strings, RATE + 77)[0].slice(-1000);
    change(strings);
    const after = Float32Array.of(...before, ...render(strings, 9000)[0]);
    // A step of a fiftieth of the level would fail.
    assertBelow(roughness(after), 0.02 * peak(before));
  });
}

test('damp adds its decay to one voice, and ends in exact silence', () => {
  const output = perform({ t60: 2 }, 1.5, (strings) => {
    strings.damp({ voice: strings.pluck({ frequency: 300 }), t60: 0.5 });
    strings.pluck({ frequency: 470 });
    strings.damp({ when: 1, t60: 0.01 });
  });
  assertClose(partialNear(during(output, 0.02, 0.3), 300, 100).t60, 0.4, 0.01);
  assertClose(partialNear(during(output, 0.02, 0.3), 470, 100).t60, 2, 0.02);
  assert.equal(peak(during(output, 1.1, 2)), 0);
});

test('128 voices are the sum of their notes', () => {
  const notes = Array.from({ length: 128 }, (_, i) => ({ frequency: 50 + 29 * i, when: i / 3000 }));
  const sum = new Float64Array(RATE / 10);
  for (const note of notes) {
    for (const [n, x] of pluckOnce({ voices: 1 }, 0.1, note).entries()) sum[n] += x;
  }
  const together = perform({ voices: 128 }, 0.1, (strings) => {
    for (const note of notes) strings.pluck(note);
  });
  assertBelow(errorDb(together, sum), -110);
});

test('the faintest voice is the one that is stolen', () => {
  const output = perform({ voices: 2 }, 0.6, (strings) => {
    strings.pluck({ frequency: 300 });
    strings.pluck({ frequency: 470, velocity: 0.2 });
    strings.pluck({ frequency: 730, when: 0.2 });
  });
  const level = (frequency) => partialNear(during(output, 0.3, 1), frequency, 100).amplitude;
  assertAbove(Math.min(level(300), level(730)), 0.01);
  assertBelow(level(470), 1e-5);
});

test('an open string rings in sympathy with input at its pitch, however late it comes', () => {
  const ringing = (frequency) => {
    const input = new Float32Array(2 * RATE);
    input.set(
      sine(RATE / 2, frequency, RATE).map((x) => 0.1 * x),
      RATE,
    );
    const output = perform({ t60: 3 }, 2, (strings) => {
      strings.pluck({ frequency: 220, velocity: 0 });
      return { inputs: [input] };
    });
    assert.equal(peak(during(output, 0, 1)) < 1e-15, true);
    return partialNear(during(output, 1.6, 2), 220, 220);
  };
  assertClose(ringing(220).t60, 3, 0.03);
  assertAbove(ringing(220).amplitude, 30 * ringing(247).amplitude);
});

test('a lane that has heard input starts its next note clean', () => {
  const input = new Float32Array(RATE / 2);
  input.set(noise(RATE / 10 - 600));
  const output = perform({}, 0.5, (strings) => {
    strings.damp({ voice: strings.pluck({ velocity: 0 }), when: 0.05, t60: 0.05 });
    strings.pluck({ frequency: 60, when: 0.099 });
    return { inputs: [input] };
  });
  assertBelow(
    errorDb(
      output.slice(RATE / 5),
      pluckOnce({}, 0.5, { frequency: 60, when: 0.099 }).slice(RATE / 5),
    ),
    -40,
  );
});

test('a pluck lands on its sample, and the audio does not depend on the slices', () => {
  const play = (slice) => {
    const strings = dsp.createString({
      sampleRate: RATE,
      voices: 2,
      vibrato: 0.2,
      polarization: {},
    });
    for (const frame of [331, 900, 2500]) strings.pluck({ when: frame / RATE, frequency: frame });
    strings.bend({ when: 0.03, semitones: 1, duration: 0.02 });
    strings.damp({ when: 0.07, voice: 2 });
    return Array.from({ length: 6006 / slice }, () => [...render(strings, slice)[0]]).flat();
  };
  const whole = play(6006);
  assert.equal(
    whole.findIndex((x) => x !== 0),
    331,
  );
  for (const slice of [1, 77, 1001]) assert.deepEqual(play(slice), whole);
});

test("a note's table is played as it is, and blends with its neighbour's", () => {
  const samples = [0.5, -0.25, -0.25];
  const low = { frequency: 200, t60: 3, excitation: table(samples) };
  assertClose([...pluckOnce({ model: modelOf(low) }, 0.001).slice(0, 4)], [...samples, 0], 1e-6);
  const burst = (gain) =>
    table(Array.from({ length: 64 }, (_, n) => gain * Math.sin((n * Math.PI) / 32) ** 3));
  const level = (...notes) =>
    levelsOf(pluckOnce({ model: modelOf(...notes) }, 0.2, { frequency: 250 }), 250, 1)[0];
  const alone = { frequency: 200, t60: 3, excitation: burst(1) };
  const silent = { frequency: 312.5, t60: 3, excitation: burst(0) };
  assertClose(level(alone, silent) / level(alone), 0.5, 0.01);
});

test("a body's table has the same gain at any rate", () => {
  const body = bodyWith({ excitation: table([0.5], 22050) });
  assertClose(
    levelsOf(pluckOnce({ body }, 0.2), 220, 4),
    levelsOf(pluckOnce({}, 0.2), 220, 4).map((level) => level / 2),
    1e-3,
  );
});

test('a model brings its body, unless one is given apart', () => {
  const model = { ...dull, body: bodyWith({ directGains: [2, 3] }) };
  const plain = pluckOnce({ model: dull }, 0.05);
  const gain = (options, prepare) => {
    const output = perform(options, 0.05, (strings) => {
      prepare?.(strings);
      strings.pluck();
      return { channels: options.channels };
    });
    return peak(output) / peak(plain);
  };
  assertClose(gain({ model, channels: 2 }), 2, 1e-6);
  assertClose(
    gain({}, (strings) => strings.setModel(model)),
    2,
    1e-6,
  );
  assertClose(
    gain({ body: null }, (strings) => strings.setModel(model)),
    1,
    1e-6,
  );
  assertClose(
    gain({ model }, (strings) => strings.setBody(null)),
    1,
    1e-6,
  );
  assert.throws(() => gain({ model, channels: 3 }), ringdownError('INVALID_ARGUMENT', /at most 2/));
});

test('a pluck keeps its table when the model is swapped under it', () => {
  const model = modelOf({ frequency: 200, t60: 3, excitation: table(noise(9000)) });
  const strings = dsp.createString({ sampleRate: RATE, model });
  strings.pluck();
  render(strings, 1000);
  for (let i = 0; i < 3; i++)
    strings.setModel(modelOf({ ...model.notes[0], excitation: table(noise(9000, i + 2)) }));
  assertBelow(errorDb(render(strings, 11000)[0], pluckOnce({ model }, 0.25).slice(1000)), -120);
});

test('pitches that a loop cannot hold, and models out of order, are refused', () => {
  const refused = (message) => ringdownError('INVALID_ARGUMENT', message);
  assert.throws(() => pluckOnce({}, 0.01, { frequency: 12001 }), refused(/frequency.*16 to 12000/));
  const notes = [
    { frequency: 300, t60: 1 },
    { frequency: 200, t60: 1 },
  ];
  assert.throws(
    () => pluckOnce({ model: modelOf(...notes) }, 0.01),
    refused(/notes\[1\].frequency/),
  );
  const partials = [{ number: 2, frequency: 5000, t60: 1 }];
  assert.throws(
    () => pluckOnce({ model: modelOf({ ...notes[0], partials }) }, 0.01),
    refused(/partials\[0\]/),
  );
});
