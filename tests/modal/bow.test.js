import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { published } from '../support/manual.js';
import { namedPresets } from '../support/presets.js';
import { cents, errorDb, peak, render, roughness, spectrumAt } from '../support/signals.js';
import { bankOf, mode, RATE, randomModes } from './support.js';
import { assertSteady, bankTone, between, levelDb, noteTone, strongestFrequency } from './tones.js';

const GLASS = [mode(600, 2, 0.3, 1), mode(1650, 1, -0.3, 2), mode(3100, 0.4, 0.2)];

function bowed(modes, seconds, script = (bank) => bank.bow(), options = {}) {
  const bank = bankOf(modes, options);
  script(bank);
  const [output] = render(bank, seconds * RATE, { channels: options.channels });
  bank.dispose();
  return output;
}

for (const [name, model] of namedPresets('modal')) {
  test(`${name} speaks, and holds a tone on one of its modes`, () => {
    assertSteady(bankTone(model), 'on the bank');
    const note = noteTone(model);
    assertSteady(note, 'as a note');
    const multiple = note.frequency / model.pitch;
    assertClose(cents(multiple, Math.round(multiple)), 0, 30, 'from a harmonic of its key');
  });
}

for (const [name, model] of namedPresets('instrument')) {
  test(`the lowest, a middle and the highest note of ${name} do too`, () => {
    const zones = model.zones.toSorted((a, b) => a.note - b.note);
    for (const zone of [zones[0], zones[zones.length >> 1], zones.at(-1)]) {
      assertSteady(noteTone(model, zone), `note ${zone.note}`);
    }
  });
}

/** An ideal string's modes, with losses that grow with frequency, and their shapes at `position`. */
function idealString(pitch, position) {
  const numbers = Array.from({ length: Math.floor(10000 / pitch) }, (_, i) => i + 1);
  return {
    modes: numbers.map((n) => mode(n * pitch, 3 / n, 0.01)),
    shapes: numbers.map((n) => Math.sin(n * Math.PI * position)),
  };
}

for (const [pitch, position] of [
  [110, 0.07],
  [196, 0.1],
  [147, 0.13],
  [440, 0.17],
  [220, 0.21],
]) {
  test(`a string at ${pitch} Hz, bowed at ${position} of its length, slips for that share of each period`, (t) => {
    const { modes, shapes } = idealString(pitch, position);
    // Picked up where it is bowed, the output is the string's velocity under the bow.
    const output = bowed(modes, 2, (bank) => {
      bank.setGains({ input: shapes, outputs: [shapes] });
      bank.bow();
    });
    const velocity = between(output, 1, 2);
    const stuck = velocity.toSorted()[RATE / 2];
    // The mean is 0, so a slip runs at (1 - position) / position of the bow's speed.
    const slips = velocity.map((v) => v < stuck - stuck / position / 2);
    const share = slips.reduce((sum, slip) => sum + slip) / RATE;
    const starts = slips.filter((slip, n) => slip > slips[n - 1]).length;
    t.diagnostic(`${(share / position).toFixed(3)} of the ideal`);
    const [percent] = published('exciters', 'of each period to within # %');
    assertClose(share / position, 1, percent / 100, 'the share of slipping');
    assertClose(starts, pitch, 1 + 0.005 * pitch, 'slips a second');
    const near = velocity.filter((v) => Math.abs(v / stuck - 1) < 0.2).length / RATE;
    assertAbove(near, 1 - 2 * position, 'the share at the speed of the bow');
  });
}

test('a light bow lets a string slip more than once a period', () => {
  const { modes, shapes } = idealString(196, 0.1);
  const fundamental = (force) => {
    const output = bowed(modes, 1.5, (bank) => {
      bank.setGains({ input: shapes, outputs: [shapes] });
      bank.bow({ force });
    });
    const { re, im } = spectrumAt(between(output, 1, 1.5), 196, RATE);
    return Math.hypot(re, im);
  };
  assertBelow(fundamental(0.1), fundamental(0.5) / 2);
});

test('the level follows the velocity, up to half the peak of a strike', () => {
  for (const velocity of [0.1, 0.5, 1]) {
    const output = bowed([mode(600, 2, 0.8)], 2, (bank) => bank.bow({ velocity }));
    assertClose(peak(between(output, 1.5, 2)), 0.4 * velocity, 0.02 * velocity);
  }
  for (const stroke of [{ velocity: 0 }, { force: 0 }]) {
    assertBelow(peak(bowed(GLASS, 0.3, (bank) => bank.bow(stroke))), 1e-12);
  }
});

test('the sign and the phase of a residue change only the output', () => {
  const [plain, turned] = [0, Math.PI].map((phase) => bowed([mode(600, 2, 0.5, phase)], 1));
  assertBelow(
    errorDb(
      turned,
      plain.map((x) => -x),
    ),
    -80,
  );
  assertBelow(errorDb(bowed([mode(600, 2, -0.5)], 1), turned), -80);
});

test('each channel has its own gains', () => {
  const bank = bankOf([{ ...mode(600, 2, 0.5), gains: [1, -0.25] }], { channels: 2 });
  bank.bow();
  const [left, right] = render(bank, RATE, { channels: 2 });
  assertBelow(
    errorDb(
      right,
      left.map((x) => -x / 4),
    ),
    -100,
  );
});

