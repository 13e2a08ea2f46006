import { encodeWav, loadRenderer, parseModel } from 'ringdown';
import { peakOf } from '../../samples/levels.js';
import { channelsOf, LONGEST_TAIL_SECONDS, perform } from '../../samples/perform.js';
import { readSong } from '../../samples/song.js';
import { counted, sizeInWords } from '../../samples/words.js';
import { note, numberFrom, oneOf, UsageError } from '../arguments.js';
import { about, readWith } from '../disk.js';
import { checkOutput, writeWhole } from '../output.js';
import { durationInWords } from '../text.js';

/** @import { InstrumentOptions } from 'ringdown' */

const MIDDLE_C = 60;
/** What `encodeWav` takes, over all channels. */
const MOST_SAMPLES = 2 ** 28;
/** Of a render that would clip. It leaves room for the peaks between samples. */
const LOWERED_PEAK = 10 ** (-1 / 20);
const NOTE_OPTIONS = ['note', 'velocity', 'duration'];

/** @type {(channels: Float32Array[]) => { gain: number, peak: number }} They are changed. */
function keepUnderFullScale(channels) {
  const peak = peakOf(channels);
  if (peak < 1) return { gain: 1, peak };
  const gain = LOWERED_PEAK / peak;
  for (const channel of channels) for (let n = 0; n < channel.length; n++) channel[n] *= gain;
  return { gain, peak: LOWERED_PEAK };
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

    const [channels, seconds] = [channelsOf(model), song?.seconds ?? duration ?? 0];
    const longest = MOST_SAMPLES / (channels * sampleRate) - LONGEST_TAIL_SECONDS - 1;
    if (seconds > longest) {
      const [length, limit] = [seconds, longest].map(durationInWords);
      throw new Error(`it would last ${length}, and the longest at this rate is ${limit}`);
    }
    const dsp = await loadRenderer();
    const instrument = about(modelPath, () =>
      dsp.createInstrument({ sampleRate, model, channels }),
    );
    if (!song) instrument.noteOn({ note, velocity, duration });
    const sound = perform(instrument, { channels, seconds, messages: song?.messages });
    const { gain, peak } = keepUnderFullScale(sound.channels);
    if (peak === 0)
      throw new Error(`${modelPath} is silent on ${song ? 'these notes' : 'this note'}`);
    const file = encodeWav({ ...sound, encoding });
    await writeWhole(output, file);

    const [notes, length] = [song?.notes ?? 1, sound.channels[0].length / sampleRate];
    const [peakDb, gainDb] = [peak, gain].map(decibels);
    const lowered = `It would have clipped, so it is turned down by ${-gainDb} dB.`;
    return {
      facts: { output, notes, seconds: length, sampleRate, channels, peakDb, gainDb },
      text: `${output}: ${counted(notes, 'note')}, ${durationInWords(length)}, ${sizeInWords(file.length)}, peak ${peakDb} dB`,
      warnings: [...(song?.notices ?? []), ...(gain < 1 ? [lowered] : [])],
    };
  },
};
