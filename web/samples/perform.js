// Headless renders of an instrument.
import { readSample } from './audio.js';
import { onsetOf, peakOf } from './levels.js';
import { pansAnything } from './song.js';

/** @import { InstrumentOptions, Renderer, Zone } from 'ringdown' */
/** @import { Sound } from './audio.js' */
/** @import { FittedNote, Fitting } from './fit.js' */
/** @import { Message } from './song.js' */

/** @typedef {ReturnType<Renderer['createInstrument']>} Instrument */

const STEP_SECONDS = 0.25;
/** Messages that are queued at a time. */
const BATCH = 1024;
/** A sound has ended 80 dB under its peak. One that rings on past the limit is faded out. */
const SILENCE = 1e-4;
export const LONGEST_TAIL_SECONDS = 30;
const [LEAD_SECONDS, FADE_SECONDS] = [0.03, 0.02];

/** @param {InstrumentOptions['model']} model */
export function channelsOf(model) {
  const { zones, modes, body } = Object(model);
  /** @type {Record<string, unknown[] | undefined>[]} */
  const parts = zones ?? modes ?? [{ gains: body?.directGains }, ...(body?.resonators ?? [])];
  return parts.reduce(
    (most, { residues, gains, phases }) =>
      Math.max(most, (residues ?? gains ?? phases)?.length ?? 1),
    1,
  );
}

/** @type {(model: InstrumentOptions['model'], messages?: Message[]) => number} A song that pans is in stereo at least. */
export const channelsFor = (model, messages = []) =>
  Math.max(channelsOf(model), pansAnything(messages) ? 2 : 1);

/** @typedef {{ channels: number, messages?: Message[], seconds?: number }} Piece */

/**
 * Plays messages, or whatever is queued, until the sound has died away, and disposes of the instrument.
 * @param {Instrument} instrument
 * @param {Piece} piece
 * @returns {Generator<Float32Array[]>} blocks of one length, each an array for each channel
 */
export function* blocksOf(instrument, { channels, messages = [], seconds = 0 }) {
  const { sampleRate } = instrument;
  const step = Math.ceil(STEP_SECONDS * sampleRate);
  let next = 0;

  /** @param {number} end A song may have more than the queue holds, so only a batch is sent. */
  function sendUpTo(end) {
    for (const last = next + BATCH; next < last && messages[next]?.time <= end; next++) {
      const { bytes, time } = messages[next];
      try {
        instrument.midi(bytes, { when: time });
      } catch (cause) {
        throw new Error(`at ${time.toFixed(3)} s: ${Object(cause).message}`, { cause });
      }
    }
  }

  /** @param {number} start in frames */
  function renderBlock(start) {
    const block = Array.from({ length: channels }, () => new Float32Array(step));
    for (let done = 0; done < step; ) {
      sendUpTo((start + step) / sampleRate);
      const unsent = Math.floor((messages[next]?.time ?? Infinity) * sampleRate) - start;
      // More than a batch on one frame spill into the next.
      const stop = Math.min(step, Math.max(done + 1, unsent));
      instrument.process(
        [],
        block.map((channel) => channel.subarray(done, stop)),
      );
      done = stop;
    }
    return block;
  }

  for (let [start, peak, isRinging] = [0, 0, true]; isRinging; start += step) {
    const [block, end] = [renderBlock(start), (start + step) / sampleRate];
    const level = peakOf(block);
    peak = Math.max(peak, level);
    isRinging = end <= seconds + STEP_SECONDS || level > SILENCE * peak;
    if (end > seconds + LONGEST_TAIL_SECONDS) {
      for (const channel of block) channel.set(channel.map((x, n) => x * (1 - (n + 1) / step)));
      isRinging = false;
    }
    yield block;
  }
  instrument.dispose();
}

/** @type {(instrument: Instrument, piece: Piece) => Sound} The same, whole. */
export function perform(instrument, piece) {
  const blocks = [...blocksOf(instrument, piece)];
  const step = blocks[0][0].length;
  const channels = blocks[0].map(() => new Float32Array(blocks.length * step));
  for (const [i, block] of blocks.entries()) {
    for (const [channel, samples] of block.entries()) channels[channel].set(samples, i * step);
  }
  return { channels, sampleRate: instrument.sampleRate };
}

/** @type {(dsp: Renderer, zone: Zone, sampleRate: number, seconds: number) => Sound} */
function playZone(dsp, zone, sampleRate, seconds) {
  const model = { kind: /** @type {const} */ ('instrument'), zones: [zone] };
  const instrument = dsp.createInstrument({ sampleRate, model, voices: 1 });
  const channels = zone.residues.map(() => new Float32Array(seconds * sampleRate));
  instrument.noteOn({ note: zone.note, velocity: zone.velocity });
  instrument.process([], channels);
  instrument.dispose();
  return { channels, sampleRate };
}

/** @type {(sound: Sound, seconds: number) => Sound} From just before its onset, and faded out. */
function excerptOf({ channels, sampleRate }, seconds) {
  const start = onsetOf(channels) - Math.round(LEAD_SECONDS * sampleRate);
  const length = Math.round(seconds * sampleRate);
  const fade = (/** @type {number} */ n) => Math.min(1, (length - n) / (FADE_SECONDS * sampleRate));
  return {
    channels: channels.map((channel) =>
      new Float32Array(length).map((_, n) => fade(n) * (channel[start + n] ?? 0)),
    ),
    sampleRate,
  };
}

/**
 * A recording and its model, lined up, for the eye or the ear.
 * @type {(tools: Pick<Fitting, 'files' | 'dsp'>, note: Pick<FittedNote, 'sample' | 'zone' | 'gainDb'>, seconds: number) => Promise<Sound[]>}
 */
export async function besideItsFit({ files, dsp }, { sample, zone, gainDb = 0 }, seconds) {
  const gain = (sample.gain ?? 1) * 10 ** (gainDb / 20);
  const recording = await readSample(files, { ...sample, gain });
  const played = zone ? [playZone(dsp, zone, recording.sampleRate, seconds + 1)] : [];
  return [recording, ...played].map((sound) => excerptOf(sound, seconds));
}
