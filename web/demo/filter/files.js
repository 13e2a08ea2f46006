// What a file that was dropped on this view is for.
import { isWav } from '../../ui/audio/clips.js';

/** A longer WAV file is music to listen to, not an impulse response. */
const LONGEST_RESPONSE_BYTES = 1e6;

/** @type {(opened: import('../shell/view.js').OpenedFile, source: Element, zone: Element) => boolean} */
export function isForListening({ file, bytes, target = null }, source, zone) {
  const isMusic = isWav(bytes)
    ? bytes.byteLength > LONGEST_RESPONSE_BYTES
    : file.type.startsWith('audio/');
  return source.contains(target) || (isMusic && !zone.contains(target));
}
