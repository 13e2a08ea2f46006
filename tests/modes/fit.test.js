import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadDesigner, loadRenderer, parseModel, stringifyModel } from 'ringdown';
import { assertAbove, assertBelow, assertClose, ringdownError } from '../support/assert.js';
import { published } from '../support/manual.js';
import { energy, errorDb, noise, peak, render, sumOfModes } from '../support/signals.js';
import { logSpectralDistance, resynthesis } from './measures.js';
import {
  assertHasModes,
  assertOnlyModes,
  assertTameAmplitudes,
  BAR,
  codesOf,
  modeNear,
  strike,
} from './strikes.js';

const design = await loadDesigner();
const sampleRate = 16000;
const [LONGEST_T60] = published('modal-analysis', 'could have shown: at most # s');

for (const weighting of ['perceptual', 'flat']) {
  test(`${weighting}: recovers modes 50 dB above noise, and no others`, () => {
    const fit = design.fitModes(strike(BAR, sampleRate, 1.5, { lead: 1234 }), {
      sampleRate,
      weighting,
    });
    assertOnlyModes(fit.model, BAR);
    assert.equal(fit.onset, 1234);
    assertClose(fit.errorDb, -50, 0.5);
    assert.deepEqual(fit.warnings, []);
  });

  test(`${weighting}: resolves two modes 1 Hz apart, even when they swell`, () => {
    for (const phase of [0, 1.5, 2.6, 3.1]) {
      const pair = [
        { frequency: 440, t60: 2, amplitude: 0.4, phase: 0 },
        { frequency: 441, t60: 2, amplitude: 0.4, phase },
      ];
      const fit = design.fitModes(strike(pair, sampleRate, 3), { sampleRate, weighting });
      assertOnlyModes(fit.model, pair);
    }
  });
}

test('each weighting finds modes from its lowest frequency up', () => {
  for (const [weighting, phrase] of [
    ['flat', 'with modes from # Hz up'],
    ['perceptual', 'starts at # Hz'],
  ]) {
    const [lowest] = published('modal-analysis', phrase);
    const found = (frequency) => {
      const samples = strike([{ frequency, t60: 2, amplitude: 0.3, phase: -1.57 }], 4000, 2);
      const { model } = design.fitModes(samples, { sampleRate: 4000, weighting, maxModes: 1 });
      return model.modes[0].frequency;
    };
    assertClose([found(0.9 * lowest), found(1.1 * lowest)], [lowest, 1.1 * lowest], 0.1, weighting);
  }
});

test('any few separate modes are recovered', () => {
  const between = (min, max) =>
    fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
  const mode = fc.record({
    frequency: between(60, 400),
    t60: between(0.15, 3),
    amplitude: between(0.1, 1),
    phase: between(-3, 3),
  });
  const property = (drawn, weighting, seed) => {
    const modes = drawn.map((each, i) => ({ ...each, frequency: each.frequency + 450 * i }));
    const samples = strike(modes, 8000, 0.6, { seed, lead: seed });
    const fit = design.fitModes(samples, { sampleRate: 8000, weighting });
    assert.equal(fit.onset, seed);
    assertOnlyModes(fit.model, modes);
  };
  const modeLists = fc.array(mode, { minLength: 1, maxLength: 8 });
  fc.assert(fc.property(modeLists, fc.constantFrom('perceptual', 'flat'), fc.nat(900), property), {
    seed: 7,
    numRuns: 40,
  });
});

test('a clean strike is fitted to rounding error at any level', () => {
  for (const level of [1e-20, 1, 32768]) {
    const modes = BAR.map((mode) => ({
      ...mode,
      amplitude: level * mode.amplitude,
      phase: -Math.PI / 2,
    }));
    const fit = design.fitModes(sumOfModes(modes, sampleRate, 8000), { sampleRate });
    assert.equal(fit.onset, 0);
    assertOnlyModes(fit.model, modes, { hertz: 1e-3, share: 1e-4 });
    assertBelow(fit.errorDb, -90);
  }
});

