// A recorded note as a small fit, thinned further.
import { withoutBody } from './body.js';
import { design, dsp, mean, rounded, sampleRate } from './tools.js';

/** @import { BodyModel } from '../../web/lib/models/body.js' */
/** @import { NoiseExcitation } from '../../web/lib/models/excitation.js' */
/** @import { StringNote, StringPluck } from '../../web/lib/models/string.js' */
/** @typedef {StringNote & { excitation: NoiseExcitation }} NoisyNote */

/** A note has this RMS over its first seconds, or this peak; its partials end this far down. */
export const LEVEL = { rms: 0.08, seconds: 0.2, peak: 0.35, rangeDb: 50 };
/** What is tried for a fundamental: its t60, how many times faster a part of it falls, and that part. */
const STAGES = {
  t60s: Array.from({ length: 24 }, (_, i) => +(0.4 * 1.2 ** i).toPrecision(2)),
  ratios: [2, 3, 5, 8, 14],
  shares: [0.1, 0.4, 0.6, 0.8, 0.9, 0.96, 0.99],
};
/** Of its first amplitude: below this, the fundamental is not heard. */
const FAINTEST = 0.002;
/** A burst keeps these points of its envelope, and this much of its colour. */
const NOISE = { seconds: 0.5, points: [0, 1, 2, 3, 5, 7, 10, 15], order: 8 };

/** @type {(note: StringNote, body: BodyModel) => { rms: number, peak: number }} */
export function measure(note, body) {
  const strings = dsp.createString({ sampleRate, model: { kind: 'string', notes: [note], body } });
  const output = new Float32Array(LEVEL.seconds * sampleRate);
  strings.pluck();
  strings.process([], [output]);
  strings.dispose();
  const rms = Math.sqrt(mean(Array.from(output, (x) => x * x)));
  return { rms, peak: Math.max(...output.map(Math.abs)) };
}

/** @type {(noise: NoiseExcitation, gain: number) => NoiseExcitation} */
export const scaled = (noise, gain) => ({
  ...noise,
  levels: Array.from(noise.levels, (level) => rounded(gain * level, 2)),
});

/** @param {StringNote['excitation']} excitation */
export function thinned(excitation) {
  const noise = /** @type {Required<NoiseExcitation>} */ (excitation);
  /** @param {ArrayLike<number>} values */
  const few = (values) => NOISE.points.map((point) => rounded(values[point], 2));
  const reflections = Array.from(noise.reflections, (k) => +k.toFixed(2));
  // Each reflection that goes takes its part of the colour's gain along.
  const gain = reflections.splice(NOISE.order).reduce((all, k) => all / Math.sqrt(1 - k * k), 1);
  const [times, levels, cutoffs] = [noise.times, noise.levels, noise.cutoffs].map(few);
  return scaled({ ...noise, times, levels, cutoffs, reflections }, gain);
}

/**
 * The level in dB of a note's fundamental, at times that crowd towards the pluck.
 * @param {Pick<StringNote, 'fundamental' | 't60' | 'twin'>} note
 */
function envelopeOf({ fundamental = 0, t60, twin = { frequency: 0, t60, share: 0, phase: 0 } }) {
  return Array.from({ length: 40 }, (_, i) => {
    const time = 2.5 * (i / 40) ** 2;
    const [first, second] = [t60, twin.t60].map((each) => 1000 ** (-time / each));
    const turn = twin.phase + 2 * Math.PI * (twin.frequency - fundamental) * time;
    const [re, im] = [Math.cos, Math.sin].map(
      (part) => twin.share * (second * part(turn) - first * part(twin.phase)),
    );
    return 20 * Math.log10(Math.hypot(first + re, im) + FAINTEST);
  });
}

/**
 * A preset is played in tune, so its fundamental may decay in two stages but must not beat. Gives
 * the stages that come nearest, and the change in its level.
 * @param {StringNote} note
 */
function inTwoStages(note) {
  const { frequency, t60, twin } = note;
  if (!twin) return { t60, gainDb: 0 };
  const wanted = envelopeOf(note);
  const trials = STAGES.t60s.flatMap((slow) =>
    STAGES.ratios.flatMap((ratio) =>
      STAGES.shares.flatMap((share) =>
        [0, 3, 6].map((gainDb) => {
          const stages = {
            t60: slow,
            twin: { frequency, t60: rounded(slow / ratio, 2), share, phase: 0 },
          };
          const levels = envelopeOf({ ...stages, fundamental: frequency });
          const error = mean(
            levels.map((db, i) => Math.abs(db + gainDb - wanted[i]) / (20 - wanted[i] / 4)),
          );
          return { error, fit: { ...stages, gainDb } };
        }),
      ),
    ),
  );
  return trials.reduce((best, trial) => (trial.error < best.error ? trial : best)).fit;
}

/**
 * @param {Float32Array} samples
 * @param {BodyModel} body
 * @param {number} partials how many keep their own tuning, decay and beating
 * @returns {NoisyNote}
 */
export function fittedNote(samples, body, partials) {
  const { model } = design.fitString(withoutBody(samples, body), {
    sampleRate,
    partials,
    excitation: 'noise',
    duration: NOISE.seconds,
  });
  const { fundamental, loudness, pluck, excitation, ...laws } = model.notes[0];
  const { gainDb, ...stages } = inTwoStages(model.notes[0]);
  const { levelsDb, rise } = /** @type {StringPluck} */ (pluck);
  const levels = Array.from(levelsDb, (db, i) => db + (i === 0 ? gainDb : 0));
  levels.length = 1 + levels.findLastIndex((db) => db > Math.max(...levels) - LEVEL.rangeDb);
  /** @param {number} gain */
  const noteAt = (gain) => ({
    ...laws,
    ...stages,
    pluck: { levelsDb: levels.map((db) => Math.round(db + 20 * Math.log10(gain))), rise },
    excitation: scaled(thinned(excitation), gain),
  });
  const { rms, peak } = measure(noteAt(1), body);
  return noteAt(Math.min(LEVEL.rms / rms, LEVEL.peak / peak));
}
