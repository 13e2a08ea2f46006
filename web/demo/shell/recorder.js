// The microphone's samples, block by block.
import { openMicrophone } from '../../ui/audio/microphone.js';

/** @import { Clip } from '../../ui/audio/clips.js' */

/** @type {(blocks: Float32Array[][]) => Clip['samples'][]} Each block has a row for each channel. */
export const joined = (blocks) =>
  blocks[blocks.length - 1].map(({ length }, channel) => {
    const samples = new Float32Array(blocks.length * length);
    for (const [i, block] of blocks.entries()) samples.set(block[channel] ?? [], i * length);
    return samples;
  });

/**
 * Opens the microphone while `work` takes its blocks from a port. It never reaches the speakers.
 * @type {<Result>(context: AudioContext, work: (port: MessagePort) => Promise<Result>) => Promise<Result>}
 */
export async function withMicrophone(context, work) {
  await context.audioWorklet.addModule(new URL('recorder-worklet.js', import.meta.url));
  const microphone = await openMicrophone(context);
  const recorder = new AudioWorkletNode(context, 'demo-recorder', { numberOfOutputs: 0 });
  try {
    microphone.node.connect(recorder);
    return await work(recorder.port);
  } finally {
    microphone.close();
    recorder.port.postMessage('close');
    recorder.port.close();
  }
}
