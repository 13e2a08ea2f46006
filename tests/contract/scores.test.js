// Scores of several models and gains, against closed forms and against their notes played alone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { loadRenderer } from 'ringdown';
import { assertBelow, ringdownError } from '../support/assert.js';
import { readPreset } from '../support/presets.js';
import { errorDb, noise, render, sumOfModes } from '../support/signals.js';

const sampleRate = 48000;
const FRAMES = 4000;
const dsp = await loadRenderer();

const modelOf = (...frequencies) => ({
  kind: 'modal',
  sampleRate,
  modes: frequencies.map((frequency, i) => ({ frequency, t60: 1 + i, amplitude: 0.3, phase: i })),
});
const MODELS = [modelOf(300, 700), modelOf(410, 1500), modelOf(950, 2100)];
const preset = (name) => readPreset(`${name}.json`);

test('in any score, a strike plays the model and gains in force at its time when it was asked', () => {
  const frame = fc.option(
    fc.integer({ min: 0, max: 12 }).map((n) => 192 * n),
    { nil: undefined },
  );
  const gain = fc.integer({ min: 1, max: 4 });
  const kind = fc.constantFrom('strike', 'strike', 'setModel', 'setGains', 'cancel');
  const step = fc.record({ kind, frame, input: fc.tuple(gain, gain) });
  const property = fc.property(fc.array(step, { maxLength: 14, size: 'max' }), (steps) => {
    const bank = dsp.createModal({ sampleRate, model: MODELS[0] });
    const spare = MODELS.slice(1);
    let [changes, strikes] = [[], []];
    for (const { kind, frame, input } of steps) {
      const when = frame && frame / sampleRate;
      const start = frame ?? 0;
      if (kind === 'strike') {
        bank.strike({ when });
        const due = changes.filter((each) => each.start <= start).sort((a, b) => a.start - b.start);
        strikes.push(Object.assign({ model: MODELS[0], input: [1, 1] }, ...due, { start }));
      } else if (kind === 'cancel') {
        bank.cancel({ after: when });
        changes = changes.filter((each) => each.start < start || each.frame === undefined);
        strikes = strikes.filter((each) => each.start < start);
      } else if (kind === 'setGains') {
        bank.setGains({ input }, { when });
        changes.push({ frame, start, input });
      } else if (spare.length > 0) {
        bank.setModel(spare[0], { when });
        changes.push({ frame, start, input: [1, 1], model: spare.shift() });
      }
    }
    const expected = new Float64Array(FRAMES);
    for (const { model, input, start } of strikes) {
      const modes = model.modes.map((mode, i) => ({ ...mode, amplitude: 0.3 * input[i] }));
      for (const [n, y] of sumOfModes(modes, sampleRate, FRAMES - start).entries()) {
        expected[start + n] += y;
      }
    }
    const [output] = render(bank, FRAMES);
    bank.dispose();
    return output.every((y, n) => Math.abs(y - expected[n]) < 1e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('gains are checked against the model that is in force at their time', () => {
  const bank = dsp.createModal({ sampleRate, model: modelOf(300) });
  bank.setModel(MODELS[0], { when: 1 });
  bank.setGains({ input: [2] }, { when: 0.5 });
  bank.setGains({ input: [2, 3] }, { when: 1 });
  assert.throws(() => bank.setGains({ input: [2, 3] }), ringdownError('INVALID_ARGUMENT', /be 1/));
  bank.cancel({ after: 1 });
  bank.setGains({ input: [2] }, { when: 2 });
});

test('the input hears the gains in force, whatever a queued strike has brought along', () => {
  const input = noise(FRAMES);
  const [plain, struck] = [false, true].map((strikes) => {
    const bank = dsp.createModal({ sampleRate, model: MODELS[0] });
    if (strikes) bank.strike({ when: 0.01, velocity: 1e-9 });
    bank.setGains({ input: [2, 0], outputs: [[0.5, 1]] });
    return render(bank, FRAMES, { inputs: [input] })[0];
  });
  assertBelow(errorDb(struck, plain), -100);
});

test('queued plucks keep their presets, bodies and first notes', () => {
  const [nylon, harp] = ['nylon-guitar', 'harp'].map(preset);
  const alone = (model) => {
    const strings = dsp.createString({ sampleRate, model });
    strings.pluck();
    return render(strings, FRAMES)[0];
  };
  const strings = dsp.createString({ sampleRate, model: nylon });
  const starts = [0.125, 16, 8];
  strings.pluck({ when: starts[0] });
  strings.pluck({ when: starts[1] });
  strings.setModel(harp);
  strings.pluck({ when: starts[2] });
  for (const when of starts) strings.damp({ when: when + 0.1, t60: 0.01 });
  const [output] = render(strings, 17 * sampleRate);
  for (const [i, model] of [nylon, nylon, harp].entries()) {
    const start = starts[i] * sampleRate;
    assertBelow(errorDb(output.subarray(start, start + FRAMES), alone(model)), -60);
  }
});

test('a bend that is timed before its pluck takes effect with it', () => {
  const [early, prompt] = [0.01, 0.02].map((when) => {
    const strings = dsp.createString({ sampleRate });
    strings.bend({ voice: strings.pluck({ when: 0.02 }), semitones: 2, when });
    return render(strings, FRAMES)[0];
  });
  assert.deepEqual(early, prompt);
});

test('a queued update of a phaser changes only what it names', () => {
  const updates = [
    [{ frequencies: [500, 900] }, { when: 0.01 }],
    [{ mode: 'inverted' }, { when: 0.02 }],
    [{ shape: 'square' }, { when: 0.03 }],
  ];
  const [forward, backward] = [updates, updates.toReversed()].map((order) => {
    const phaser = dsp.createPhaser({ sampleRate });
    for (const args of order) phaser.update(...args);
    return render(phaser, FRAMES, { inputs: [noise(FRAMES)] })[0];
  });
  assert.deepEqual(backward, forward);
});
