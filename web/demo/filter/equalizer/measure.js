// Plays a sweep, after a warning, and records the microphone.
import { sourceOf } from '../../../ui/audio/clips.js';
import { button, choice } from '../../../ui/widgets/controls.js';
import { box, h, hint } from '../../../ui/widgets/dom.js';
import { peakOf } from '../../../ui/widgets/units.js';
import { joined, recordUntil } from '../../shell/recorder.js';
import { workerDesigner } from '../../shell/view.js';

/** @import { Output } from '../../../ui/audio/output.js' */
/** @import { Task } from '../../shell/notices.js' */

/** Music at the same volume peaks some 30 dB higher. */
const LEVEL_DB = -30;
/** A microphone that has just been opened may still be settling. */
const LEAD_SECONDS = 0.4;
const SIDES = { left: 'Left', both: 'Both', right: 'Right' };

/** @typedef {keyof typeof SIDES} Side */

/** @param {(side: Side) => void} start is called only if the user goes on */
export function warnOfSweep(start) {
  /** @type {Side} */
  let side = 'left';
  const sides = choice('Loudspeaker', SIDES, (chosen) => {
    side = chosen;
  });
  sides.set(side);
  function play() {
    dialog.close();
    start(side);
  }
  /** @type {HTMLDialogElement} */
  const dialog = h(
    'dialog',
    { 'aria-label': 'Measure', onclose: () => dialog.remove() },
    box(
      'stack',
      h('h2', {}, 'A tone will rise from 20 Hz to 20 kHz'),
      h(
        'p',
        {},
        'Take off your headphones, and turn the volume down to that of quiet music. A loud sweep can harm ears and tweeters.',
      ),
      hint('Put the microphone where you listen, and keep still for seven seconds.'),
      sides.element,
      box(
        'row',
        button('Cancel', () => dialog.close()),
        button('Play the sweep', play, 'primary'),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
}

/** @type {(context: AudioContext, seconds: number, play: () => void, task: Task) => Promise<Float32Array[]>} */
function record(context, seconds, play, { signal, onProgress }) {
  /** @type {Float32Array[][]} */
  const blocks = [];
  let isPlaying = false;
  return recordUntil(context, signal, (block) => {
    const heard = (blocks.push(block) * block[0].length) / context.sampleRate;
    if (isPlaying) {
      onProgress(heard / seconds);
      return heard < seconds ? undefined : joined(blocks);
    }
    if (heard <= LEAD_SECONDS) return;
    isPlaying = true;
    blocks.length = 0;
    play();
  });
}

/**
 * @param {Output} output
 * @param {Side} side
 * @param {import('ringdown').MeasuredResponse | undefined} calibration
 * @param {Task} task
 */
export async function measure({ context, input }, side, calibration, task) {
  const { sampleRate } = context;
  const design = await workerDesigner();
  const sweep = await design.exponentialSweep({ sampleRate, levelDb: LEVEL_DB });
  const source = sourceOf(context, sweep);
  const stereo = new ChannelMergerNode(context, { numberOfInputs: 2 });
  if (side !== 'right') source.connect(stereo, 0, 0);
  if (side !== 'left') source.connect(stereo, 0, 1);
  stereo.connect(input);
  const seconds = sweep.samples.length / sampleRate;
  const channels = await record(context, seconds, () => source.start(), task).finally(() =>
    stereo.disconnect(),
  );
  const loudest = channels.reduce((best, each) => (peakOf(each) > peakOf(best) ? each : best));
  return design.deconvolveSweep(loudest, sweep, { calibration });
}
