import { decodeWav } from 'ringdown';
import { findChunk, littleEndianAt } from '../bytes.js';
import { isOpenEnded } from './reading.js';

/** @type {(file: Uint8Array) => import('./reading.js').Reading} */
export function readWav(file) {
  const { channels, sampleRate } = decodeWav(file);
  const [data, wideSizes] = ['data', 'ds64'].map((name) => findChunk(file, name));
  const length = wideSizes ? littleEndianAt(file, wideSizes.start + 8, 8) : (data?.length ?? 0);
  const isBroken = data && !isOpenEnded(length) && data.start + length > file.length;
  return { channelData: channels, sampleRate, isBroken };
}
