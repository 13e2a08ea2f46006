import { modalModel } from '../models/modal.js';

/** In Hz. A mode outside this is not heard as the pitch. */
const [LOWEST, HIGHEST] = [25, 10000];
/** A listener attends to a mode for no longer than this, in seconds. */
const HEARD_FOR = 3;
/** A mode with fewer cycles than this in its t60 is more of a thump than a tone, and counts less. */
const TONE_CYCLES = 30;
/** The pitch lies in the lowest partial that has this share of the strongest mode's energy. */
const STRONG_SHARE = 0.1;
/** Modes within a quarter tone make up one partial. */
const PARTIAL_WIDTH = 1.03;

/**
 * The frequency of the key that plays a modal model as it stands: its `pitch` field, or else its
 * lowest strong partial. A bell, or a note with a weak fundamental, needs the field.
 * @param {import('../formats/model-file.js').OrLoaded<import('../models/modal.js').ModalModel>} model
 * @returns {number}
 */
export function modalPitch(model) {
  const { frequency, amplitude, t60 } = modalModel(model, 'model');
  const { pitch } = /** @type {{ pitch?: unknown }} */ (model);
  if (typeof pitch === 'number' && pitch >= 1 && pitch <= 1e6) return pitch;
  const energies = frequency.map((hertz, i) => {
    const tone = amplitude[i] * Math.min(1, (hertz * t60[i]) / TONE_CYCLES);
    return hertz > LOWEST && hertz < HIGHEST ? tone ** 2 * Math.min(t60[i], HEARD_FOR) : 0;
  });
  const least = STRONG_SHARE * energies.reduce((a, b) => Math.max(a, b), 0);
  const strong = [...energies.keys()].filter((i) => energies[i] > least);
  const lowest = strong.reduce((low, i) => Math.min(low, frequency[i]), Infinity);
  const [chosen] = strong
    .filter((i) => frequency[i] < PARTIAL_WIDTH * lowest)
    .sort((a, b) => energies[b] - energies[a]);
  return frequency[chosen] ?? 440;
}
