// Audio files at their own rates. Each decoder is loaded when its format is first met.
import { textAt } from './bytes.js';
import { readAiff } from './formats/aiff.js';
import { readFlac } from './formats/flac.js';
import { readMpeg } from './formats/mpeg.js';
import { readOgg } from './formats/ogg.js';
import { afterTags, beforeTags } from './formats/tags.js';
import { readWav } from './formats/wav.js';

/** @import { Files, Sample } from './set.js' */
/** @typedef {{ channels: Float32Array[], sampleRate: number }} Sound */
/** @typedef {Sound & { warnings?: string[] }} Recorded Each warning starts with "it", which is the file. */

export const AUDIO_FORMATS = 'WAV, FLAC, AIFF, Ogg or MP3';

/** @param {string} path */
export const isAudioPath = (path) => /\.(wave?|flac|aif[fc]?|og[ga]|opus|mp3)$/i.test(path);

/** @param {Uint8Array} file */
export const isWav = (file) => textAt(file, 8) === 'WAVE';

/** @param {Uint8Array} file */
function readByContents(file) {
  if (isWav(file)) return readWav(file);
  if (/^FORM....AIF[FC]$/s.test(textAt(file, 0, 12))) return readAiff(file);
  if (textAt(file, 0) === 'fLaC') return readFlac(beforeTags(file));
  if (textAt(file, 0) === 'OggS') return readOgg(file);
  return readMpeg(beforeTags(file));
}

/**
 * The contents tell the format, and not the name. A file that is cut off or damaged gives the sound
 * before that point, with a warning: what follows a gap would mislead a fit.
 * @type {(file: Uint8Array) => Promise<Recorded>}
 */
export async function decodeAudio(file) {
  const reading = await readByContents(afterTags(file));
  if (!reading) throw new Error(`it is not ${AUDIO_FORMATS}`);
  const { channelData: channels, sampleRate, isBroken, statedFrames, warnings = [] } = reading;
  if (!channels[0]?.length) throw new Error('it is damaged, or holds no audio');
  if (isBroken) {
    const seconds = (/** @type {number} */ frames) => `${+(frames / sampleRate).toPrecision(3)} s`;
    const ofWhole = statedFrames ? ` of its ${seconds(statedFrames)}` : '';
    const read = `the first ${seconds(channels[0].length)}${ofWhole}`;
    warnings.push(`it is cut off or damaged, and only ${read} could be read`);
  }
  return { channels, sampleRate, ...(warnings.length > 0 && { warnings }) };
}

/**
 * The sound as its library would play it. Mono that was stored as stereo is mono again.
 * @type {(files: Files, sample: Sample) => Promise<Recorded>}
 */
export async function readSample(files, { path, gain = 1, cents = 0, offset = 0, end = Infinity }) {
  const { channels, sampleRate, warnings } = await decodeAudio(await files.read(path));
  const [first] = channels;
  if (offset >= first.length) throw new Error(`its offset, ${offset}, lies past its end`);
  const isMono = channels.every((channel) => channel.every((x, n) => x === first[n]));
  return {
    channels: (isMono ? [first] : channels).map((channel) => {
      const kept = channel.slice(offset, end + 1);
      for (let n = 0; n < kept.length; n++) kept[n] *= gain;
      return kept;
    }),
    sampleRate: sampleRate * 2 ** (cents / 1200),
    ...(warnings && { warnings }),
  };
}
