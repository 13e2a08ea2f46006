// A sound that is too long for memory. Its level and its length are known only at its end, and a WAV
// file needs both at its start, so it waits on disk.
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { peakOf } from '../samples/levels.js';
import { about } from './disk.js';
import { fileToReplace, temporaryIn } from './output.js';

/** /tmp is often kept in memory. */
const LARGE_TEMPORARY_FILES = '/var/tmp';

/** @param {string} output */
function openFor(output) {
  const file = fileToReplace(output);
  /** @param {string} folder */
  function openIn(folder) {
    const path = temporaryIn(folder);
    const descriptor = about(folder, () => openSync(path, 'wx+', 0o600));
    // With no name, it goes with the process, however that ends.
    rmSync(path);
    return { folder, descriptor };
  }
  if (file) return openIn(dirname(file));
  try {
    return openIn(process.env.TMPDIR || LARGE_TEMPORARY_FILES);
  } catch {
    return openIn(tmpdir());
  }
}

/**
 * @param {Iterable<Float32Array[]>} blocks of one length, each an array for each channel
 * @param {string} output where the sound is going. The spool is beside it, if that is a file.
 */
export function spool(blocks, output) {
  const { folder, descriptor } = openFor(output);
  let [peak, frames] = [0, 0];
  /** @type {Float32Array[]} */
  let last = [];
  for (last of blocks) {
    peak = Math.max(peak, peakOf(last));
    frames += last[0].length;
    for (const channel of last) about(folder, () => writeFileSync(descriptor, channel));
  }

  /** @param {number} gain The blocks again, once, in arrays that are used over and over. */
  function* replay(gain) {
    for (let [frame, position] = [0, 0]; frame < frames; frame += last[0].length) {
      for (const channel of last) {
        position += readSync(descriptor, channel, 0, channel.byteLength, position);
        for (let n = 0; n < channel.length; n++) channel[n] *= gain;
      }
      yield last;
    }
    closeSync(descriptor);
  }
  return { peak, frames, replay };
}
