import { loadRenderer, parseModel } from 'ringdown';
import { blocksOf, channelsFor, LONGEST_TAIL_SECONDS } from '../../samples/perform.js';
import { readSong } from '../../samples/song.js';
import { counted, sizeInWords } from '../../samples/words.js';
import { note, numberFrom, oneOf, UsageError } from '../arguments.js';
import { about, errorIn, readWith } from '../disk.js';
import { checkOutput, writeWhole } from '../output.js';
import { progressLine } from '../progress.js';
import { spool } from '../spool.js';
import { durationInWords, oneLine } from '../text.js';
import { wavStream } from '../wav-stream.js';

/** @import { InstrumentOptions } from 'ringdown' */

const MIDDLE_C = 60;
/** Of a render that would clip. It leaves room for the peaks between samples. */
const LOWERED_PEAK = 10 ** (-1 / 20);
const NOTE_OPTIONS = ['note', 'velocity', 'duration'];

/** @type {(path: string, blocks: Iterable<Float32Array[]>) => Iterable<Float32Array[]>} An error names the file. */
function* blocksFrom(path, blocks) {
  try {
    yield* blocks;
  } catch (error) {
    throw errorIn(path, error);
  }
}

/**
 * @param {Iterable<Float32Array[]>} blocks
 * @param {string} stage
 * @param {number} frames that are expected
 */
function* withProgress(blocks, stage, frames) {
  const progress = progressLine();
  let done = 0;
  try {
    for (const block of blocks) {
      done += block[0].length;
      progress.show(stage, Math.min(1, done / frames));
      yield block;
    }
  } finally {
    progress.clear();
  }
}

/** @param {number} gain */
const decibels = (gain) => +(20 * Math.log10(gain)).toFixed(1);

/** @type {import('../arguments.js').Command} */
export const render = {
  summary: 'Plays a note or a standard MIDI file on a model, into a WAV file.',
  paths: ['MODEL', '[SONG.mid]'],
  options: {
    output: { short: 'o', value: 'FILE', isNeeded: true, help: 'the WAV file' },
    note: { value: 'N', read: note, help: 'in place of a song, such as 60 or C4 (default: C4)' },
    velocity: {
      value: 'V',
      read: numberFrom(0.001, 1),
      help: 'of the note, up to 1 (default: 0.8)',
    },
    duration: {
      value: 'SECONDS',
      read: numberFrom(0, 600),
      help: 'of the note (default: until it has died away)',
    },
    rate: {
      value: 'HZ',
      read: numberFrom(8000, 192000, 'whole number'),
      help: 'the sample rate (default: 48000)',
    },
    encoding: {
      value: 'NAME',
      read: oneOf(['pcm16', 'pcm24', 'float32']),
      help: 'pcm16, pcm24 or float32 (default: pcm24)',
    },
  },

  async run(paths, options) {
    const [modelPath, songPath] = paths;
    const { output, note = MIDDLE_C, velocity, duration, encoding = 'pcm24' } = options;
    const { rate: sampleRate = 48000 } = options;
    const misplaced = songPath && NOTE_OPTIONS.find((name) => name in options);
    if (misplaced) throw new UsageError(`--${misplaced} is for a single note, not for a song`);
    const model = /** @type {InstrumentOptions['model']} */ (readWith(modelPath, parseModel));
    const song = songPath ? readWith(songPath, readSong) : undefined;
    checkOutput(output, paths);

    const [channels, seconds] = [
      channelsFor(model, song?.messages),
      song?.seconds ?? duration ?? 0,
    ];
    const wav = wavStream({ channels, sampleRate, encoding });
    const longest = wav.mostFrames / sampleRate - LONGEST_TAIL_SECONDS - 1;
    if (seconds > longest) {
      const [length, limit] = [seconds, longest].map(durationInWords);
      throw new Error(
        `${songPath ?? 'the note'} would last ${length}, and the longest at this rate is ${limit}: a WAV file holds 4 GB`,
      );
    }
    const dsp = await loadRenderer();
    const instrument = about(modelPath, () =>
      dsp.createInstrument({ sampleRate, model, channels }),
    );
    if (!song) instrument.noteOn({ note, velocity, duration });
    const blocks = blocksOf(instrument, { channels, seconds, messages: song?.messages });
    const played = withProgress(
      blocksFrom(songPath ?? modelPath, blocks),
      'Playing',
      seconds * sampleRate,
    );
    const { peak, frames, replay } = spool(played, output);
    if (peak === 0)
      throw new Error(`${modelPath} is silent on ${song ? 'these notes' : 'this note'}`);
    const gain = peak < 1 ? 1 : LOWERED_PEAK / peak;
    await writeWhole(output, wav.partsOf(frames, withProgress(replay(gain), 'Writing', frames)));

    const [notes, length] = [song?.notes ?? 1, frames / sampleRate];
    const [peakDb, gainDb] = [peak * gain, gain].map(decibels);
    const lowered = `It would have clipped, so it is turned down by ${-gainDb} dB.`;
    return {
      facts: { output, notes, seconds: length, sampleRate, channels, peakDb, gainDb },
      text: `${oneLine(output)}: ${counted(notes, 'note')}, ${durationInWords(length)}, ${sizeInWords(wav.sizeOf(frames))}, peak ${peakDb} dB`,
      warnings: [...(song?.notices ?? []), ...(gain < 1 ? [lowered] : [])],
    };
  },
};
