// The velocities of named layers, and the level of a whole set.
import { clamp, groupBy } from './lists.js';
import { firstFew } from './words.js';

/** @import { Sample } from './set.js' */
/** @import { Sound } from './audio.js' */

/** Layers whose peaks lie within this were normalized. */
const ALIKE_DB = 3;
/** Two strokes of one strength lie within this. */
const TAKES_DB = 6;
/** Momentary loudness, as in ITU-R BS.1770: its window, and its weighting as analog sections. */
const WINDOW_SECONDS = 0.4;
const [SHELF, HIGHPASS] = [1682, 38.1].map((hertz) => 2 * Math.PI * hertz);
const SHELF_GAIN = 10 ** (4 / 20);
/** @type {import('ringdown').Cascade} */
const K_WEIGHTING = {
  kind: 'sos',
  domain: 's',
  sections: [
    [SHELF_GAIN, Math.sqrt(2 * SHELF_GAIN) * SHELF, SHELF ** 2, 1, Math.SQRT2 * SHELF, SHELF ** 2],
    [1, 0, 0, 1, 2 * HIGHPASS, HIGHPASS ** 2],
  ],
};
const K_WEIGHTING_DB = 0.691;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @param {readonly Float32Array[]} channels */
export function peakOf(channels) {
  let peak = 0;
  for (const channel of channels) {
    for (let n = 0; n < channel.length; n++) peak = Math.max(peak, Math.abs(channel[n]));
  }
  return peak;
}

/** @param {readonly Float32Array[]} channels The first frame within 20 dB of the peak. */
export function onsetOf(channels) {
  const loud = peakOf(channels) / 10;
  return channels[0].findIndex((_, n) => channels.some((channel) => Math.abs(channel[n]) >= loud));
}

/**
 * Of a note's start, in LUFS, from two speakers.
 * @type {(dsp: import('ringdown').Renderer, sound: Sound) => number}
 */
export function loudnessOf(dsp, { channels, sampleRate }) {
  const [start, length] = [onsetOf(channels), Math.round(WINDOW_SECONDS * sampleRate)];
  const window = channels.map(() => new Float32Array(length));
  for (const [i, channel] of channels.entries())
    window[i].set(channel.subarray(start, start + length));
  const filter = dsp.createFilter({ sampleRate, system: K_WEIGHTING, method: 'bilinear' });
  filter.process(window, window);
  filter.dispose();
  const energy = window.reduce((sum, channel) => channel.reduce((s, x) => s + x * x, sum), 0);
  return 10 * Math.log10((2 * energy) / (length * channels.length)) - K_WEIGHTING_DB;
}

/**
 * Spreads layers evenly up to a velocity of 1, in the order of their levels.
 * @param {Sample[]} samples they are changed
 * @param {(sample: Sample) => number} peakDbOf
 * @returns {string[]} notices
 */
export function settleLayers(samples, peakDbOf) {
  const layered = samples
    .filter(({ layer }) => layer !== undefined)
    .sort((a, b) => Number(a.layer) - Number(b.layer));
  const rises = [...groupBy(layered, ({ note }) => note).values()]
    .map((layers) => [layers[0], layers[layers.length - 1]])
    .filter(([first, last]) => first.layer !== last.layer)
    .map(([first, last]) => peakDbOf(last) - peakDbOf(first));
  const rise = median(rises.filter(Number.isFinite));
  const [isReversed, isNormalized] = [rise < -ALIKE_DB, Math.abs(rise) <= ALIKE_DB];
  const layers = [...new Set(layered.map(({ layer }) => layer))];
  if (isReversed) layers.reverse();
  for (const sample of layered) {
    // Of two layers, the softer then gets 0.6; of four, the softest a third.
    const share = (layers.indexOf(sample.layer) + 1.5) / (layers.length + 0.5);
    if (isReversed || !sample.velocity) sample.velocity = Math.round(127 * share) / 127;
    if (isNormalized) sample.gain = sample.velocity ** 2;
  }
  const reversed = 'The layers get softer as their names rise, so their order is reversed.';
  const scaled = 'The layers have one peak level, so each is scaled by the square of its velocity.';
  return [
    ...(isReversed ? [reversed] : []),
    ...(isNormalized ? [scaled] : []),
    ...placeAmongLayers(samples, peakDbOf),
  ];
}

/**
 * Gives a velocity to files that name no layer, where others of their note do.
 * @type {typeof settleLayers}
 */
function placeAmongLayers(samples, peakDbOf) {
  const names = [];
  for (const ofNote of groupBy(samples, ({ note }) => note).values()) {
    const layers = ofNote.filter(({ layer }) => layer !== undefined);
    for (const sample of layers.length > 0 ? ofNote.filter(({ velocity }) => !velocity) : []) {
      const aboveDb = (/** @type {Sample} */ layer) =>
        peakDbOf(sample) - peakDbOf(layer) - 20 * Math.log10(layer.gain ?? 1) || 0;
      const near = layers.reduce((a, b) => (Math.abs(aboveDb(b)) < Math.abs(aboveDb(a)) ? b : a));
      const step = Math.abs(aboveDb(near)) > ALIKE_DB ? 10 ** (aboveDb(near) / 40) : 1;
      sample.velocity = clamp(Math.round(127 * Number(near.velocity) * step), 1, 127) / 127;
      names.push(sample.name);
    }
  }
  return names.length > 0
    ? [`No layer is named in ${firstFew(names)}, so the level gives it.`]
    : [];
}

/**
 * @param {{ name: string, note?: number, velocity?: number, levelDb: number }[]} fitted
 * @returns {string[]} notices
 */
export function checkTakes(fitted) {
  const apart = [...groupBy(fitted, ({ note, velocity }) => String([note, velocity])).values()]
    .map((takes) => takes.toSorted((a, b) => a.levelDb - b.levelDb))
    .map((takes) => ({ soft: takes[0], loud: takes[takes.length - 1] }))
    .map(({ soft, loud }) => ({ soft, loud, decibels: loud.levelDb - soft.levelDb }))
    .filter(({ decibels }) => decibels > TAKES_DB)
    .sort((a, b) => b.decibels - a.decibels)
    .map(
      ({ soft, loud, decibels }) => `${soft.name} is ${decibels.toFixed(0)} dB under ${loud.name}`,
    );
  return apart.length > 0
    ? [`Takes are played in turn, and some lie far apart in level: ${firstFew(apart)}.`]
    : [];
}

/**
 * Gives the median key that loudness at full velocity.
 * @param {Sample[]} samples they are changed
 * @param {(sample: Sample) => number} lufsOf with its gain
 * @param {number} wanted
 */
export function setLoudness(samples, lufsOf, wanted) {
  const keys = [...groupBy(samples, ({ note, path }) => note ?? path).values()].map((layers) => {
    const top = Math.max(...layers.map(({ velocity = 1 }) => velocity));
    const takes = layers.filter(({ velocity = 1 }) => velocity === top).map(lufsOf);
    return median(takes) - 40 * Math.log10(top);
  });
  const change = 10 ** ((wanted - median(keys.filter(Number.isFinite)) || 0) / 20);
  for (const sample of samples) sample.gain = (sample.gain ?? 1) * change;
}
