// Runs in Chromium: real nodes beside their peers, each graph in an offline context of its own.
import { createModalNode, createPhaserNode, createStringNode, loadRenderer } from 'ringdown';
import { noise, peak, render } from '../support/signals.js';
import { benchModel } from './modal-cases.js';

const RATE = 48000;
// Long enough that starting a context does not count; the slow peers need less.
const SECONDS = 30;
const PEER_SECONDS = 5;
const RUNS = 3;
const { Tone } = globalThis;

function bufferOf(samples) {
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: RATE });
  buffer.copyToChannel(samples, 0);
  return buffer;
}

const hiss = bufferOf(noise(RATE));

function source(context) {
  const node = Object.assign(context.createBufferSource(), { buffer: hiss, loop: true });
  node.start();
  return node;
}

const nativeContext = (seconds) => new OfflineAudioContext(1, seconds * RATE, RATE);

function toneContext(seconds) {
  const context = new Tone.OfflineContext(1, seconds, RATE);
  Tone.setContext(context);
  return context;
}

/** Nanoseconds a sample, the best of a few renders. Building the graph is not timed. */
async function time(build, makeContext = nativeContext, seconds = SECONDS) {
  let best = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const context = makeContext(seconds);
    await build(context);
    await context.workletsAreReady?.();
    const start = performance.now();
    const buffer = await (context.rawContext ?? context).startRendering();
    best = Math.min(best, performance.now() - start);
    if (!(peak(buffer.getChannelData(0).subarray(-RATE)) > 0))
      throw new Error(`${build} is silent`);
  }
  return (best * 1e6) / (seconds * RATE);
}

const ourBank = (model) => async (context) =>
  source(context)
    .connect(await createModalNode(context, { model, voices: 1 }))
    .connect(context.destination);

const biquads = (model) => (context) => {
  const input = source(context);
  for (const { frequency, t60 } of model.modes) {
    const Q = (Math.PI * frequency * t60) / Math.log(1000);
    input
      .connect(new BiquadFilterNode(context, { type: 'bandpass', frequency, Q }))
      .connect(context.destination);
  }
};

async function convolver(model) {
  const bank = (await loadRenderer()).createModal({ sampleRate: RATE, model, voices: 1 });
  bank.strike();
  const longest = model.modes.reduce((most, { t60 }) => Math.max(most, t60), 0);
  const buffer = bufferOf(render(bank, Math.round(longest * RATE))[0]);
  return (context) =>
    source(context)
      .connect(new ConvolverNode(context, { buffer, disableNormalization: true }))
      .connect(context.destination);
}

const ourPhaser = async (context) => {
  const options = { order: 2, frequencies: [300, 600, 1200, 2400], feedback: 0.5, rate: 0.5 };
  source(context)
    .connect(await createPhaserNode(context, options))
    .connect(context.destination);
};

const tonePhaser = (context) =>
  Tone.connect(
    source(context.rawContext),
    new Tone.Phaser({ stages: 4, frequency: 0.5 }).toDestination(),
  );

const PITCHES = Array.from({ length: 32 }, (_, i) => 82.4 * 2 ** (i / 12));

async function ourStrings(context) {
  const node = await createStringNode(context, { voices: 32, t60: 200 });
  node.connect(context.destination);
  await Promise.all(PITCHES.map((frequency) => node.pluck({ frequency })));
}

async function toneStrings(context) {
  const synths = PITCHES.map(() => new Tone.PluckSynth({ resonance: 0.99 }).toDestination());
  await context.workletsAreReady();
  PITCHES.forEach((frequency, i) => void synths[i].triggerAttack(frequency, 0));
}

export async function compare() {
  const rows = [];
  const add = (work, peer, ours, theirs) =>
    rows.push({
      Work: work,
      Peer: peer,
      'Ours, ns a sample': ours,
      Theirs: theirs,
      'Times faster': theirs / ours,
    });
  const small = benchModel(256);
  add(
    '256 modes',
    'BiquadFilterNodes',
    await time(ourBank(small)),
    await time(biquads(small), nativeContext, PEER_SECONDS),
  );
  for (const count of [256, 4096, 32768]) {
    const model = benchModel(count);
    add(
      `${count} modes`,
      'ConvolverNode, 6 s',
      await time(ourBank(model)),
      await time(await convolver(model)),
    );
  }
  add(
    'Four swept sections',
    'Tone.Phaser',
    await time(ourPhaser),
    await time(tonePhaser, toneContext),
  );
  add(
    '32 strings',
    'Tone.PluckSynth',
    await time(ourStrings),
    await time(toneStrings, toneContext, PEER_SECONDS),
  );
  return rows;
}
