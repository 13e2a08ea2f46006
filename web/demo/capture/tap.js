import { chooseChannel } from '../../ui/audio/clips.js';
import { peakOf } from '../../ui/widgets/units.js';
import { joined, withMicrophone } from '../shell/recorder.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { Task } from '../shell/notices.js' */

/** What is kept from before the tap. It also lets the click of the button pass. */
const LEAD_SECONDS = 0.25;
const RING_SECONDS = 3;
/** A tap is this many times louder than the moment before it, and above the quietest. */
const TAP_RISE = 5;
const QUIETEST_TAP = 0.01;

/** @type {(port: MessagePort, sampleRate: number, task: Task) => Promise<Clip>} */
function awaitTap(port, sampleRate, { signal, say, onProgress }) {
  /** @type {Float32Array[][]} */
  const blocks = [];
  /** @type {number[]} */
  const peaks = [];
  let hasTap = false;
  say('Listening. Tap something that rings.');
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener('abort', () => reject(signal.reason));
    port.onmessage = ({ data: block }) => {
      const seconds = (blocks.push(block) * block[0].length) / sampleRate;
      if (hasTap) {
        onProgress((seconds - LEAD_SECONDS) / RING_SECONDS);
        if (seconds < LEAD_SECONDS + RING_SECONDS) return;
        port.onmessage = null;
        return resolve({ samples: chooseChannel(joined(blocks)), sampleRate });
      }
      const peak = Math.max(...block.map(peakOf));
      peaks.push(peak);
      if (seconds < LEAD_SECONDS) return;
      const before = Math.max(...peaks.slice(0, peaks.length / 2));
      hasTap = peak > Math.max(TAP_RISE * before, QUIETEST_TAP);
      if (hasTap) say('Recording. Let it ring.');
      blocks.shift();
      peaks.shift();
    };
  });
}

/** @type {(context: AudioContext, task: Task) => Promise<Clip>} Waits for a tap, and records it. */
export const recordTap = (context, task) =>
  withMicrophone(context, (port) => awaitTap(port, context.sampleRate, task));
