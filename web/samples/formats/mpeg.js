// MPEG audio of layers I to III. It has no header, and is known by a run of frames.
import { bigEndianAt, textAt } from '../bytes.js';

/** In kbit/s, by layer. */
const MPEG_1_BITRATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const MPEG_2_BITRATES = [
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];
const RATES = [44100, 48000, 32000];
/** By the version's bits: MPEG 2.5, none, 2 and 1. */
const RATE_DIVISORS = [4, Number.NaN, 2, 1];
/** The bits of a header that stay the same through a file: sync, version, layer and rate. */
const FIXED_BITS = 0xfffe0c00;
/** Other data can pass for one frame or two. */
const CONVINCING_FRAMES = 4;
const LONGEST_PREFIX = 2 ** 16;
/** A tag that counts the frames stands in the first, after its side information. */
const [TAG_REACH, TAG_HAS_FRAMES] = [48, 1];

/** @type {(file: Uint8Array, at: number) => number} In bytes: NaN for no frame, 0 for one of a free bit rate. */
function frameLength(file, at) {
  const [sync, kind, speed] = file.subarray(at, at + 3);
  const [divisor, layer] = [RATE_DIVISORS[(kind >> 3) & 3], 4 - ((kind >> 1) & 3)];
  const rate = RATES[(speed >> 2) & 3] / divisor;
  if (sync !== 0xff || kind < 0xe0 || layer > 3 || !rate) return Number.NaN;
  if (speed >> 4 === 0) return 0;
  const bitrates = divisor === 1 ? MPEG_1_BITRATES[layer - 1] : MPEG_2_BITRATES[layer > 1 ? 1 : 0];
  const samples = [384, 1152, divisor === 1 ? 1152 : 576][layer - 1];
  const [slotBytes, padding] = [layer === 1 ? 4 : 1, (speed >> 1) & 1];
  const bytes = (125 * samples * bitrates[(speed >> 4) - 1]) / rate;
  return slotBytes * (Math.floor(bytes / slotBytes) + padding);
}

/** @type {(file: Uint8Array, start: number) => { start: number, last: number, end: number, frames: number }} Whole frames of one kind. */
function runAt(file, start) {
  let [last, end, frames] = [start, start, 0];
  while (((bigEndianAt(file, end) ^ bigEndianAt(file, start)) & FIXED_BITS) === 0) {
    const length = frameLength(file, end);
    if (!(length > 0 && end + length <= file.length)) break;
    last = end;
    end += length;
    frames++;
  }
  return { start, last, end, frames };
}

/** @type {(file: Uint8Array, from: number, reach?: number) => ReturnType<typeof runAt> | undefined} */
function findRun(file, from, reach = file.length) {
  for (let at = file.indexOf(0xff, from); at >= 0 && at < reach; at = file.indexOf(0xff, at + 1)) {
    const run = runAt(file, at);
    if (run.frames >= CONVINCING_FRAMES || run.end === file.length) return run;
  }
  return undefined;
}

/** @param {Uint8Array} frames The count of a Xing or Info tag, which leaves out the tag's own frame. */
function statedCount(frames) {
  const at = textAt(frames, 0, TAG_REACH).search(/Xing|Info/);
  return at >= 0 && frames[at + 7] & TAG_HAS_FRAMES ? bigEndianAt(frames, at + 8) : 0;
}

/** @type {(file: Uint8Array) => Promise<import('./reading.js').Reading | undefined>} */
export async function readMpeg(file) {
  const run = findRun(file, 0, LONGEST_PREFIX);
  // The decoder loses most frames of such a file.
  if (frameLength(file, 0) === 0 && !run)
    throw new Error('MP3 of a free bit rate is not read; convert the file to PCM');
  if (!run) return undefined;
  const hasGap = findRun(file, run.end) !== undefined;
  // Damage that took a header has most likely begun in the frame before it.
  const frames = file.subarray(run.start, hasGap ? run.last : run.end);
  const { default: decode } = await import('@audio/decode-mp3');
  const { channelData, sampleRate } = await decode(frames);
  return {
    channelData,
    sampleRate,
    isBroken: hasGap || frameLength(file, run.end) > 0 || run.frames <= statedCount(frames),
    warnings:
      run.start > 0 ? ['it starts with data that is not sound, so its start may be lost'] : [],
  };
}
