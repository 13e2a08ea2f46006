// A body of resonators, from the knock that a string leaves in its recordings.
import { design, rounded, sampleRate } from './tools.js';

/** @import { BodyModel } from '../../web/lib/models/body.js' */
/** @import { TableExcitation } from '../../web/lib/models/excitation.js' */
/** @import { Mode } from '../../web/lib/models/modal.js' */
/** @typedef {ReturnType<typeof design.fitString>} Fit */

const BODY = { modes: 12, lowest: 80, highest: 1500, largestGain: 2.8, t60: [0.06, 0.6] };

/**
 * What the string leaves of a note is the knock of the body.
 * @param {Fit} fit
 */
function knockModes({ model, partials }) {
  const { samples } = /** @type {TableExcitation} */ (model.notes[0].excitation);
  /** @type {(a: Mode, b: { frequency: number }) => boolean} */
  const near = (a, b) => Math.abs(a.frequency / b.frequency - 1) < 0.03;
  return design
    .fitModes(samples, { sampleRate, maxModes: 48 })
    .model.modes.filter((mode) => mode.frequency > BODY.lowest && mode.frequency < BODY.highest)
    .filter((mode) => mode.t60 > BODY.t60[0] && !partials.some((partial) => near(mode, partial)));
}

/**
 * The tallest modes of the knock become peaks in series.
 * @param {Float32Array[]} recordings high enough that their partials do not hide the body's modes
 * @returns {BodyModel}
 */
export function bodyOf(recordings) {
  const height = (/** @type {Mode} */ mode) => mode.amplitude * mode.t60;
  /** @type {(a: Mode, b: Mode) => boolean} */
  const apart = (a, b) => Math.abs(a.frequency / b.frequency - 1) > 0.1;
  const modes = recordings
    .flatMap((samples) => knockModes(design.fitString(samples, { sampleRate })))
    .sort((a, b) => height(b) - height(a))
    .filter((mode, i, all) => all.slice(0, i).every((taller) => apart(mode, taller)))
    .slice(0, BODY.modes);
  const resonators = modes.map((mode) => {
    const t60 = Math.min(mode.t60, BODY.t60[1]);
    const gain = 1 + (BODY.largestGain - 1) * (height(mode) / height(modes[0])) ** 0.25;
    // The peak is as much higher than its surroundings as the zeros are wider than the poles.
    const isolation = rounded(1000 ** ((1 - gain) / (t60 * sampleRate)), 7);
    return { frequency: rounded(mode.frequency, 5), t60: rounded(t60, 5), isolation };
  });
  resonators.sort((a, b) => a.frequency - b.frequency);
  return { kind: 'body', sampleRate, form: 'series', resonators };
}

/**
 * What the string must play for the body to make the recording of it.
 * @param {Float32Array} samples
 * @param {BodyModel} body
 */
export const withoutBody = (samples, { resonators }) =>
  resonators.reduce((sound, { frequency, t60, isolation: r = 0 }) => {
    const radius = 1000 ** (-1 / (t60 * sampleRate));
    const [a1, a2] = [-2 * radius * Math.cos((2 * Math.PI * frequency) / sampleRate), radius ** 2];
    let [last, older] = [0, 0];
    return sound.map((x) => {
      const next = x - r * a1 * last - r * r * a2 * older;
      const y = next + a1 * last + a2 * older;
      [last, older] = [next, last];
      return y;
    });
  }, Float64Array.from(samples));
