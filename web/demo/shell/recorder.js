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
 * Opens the microphone, and gives `hear` each block until it has a result. Nothing reaches the speakers.
 * @type {<Result>(context: AudioContext, signal: AbortSignal, hear: (block: Float32Array[]) => Result | undefined) => Promise<Result>}
 */
export async function recordUntil(context, signal, hear) {
  await context.audioWorklet.addModule(new URL('recorder-worklet.js', import.meta.url));
  const microphone = await openMicrophone(context);
  const recorder = new AudioWorkletNode(context, 'demo-recorder', { numberOfOutputs: 0 });
  try {
    signal.throwIfAborted();
    microphone.node.connect(recorder);
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      recorder.port.onmessage = ({ data }) => {
        const result = hear(data);
        if (result) resolve(result);
      };
    });
  } finally {
    recorder.port.onmessage = null;
    microphone.close();
    recorder.port.postMessage('close');
    recorder.port.close();
  }
}
