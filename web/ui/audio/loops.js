// The built-in sources for the effects. Both are synthetic.
import { frequencyOf } from '../widgets/units.js';
import { processClip, silence, withPeak } from './clips.js';
import { renderer } from './modules.js';

/** @import { Clip } from './clips.js' */

const CHORDS = [
  [45, 52, 57, 60, 64, 71],
  [41, 48, 57, 60, 64, 69],
  [48, 55, 60, 64, 67, 74],
  [43, 50, 55, 59, 62, 69],
];
/** The eighth notes of a bar that are strummed. */
const STRUMS = [0, 2, 3, 5, 6, 7];
const EIGHTH = 0.25;
const BAR = 8 * EIGHTH;
const STRING_TO_STRING = 0.009;
const PEAK = 0.5;

/** @type {(sampleRate: number, seconds?: number) => Clip} Falls by 6 dB an octave above 2 kHz. */
export function noiseLoop(sampleRate, seconds = 4) {
  const keep = Math.exp((-2 * Math.PI * 2000) / sampleRate);
  let state = 0;
  const samples = silence(seconds * sampleRate, sampleRate).samples.map(() => {
    state = keep * state + Math.random() - 0.5;
    return state;
  });
  return withPeak({ samples, sampleRate }, PEAK);
}

/** @type {(sampleRate: number) => Promise<Clip>} Four bars of strummed strings, and a shaker. */
export async function guitarLoop(sampleRate) {
  const strings = (await renderer()).createString({ sampleRate, brightness: 0.5, t60: 2.5 });
  for (const [bar, chord] of CHORDS.entries()) {
    for (const eighth of STRUMS) {
      const start = bar * BAR + eighth * EIGHTH;
      const isUpstroke = eighth % 2 === 1;
      for (const [i, note] of (isUpstroke ? chord.slice(2).reverse() : chord).entries()) {
        const when = start + i * STRING_TO_STRING;
        strings.pluck({ frequency: frequencyOf(note), when, velocity: isUpstroke ? 0.6 : 1 });
      }
    }
    strings.damp({ when: (bar + 1) * BAR - 0.06 });
  }
  const length = CHORDS.length * BAR * sampleRate;
  const { samples } = withPeak(processClip(strings, silence(length, sampleRate)), PEAK);
  const shaken = samples.map((sample, n) => {
    const sinceBeat = (n / sampleRate) % EIGHTH;
    return sample + 0.1 * (Math.random() - 0.5) * Math.exp(-sinceBeat / 0.12);
  });
  return { samples: shaken, sampleRate };
}
