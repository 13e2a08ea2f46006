// Runs in Chromium, for modal-piano.bench.js.
import { createInstrumentNode, loadRenderer, parseModel } from 'ringdown';
import { instrumentControls } from '../../worklet/controls/instrument.js';
import { peak } from '../support/signals.js';
import { watchMemory, watchTime } from '../support/watch-wasm.js';
import { BLOCK, RATE } from './measure.js';
import { PEDALLED_NOTES, pedalledPassage } from './modal-cases.js';

/** Notes are queued this far ahead, since a source node costs time while it waits. */
const SPAN = 0.25;
const RUNS = 5;
const CHORD = [36, 43, 48, 52, 55, 60, 64, 67, 72, 76];
const [NOTE_ON, CONTROLLER, SUSTAIN] = [0x90, 0xb0, 64];

const fetchBytes = async (url) => (await fetch(url)).arrayBuffer();

/** Timed from when all its notes sound. Those that are giving way to their own keys need voices too. */
function pedalledPiece(seconds = 12) {
  const notes = pedalledPassage(seconds).map(({ note, velocity, when }) => ({
    time: when,
    bytes: [NOTE_ON, note, Math.round(127 * velocity)],
  }));
  const name = `${PEDALLED_NOTES} pedalled notes`;
  const messages = [{ time: 0, bytes: [CONTROLLER, SUSTAIN, 127] }, ...notes];
  return { name, seconds, messages, from: notes[PEDALLED_NOTES].time, voices: 72 };
}

/** Each contender takes a context and a piece, and gives a function that queues a message. */
const ringdown =
  (model) =>
  async (context, { voices }) => {
    const piano = await createInstrumentNode(context, { model, voices });
    piano.connect(context.destination);
    return ({ bytes, time }) => piano.midi(bytes, { when: time });
  };

/** Its pedal is a switch, and it has no resonance. A note is stopped once it has fallen by 60 dB. */
async function sampler(recordings, model) {
  const decoder = new OfflineAudioContext(2, 1, RATE);
  for (const recording of recordings)
    recording.buffer = await decoder.decodeAudioData(await fetchBytes(recording.url));
  const nearest = (items, note) =>
    items.reduce((a, b) => (Math.abs(b.note - note) < Math.abs(a.note - note) ? b : a));

  function start(context, note, velocity, time) {
    const top = Math.min(...recordings.map((r) => r.topVelocity).filter((v) => v >= velocity));
    const layer = recordings.filter(({ topVelocity }) => topVelocity === top);
    const { buffer, note: recorded } = nearest(layer, note);
    const playbackRate = 2 ** ((note - recorded) / 12);
    const source = new AudioBufferSourceNode(context, { buffer, playbackRate });
    const gain = new GainNode(context, { gain: velocity / top });
    source.connect(gain).connect(context.destination);
    source.onended = () => gain.disconnect();
    source.start(time);
    return (when, t60) => {
      gain.gain.setTargetAtTime(0, when, t60 / Math.log(1000));
      source.stop(when + t60);
    };
  }

  return (context) => {
    const [ringing, down] = [new Map(), new Set()];
    let isPedalDown = false;
    return ({ bytes: [status, number, value], time }) => {
      const kind = status & 0xf0;
      if (kind === NOTE_ON && value > 0) {
        ringing.get(number)?.(time, 0.06);
        ringing.set(number, start(context, number, value / 127, time));
        down.add(number);
      } else if (kind <= NOTE_ON) {
        down.delete(number);
      } else if (kind === CONTROLLER && number === SUSTAIN) {
        isPedalDown = value >= 64;
      }
      for (const [note, stop] of isPedalDown ? [] : ringing) {
        if (down.has(note)) continue;
        stop(time, nearest(model.zones, note).release);
        ringing.delete(note);
      }
    };
  };
}