test('the residual and the error are those of the model, which survives its file', () => {
  const samples = strike(BAR, sampleRate, 0.5, { lead: 300 });
  const fit = design.fitModes(samples, { sampleRate, maxModes: 3, weighting: 'flat' });
  const played = resynthesis(fit, samples.length);
  assertHasModes(fit.model, BAR.slice(0, 3));
  assert.equal(fit.model.modes.length, 3);
  assertClose(
    fit.residual,
    samples.map((x, n) => x - played[n]),
    1e-9,
  );
  assertClose(fit.errorDb, errorDb(played, samples), 1e-6);
  assert.deepEqual(parseModel(stringifyModel(fit.model)), fit.model);
});

test('the default weighting keeps a quiet high partial that the flat one passes over', () => {
  const low = [200, 230, 265, 300].map((frequency, i) => ({
    frequency,
    t60: 1,
    amplitude: 0.5 ** (2 * i),
    phase: i,
  }));
  const high = { frequency: 5000, t60: 1, amplitude: 0.004, phase: 0 };
  const samples = strike([...low, high], sampleRate, 1, { snrDb: 70 });
  const [heard, flat] = [undefined, 'flat'].map((weighting) =>
    design.fitModes(samples, { sampleRate, maxModes: 4, weighting }),
  );
  assertHasModes(heard.model, [high]);
  assertBelow(flat.model.modes.at(-1).frequency, 400);
  assertBelow(flat.errorDb, heard.errorDb);
  const distance = (fit) => logSpectralDistance(resynthesis(fit, samples.length), samples);
  assertBelow(distance(heard), distance(flat));
});

test('channels share their poles, each with its own gain and phase', () => {
  const gains = [0.5, 0, 2, 1, 0.25];
  const other = BAR.map((mode, i) => ({
    ...mode,
    amplitude: mode.amplitude * gains[i],
    phase: i - 2,
  }));
  const channels = [BAR, other].map((modes, seed) => strike(modes, sampleRate, 1, { seed }));
  const { model, residual, errorDb: error } = design.fitModes(channels, { sampleRate });
  assert.equal(model.modes.length, BAR.length);
  for (const [channel, modes] of [BAR, other].entries()) {
    const heard = model.modes.map((mode) => ({
      ...mode,
      amplitude: mode.amplitude * mode.gains[channel],
      phase: mode.phase + mode.phases[channel],
    }));
    assertHasModes(
      { modes: heard },
      modes.filter(({ amplitude }) => amplitude > 0),
    );
    assertBelow(energy(residual[channel]) / energy(channels[channel]), 2e-5);
  }
  assertBelow(modeNear(model, BAR[1].frequency).gains[1], 1e-3);
  assertClose(error, -50, 0.5);
});

test('modes that cancel each other keep to the published amplitude', () => {
  const swell = Float64Array.from(
    { length: 8000 },
    (_, n) => (n / 1000) ** 6 * Math.exp(-n / 400) * Math.sin(n / 3),
  );
  for (const method of ['joint', 'prony']) {
    const { model } = design.fitModes(swell, {
      sampleRate,
      maxModes: 16,
      weighting: 'flat',
      method,
    });
    assertTameAmplitudes(model, swell);
  }
});

test('a model can carry its attack, which the bank plays', async () => {
  const dsp = await loadRenderer();
  const click = noise(400, 5).map((x, n) => 0.5 * x * Math.exp(-n / 60));
  const samples = strike(BAR, sampleRate, 0.5).map((x, n) => x + (click[n] ?? 0));
  const fitWith = (attack) => design.fitModes(samples, { sampleRate, maxModes: 5, attack });
  function play({ model }) {
    const bank = dsp.createModal({ sampleRate, model });
    bank.strike();
    const [output] = render(bank, samples.length);
    bank.dispose();
    return output;
  }
  const [bare, table, burst] = [undefined, 'table', 'noise'].map(fitWith);
  assert.equal('attack' in bare.model, false);
  assert.equal(table.errorDb, bare.errorDb);
  assertBelow(table.model.attack.samples.length, 0.101 * sampleRate);
  assertBelow(errorDb(play(table), samples), bare.errorDb - 15);
  const ringing = play(bare);
  assertClose(energy(play(burst).map((x, n) => x - ringing[n])) / energy(click), 1, 0.4);
  assert.deepEqual(parseModel(stringifyModel(burst.model)), burst.model);
});

