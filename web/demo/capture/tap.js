import { chooseChannel } from '../../ui/audio/clips.js';
import { peakOf } from '../../ui/widgets/units.js';
import { joined, recordUntil } from '../shell/recorder.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { Task } from '../shell/notices.js' */

/** What is kept from before the tap. It also lets the click of the button pass. */
const LEAD_SECONDS = 0.25;
const RING_SECONDS = 3;
/** A tap is this many times louder than the moment before it, and above the quietest. */
const TAP_RISE = 5;
const QUIETEST_TAP = 0.01;

/** @type {(context: AudioContext, task: Task) => Promise<Clip>} Waits for a tap, and records it. */
export function recordTap(context, { signal, say, onProgress }) {
  const { sampleRate } = context;
  /** @type {Float32Array[][]} */
  const blocks = [];
  /** @type {number[]} */
  const peaks = [];
  let hasTap = false;
  return recordUntil(context, signal, (block) => {
    if (blocks.length === 0) say('Listening. Tap something that rings.');
    const seconds = (blocks.push(block) * block[0].length) / sampleRate;
    if (hasTap) {
      onProgress((seconds - LEAD_SECONDS) / RING_SECONDS);
      if (seconds < LEAD_SECONDS + RING_SECONDS) return;
      return { samples: chooseChannel(joined(blocks)), sampleRate };
    }
    const peak = Math.max(...block.map(peakOf));
    peaks.push(peak);
    if (seconds < LEAD_SECONDS) return;
    const before = Math.max(...peaks.slice(0, peaks.length / 2));
    hasTap = peak > Math.max(TAP_RISE * before, QUIETEST_TAP);
    if (hasTap) say('Recording. Let it ring.');
    blocks.shift();
    peaks.shift();
  });
}