/** What Chromium takes to call a processor that has the instrument's controls, and does nothing. */
async function emptyWorklet(context) {
  const descriptors = Object.entries(instrumentControls).map(([name, rest]) => ({ name, ...rest }));
  const code = `registerProcessor('empty', class extends AudioWorkletProcessor {
    static parameterDescriptors = ${JSON.stringify(descriptors)};
    process() { return true; }
  });`;
  await context.audioWorklet.addModule(
    URL.createObjectURL(new Blob([code], { type: 'text/javascript' })),
  );
  new AudioWorkletNode(context, 'empty', { outputChannelCount: [2] }).connect(context.destination);
  return () => {};
}

/** The milliseconds that each span of a piece takes to render. */
async function play(contender, piece) {
  const spans = Math.floor(piece.seconds / SPAN);
  const context = new OfflineAudioContext(2, (spans + 1) * SPAN * RATE, RATE);
  const queue = await contender(context, piece);
  const times = [];
  let rendered;
  for (let start = 0; times.length < spans; start += SPAN) {
    await Promise.all(
      piece.messages.filter(({ time }) => time >= start && time < start + SPAN).map(queue),
    );
    const paused = context.suspend(start + SPAN);
    const before = performance.now();
    if (rendered) context.resume();
    else rendered = context.startRendering();
    await paused;
    times.push(performance.now() - before);
  }
  context.resume();
  const output = (await rendered).getChannelData(1);
  if (![silence, emptyWorklet].includes(contender) && !(peak(output) > 0.001))
    throw new Error('silent');
  return times;
}

const silence = () => () => {};

/** Percent of a core. Each span keeps its best run, less that of silence. */
async function loadsOf(contenders, piece) {
  const all = [silence, ...contenders];
  const runs = all.map(() => []);
  for (let run = 0; run < RUNS; run++) {
    for (const [i, contender] of all.entries()) runs[i].push(await play(contender, piece));
  }
  const first = Math.ceil((piece.from ?? 0) / SPAN);
  const [idle, ...loads] = runs.map((times) => {
    const best = times[0].map((_, i) => Math.min(...times.map((run) => run[i]))).slice(first);
    return best.reduce((sum, ms) => sum + ms) / (10 * best.length * SPAN);
  });
  return loads.map((load) => load - idle);
}

/** The same engine on this thread, where its calls can be timed and its memory seen. */
async function headless(model) {
  const timed = watchTime(['send', 'render']);
  const memory = watchMemory();
  const dsp = await loadRenderer();
  const piano = dsp.createInstrument({ sampleRate: RATE, model });
  const outputs = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  const times = Array.from({ length: 200 }, () => {
    piano.midi([0xb0, 120, 0]);
    for (let block = 0; block < 20; block++) piano.process([], outputs);
    return timed(() => {
      for (const note of CHORD) piano.noteOn({ note, when: piano.currentTime + 0.001 });
      piano.process([], outputs);
    });
  });
  return { chordMs: times.sort((a, b) => a - b)[times.length >> 1], bytes: memory() };
}

const bytesIn = (value) =>
  value?.byteLength ??
  (typeof value === 'object' ? Object.values(value).reduce((sum, v) => sum + bytesIn(v), 0) : 8);

export async function compare({ recordings, performances }) {
  const model = parseModel(await fetchBytes('/dist/presets/piano.ringdown'));
  const contenders = [ringdown(model), await sampler(recordings, model), emptyWorklet];
  const { chordMs, bytes } = await headless(model);
  const decoded = recordings.reduce((sum, r) => sum + 4 * r.channels * r.seconds * RATE, 0);
  const row = (Work, Ringdown, Sampler, empty = '') => ({
    Work,
    Ringdown,
    Sampler,
    'An empty worklet': empty,
  });
  const loads = [];
  for (const piece of [pedalledPiece(), ...performances])
    loads.push(row(`${piece.name}, % of a core`, ...(await loadsOf(contenders, piece))));
  return [
    ...loads,
    row('Memory, MB', (bytes + bytesIn(model)) / 1e6, decoded / 1e6),
    row('The block that starts a ten-note chord, ms', chordMs, ''),
  ];
}
