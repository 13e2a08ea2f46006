// Carries a digital filter to another sample rate, with the same level at each audible frequency.
import { levelsOf, logSteps } from '../widgets/units.js';

/** @import { Designer, System } from 'ringdown' */

/** @typedef {{ re: number, im: number }} Root */

const CORRECTING_SECTIONS = 4;
const POINTS = 256;
/** Shares of the lower rate: where the level is matched, and where roots are moved. */
const MATCHED_SHARE = 0.45;
const MOVED_SHARE = 0.495;
/** A root nearer to the origin has no frequency that matters. */
const LEAST_RADIUS = 0.02;
/** The roots of a longer polynomial are slow to find, and not exact. */
const MOST_COEFFICIENTS = 65;

/** @type {(design: Designer, model: any, sampleRate: number) => model is System} */
export function canCarry(design, model, sampleRate) {
  const hasRoots =
    model?.domain === 'z' &&
    Math.max(model.b?.length ?? 0, model.a?.length ?? 0) <= MOST_COEFFICIENTS;
  try {
    return (hasRoots || model?.sampleRate === sampleRate) && design.stability(model) === 'stable';
  } catch (error) {
    // Coefficients that cannot tell are fitted anew, as those of an unstable filter are.
    if (Object(error).code === 'NO_SOLUTION') return false;
    throw error;
  }
}

/**
 * Poles and zeros keep their frequencies and their decay, as in the matched z transform, and so every
 * narrow feature stays as it is. What that leaves is smooth, and a few more sections take it out.
 * @param {Designer} design
 * @param {System} system digital, stable, with one input and one output
 * @param {number} sampleRate
 * @returns {System}
 */
export function atRate(design, system, sampleRate) {
  const ownRate = system.sampleRate ?? sampleRate;
  if (ownRate === sampleRate) return system;
  const ratio = ownRate / sampleRate;
  const lowerRate = Math.min(ownRate, sampleRate);
  const widestAngle = (2 * Math.PI * MOVED_SHARE * lowerRate) / ownRate;

  /** @param {Root[]} roots */
  const moved = (roots) =>
    roots.flatMap(({ re, im }) => {
      const [size, angle] = [Math.hypot(re, im), Math.atan2(im, re)];
      const radius = Math.min(size, 1 / size);
      if (radius < LEAST_RADIUS || Math.abs(angle) > widestAngle) return [];
      const next = size ** ratio;
      return { re: next * Math.cos(angle * ratio), im: next * Math.sin(angle * ratio) };
    });
  const [zeros, poles] = [design.zeros(system), design.poles(system)].map(moved);
  while (zeros.length < poles.length) zeros.push({ re: 0, im: 0 });
  while (poles.length < zeros.length) poles.push({ re: 0, im: 0 });
  const matched = design.convert(
    { kind: 'zpk', domain: 'z', sampleRate, zeros, poles, gain: 1 },
    'sos',
  );

  const frequencies = logSteps(20, Math.min(20000, MATCHED_SHARE * lowerRate), POINTS);
  const [wanted, reached] = [system, matched].map((each) =>
    levelsOf(design.frequencyResponse(each, frequencies)),
  );
  const magnitudeDb = wanted.map((level, i) => level - reached[i]);
  const rest = design.fitResponse(
    { frequencies, magnitudeDb },
    { sampleRate, sections: CORRECTING_SECTIONS },
  );
  return { ...matched, sections: [...matched.sections, ...rest.system.sections] };
}