test('a stroke starts on its sample, and then rings on as a strike does, with no click', () => {
  const output = bowed([mode(100, 2, 0.5, 1)], 3, (bank) =>
    bank.bow({ when: 333 / RATE, duration: 1.5 }),
  );
  assert.equal(
    output.findIndex((x) => x !== 0),
    333,
  );
  assertClose(levelDb(output, 1.7) - levelDb(output, 2.7), 30, 0.01, 'the decay');
  assertClose(
    levelDb(output, 1.3) - levelDb(output, 1.9),
    15,
    0.5,
    'the level that it was left at',
  );
  assertBelow(roughness(between(output, 1.5, 1.7)), 1.1 * roughness(between(output, 1.3, 1.5)));
});

test('liftBow ends a stroke as its duration would, and damp also stops the ringing', () => {
  const timed = bowed(GLASS, 1, (bank) => bank.bow({ duration: 0.5 }));
  const lifted = bowed(GLASS, 1, (bank) => bank.liftBow({ voice: bank.bow(), when: 0.5 }));
  assert.deepEqual(lifted, timed);
  const damped = bowed(GLASS, 1, (bank) => bank.damp({ voice: bank.bow(), when: 0.5 }));
  assert.equal(peak(between(damped, 0.8, 1)), 0);
  assert.equal(
    peak(bowed(GLASS, 1, (bank) => bank.liftBow({ voice: bank.bow({ when: 0.2 }) }))),
    0,
  );
});

test('moveBow moves one voice, and the controls move all', () => {
  const script = (move) => (bank) => {
    const voice = bank.bow({ velocity: 0.2 });
    bank.bow({ ratio: 1.5, velocity: 0.2 });
    move(bank, voice);
  };
  const levelsOf = (output) =>
    [600, 900].map((frequency) => {
      const { re, im } = spectrumAt(between(output, 1.8, 1.9), frequency, RATE);
      return Math.hypot(re, im);
    });
  const before = levelsOf(
    bowed(
      GLASS,
      2,
      script(() => {}),
    ),
  );
  const rises = (move) => levelsOf(bowed(GLASS, 2, script(move))).map((x, i) => x / before[i]);
  assertClose(
    rises((bank, voice) => bank.moveBow({ voice, when: 0.7, velocity: 0.6 })),
    [3, 1],
    0.1,
  );
  assertClose(
    rises((bank) => bank.moveBow({ when: 0.7, force: 0 })),
    [0.02, 0.02],
    0.005,
  );
  assertClose(
    rises((bank) => {
      bank.bowVelocity.value = 2;
    }),
    [2, 2],
    0.1,
  );
  assertClose(
    rises((bank) => {
      bank.bowForce.value = 0;
    }),
    [0, 0],
    1e-6,
  );
});

test('more force speaks sooner, and a bow at rest stops the tone', () => {
  const [light, firm] = [0.3, 1].map((force) =>
    levelDb(
      bowed(GLASS, 0.3, (bank) => bank.bow({ force })),
      0,
    ),
  );
  assertAbove(firm, light + 10);
  const stopped = bowed(GLASS, 1.5, (bank) =>
    bank.moveBow({ voice: bank.bow(), when: 1, velocity: 0 }),
  );
  assertBelow(levelDb(stopped, 1.3), levelDb(stopped, 0.8) - 50);
});

test('a bowed tone follows the tuning, and a tone past Nyquist is silent', () => {
  const bank = bankOf(GLASS);
  bank.bow();
  render(bank, RATE);
  bank.tuning.value = 7;
  assertClose(cents(strongestFrequency(render(bank, RATE)[0]), 600), 700, 1);
  assert.equal(peak(bowed(GLASS, 0.2, (other) => other.bow({ ratio: 50 }))), 0);
});

test('strikes steal from each other before they take a bow that has yet to speak', () => {
  const output = bowed(
    GLASS,
    2,
    (bank) => {
      bank.bow();
      for (const when of [0.01, 0.02, 0.03]) bank.strike({ when, ratio: 4 });
    },
    { voices: 2 },
  );
  assertClose(levelDb(output, 1.7), levelDb(bowed(GLASS, 2), 1.7), 0.1);
});

test('no setting makes a bowed model grow without bound', () => {
  const share = fc.oneof(
    fc.constant(1),
    fc.integer({ min: 0, max: 100 }).map((x) => x / 100),
  );
  const settings = fc.record({
    seed: fc.nat(),
    count: fc.integer({ min: 1, max: 24 }),
    shape: fc.constantFrom('random', 'lossless', 'harmonic', 'cancelling'),
    velocity: share,
    force: share,
    ratio: fc.constantFrom(0.05, 1, 1, 7),
    factor: fc.constantFrom(1, 2),
    decay: fc.constantFrom(0.001, 1, 100),
  });
  const SHAPES = {
    random: (each) => each,
    lossless: (each) => ({ ...each, t60: Infinity }),
    harmonic: (each, i) => ({ ...each, frequency: 200 * (i + 1), t60: Infinity }),
    cancelling: (each, i) => ({ ...each, frequency: 300 + i / 10, phase: Math.PI * i }),
  };
  fc.assert(
    fc.property(settings, ({ seed, count, shape, factor, decay, ...stroke }) => {
      const modes = randomModes(count, seed, { shortest: 0.001 }).map(SHAPES[shape]);
      const options = { bowVelocity: factor, bowForce: factor, decay };
      const output = bowed(modes, 4, (bank) => bank.bow(stroke), options);
      // No strike of these modes can pass the sum of their amplitudes.
      const sum = modes.reduce((total, { amplitude }) => total + amplitude, 0);
      assertBelow(peak(output), 2 * sum);
    }),
    { seed: 1, numRuns: 80 },
  );
});