// The tolerances are in Hz, and as a share of t60 and amplitude.
const METHODS = {
  'peak-width': { hertz: 0.2, share: 0.05 },
  'equation-error': { hertz: 0.2, share: 0.02 },
  'linear-prediction': { hertz: 1, share: 0.5 },
  prony: { hertz: 0.1, share: 0.02 },
  'matrix-pencil': { hertz: 0.1, share: 0.02 },
  'decay-relief': { hertz: 0.2, share: 0.02 },
  'late-response': { hertz: 0.2, share: 0.02 },
};
for (const [method, tolerances] of Object.entries(METHODS)) {
  test(`${method} finds the modes of a synthetic bar`, () => {
    const { model } = design.fitModes(strike(BAR, sampleRate, 1.5), {
      sampleRate,
      maxModes: 8,
      method,
    });
    // The late response has lost the modes that decay fastest.
    assertHasModes(model, method === 'late-response' ? BAR.slice(0, 3) : BAR, tolerances);
  });
}

test('every method gives a playable model for signals that are no strike', () => {
  const signals = [
    Array.from({ length: 16 }, (_, n) => Math.sin(n)),
    Array.from({ length: 500 }, (_, n) => Number(n === 0)),
    Array.from({ length: 500 }, (_, n) => Number(n === 499)),
    Array.from({ length: 500 }, (_, n) => Number(n > 200)),
    Array.from({ length: 500 }, (_, n) => (-1) ** n),
    Array.from({ length: 2000 }, (_, n) => Math.exp(n / 100 - 20) * Math.sin(n)),
    [noise(300), new Float32Array(300)],
  ];
  for (const method of ['joint', ...Object.keys(METHODS)]) {
    for (const [i, samples] of signals.entries()) {
      const rate = [3000, 768000, 44100][(i + method.length) % 3];
      const weighting = method.length % 2 ? 'flat' : 'perceptual';
      const fit = design.fitModes(samples, {
        sampleRate: rate,
        maxModes: 6,
        method,
        weighting,
        attack: 'noise',
      });
      stringifyModel(fit.model);
      assertBelow(fit.errorDb, 6, `the error of ${method} on signal ${i}`);
      assertBelow(peak(fit.model.modes.map(({ t60 }) => t60)), 1.001 * LONGEST_T60);
    }
  }
});

test('a long decay is measured in a short window, but a tone that never falls is limited', () => {
  const long = [{ frequency: 523, t60: 12, amplitude: 0.5, phase: 1 }];
  assertOnlyModes(design.fitModes(strike(long, sampleRate, 0.4), { sampleRate }).model, long);

  const fit = design.fitModes(
    strike([{ ...long[0], t60: Infinity }], sampleRate, 0.4, { snrDb: 20 }),
    { sampleRate },
  );
  assert.ok(codesOf(fit).includes('DECAY_LIMITED'));
  assertAbove(modeNear(fit.model, 523).t60, 1);
  assertBelow(modeNear(fit.model, 523).t60, 1.001 * LONGEST_T60);
});

test('bad input is refused by name', () => {
  const tone = strike(BAR, sampleRate, 0.05);
  const refuses = (samples, options, code, message) =>
    assert.throws(
      () => design.fitModes(samples, { sampleRate, ...options }),
      ringdownError(code, message),
    );
  refuses(new Float32Array(100), {}, 'INVALID_ARGUMENT', /samples .* silent/);
  refuses(new Float32Array(100).fill(0.5), {}, 'INVALID_ARGUMENT', /samples .* silent/);
  refuses(
    tone.map((x) => x * 1e-300),
    {},
    'INVALID_ARGUMENT',
    /samples .* silent/,
  );
  refuses([tone, tone.slice(1)], {}, 'INVALID_ARGUMENT', /samples\[1\]\.length/);
  refuses(tone, { method: 'esprit' }, 'INVALID_ARGUMENT', /method .*"matrix-pencil"/);
  refuses(tone, { maxModes: 5000 }, 'LIMIT_EXCEEDED', /maxModes/);
  refuses(Array(8).fill(tone), { maxModes: 4000 }, 'LIMIT_EXCEEDED', /maxModes .* 8 channels/);
});
