// The curve that a filter is fitted to, and the ways of editing it.
import { clamp, indexOfLeast, logSteps } from '../widgets/units.js';

/** @typedef {{ frequencies: number[], magnitudeDb: number[] }} Target */

/** A target with more points is a measurement, which is bent rather than moved point by point. */
const MAX_DRAWN_POINTS = 24;
const FEWEST_POINTS = 3;
const CLOSEST_POINTS = 1.06;
const BEND_HANDLES = 11;

/** @param {Target} target */
export const isDrawn = ({ frequencies }) => frequencies.length <= MAX_DRAWN_POINTS;

/** @type {(target: Target, frequency: number) => number} */
const nearest = ({ frequencies }, frequency) =>
  indexOfLeast(frequencies, (other) => Math.abs(Math.log(other / frequency)));

/** @type {(target: Target) => number[]} The indices of the points that get a handle. */
export function handlePoints(target) {
  const { frequencies } = target;
  if (isDrawn(target)) return [...frequencies.keys()];
  const spread = logSteps(frequencies[0], frequencies[frequencies.length - 1], BEND_HANDLES);
  return Array.from(spread, (frequency) => nearest(target, frequency));
}

/** @type {(target: Target, index: number, frequency: number, level: number) => Target} */
export function movePoint(target, index, frequency, level) {
  const { frequencies, magnitudeDb } = target;
  if (isDrawn(target)) {
    const low = frequencies[index - 1] * CLOSEST_POINTS || 0;
    const high = frequencies[index + 1] / CLOSEST_POINTS || Infinity;
    const moved = low < high ? clamp(frequency, low, high) : frequencies[index];
    return {
      frequencies: frequencies.with(index, moved),
      magnitudeDb: magnitudeDb.with(index, level),
    };
  }
  const reach = Math.log(frequencies[frequencies.length - 1] / frequencies[0]) / (BEND_HANDLES - 1);
  const bent = magnitudeDb.map((old, i) => {
    const distance = Math.min(Math.abs(Math.log(frequencies[i] / frequencies[index])) / reach, 1);
    return old + (level - magnitudeDb[index]) * Math.cos((distance * Math.PI) / 2) ** 2;
  });
  return { frequencies, magnitudeDb: bent };
}

/** @type {(target: Target, frequency: number, level: number) => Target} */
export function addPoint(target, frequency, level) {
  const { frequencies, magnitudeDb } = target;
  if (frequencies.length >= MAX_DRAWN_POINTS) return target;
  const ratio = frequencies[nearest(target, frequency)] / frequency;
  if (Math.max(ratio, 1 / ratio) < CLOSEST_POINTS) return target;
  const at = frequencies.filter((other) => other < frequency).length;
  return {
    frequencies: frequencies.toSpliced(at, 0, frequency),
    magnitudeDb: magnitudeDb.toSpliced(at, 0, level),
  };
}

/** @type {(target: Target) => Target} */
export function splitWidestGap(target) {
  const { frequencies: f, magnitudeDb: levels } = target;
  const i = indexOfLeast(
    f.slice(1).map((upper, k) => f[k] / upper),
    Number,
  );
  return addPoint(target, Math.sqrt(f[i] * f[i + 1]), (levels[i] + levels[i + 1]) / 2);
}

/** @type {(target: Target, index: number) => Target} */
export function removePoint(target, index) {
  const { frequencies, magnitudeDb } = target;
  if (!isDrawn(target) || frequencies.length <= FEWEST_POINTS) return target;
  return {
    frequencies: frequencies.toSpliced(index, 1),
    magnitudeDb: magnitudeDb.toSpliced(index, 1),
  };
}

/** @type {(frequencies: ArrayLike<number>, levels: ArrayLike<number>, offset?: number) => Target} */
export const targetOf = (frequencies, levels, offset = 0) => ({
  frequencies: Array.from(frequencies, (frequency) => Number(frequency.toPrecision(6))),
  magnitudeDb: Array.from(levels, (level) => Number((level + offset).toFixed(3))),
});
