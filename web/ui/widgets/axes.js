import { digitsOf } from './units.js';

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number} min
 * @property {number} max
 * @property {string} [unit]
 * @property {boolean} [log]
 */

/** @type {Axis} */
export const FREQUENCY = { title: 'Frequency', unit: 'Hz', min: 20, max: 20000, log: true };

/** @type {(min: number, max: number, title?: string) => Axis} */
export const decibels = (min, max, title = 'Level') => ({ title, unit: 'dB', min, max });

/** @type {(max: number) => Axis} */
export const seconds = (max) => ({ title: 'Time', unit: 's', min: 0, max });

/** @type {(highest: number, span: number) => Axis} */
export function decibelsBelow(highest, span) {
  const top = 10 * Math.ceil(highest / 10 + 0.3);
  return decibels(top - span, top);
}

/** @type {(axis: Axis, value: number) => number} From 0 at `min` to 1 at `max`. */
export const shareOf = ({ min, max, log }, value) =>
  log ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);

/** @type {(axis: Axis, share: number) => number} */
export const valueAt = ({ min, max, log }, share) =>
  log ? min * (max / min) ** share : min + share * (max - min);

/** @param {Axis} axis */
export const captionOf = ({ title, unit }) => (unit ? `${title} (${unit})` : title);

/**
 * Grid lines at round values. Those that have room get a text.
 * @param {Axis} axis
 * @param {number} room how many texts fit
 * @returns {{ value: number, text?: string }[]}
 */
export function ticksOf({ min, max, log }, room) {
  /** @param {number} value */
  const textOf = (value) => (log && value >= 1000 ? `${value / 1000}k` : digitsOf(value));
  const ticks = [];
  if (log) {
    const named = room >= 3 * Math.log10(max / min) ? [1, 2, 5] : [1];
    for (let decade = 10 ** Math.floor(Math.log10(min)); decade <= max; decade *= 10) {
      for (let digit = 1; digit < 10; digit++) {
        const value = digit * decade;
        ticks.push({ value, text: named.includes(digit) ? textOf(value) : undefined });
      }
    }
    return ticks.filter(({ value }) => value >= min && value <= max);
  }
  const least = (max - min) / Math.max(room, 2);
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((digit) => digit * decade >= least) ?? 10);
  for (let count = Math.ceil(min / step); count * step <= max + step / 1000; count++) {
    ticks.push({ value: count * step, text: textOf(count * step) });
  }
  return ticks;
}
