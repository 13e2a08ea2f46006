/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const stringControls = {
  /** Semitones by which every string is bent. */
  tuning: { defaultValue: 0, minValue: -60, maxValue: 60, automationRate: 'k-rate' },
  /** The factor on every string's decay times. */
  decay: { defaultValue: 1, minValue: 0.001, maxValue: 100, automationRate: 'k-rate' },
  /** Each step gives new plucks 6 dB more treble, and the strings a quarter of the treble loss. */
  brightness: { defaultValue: 0, minValue: -2, maxValue: 2, automationRate: 'k-rate' },
  /** Stretches the partials: 0.2 is like a piano, and 1 like a thick wire. */
  stiffness: { defaultValue: 0, minValue: 0, maxValue: 1, automationRate: 'k-rate' },
  /** Semitones to either side. */
  vibrato: { defaultValue: 0, minValue: 0, maxValue: 2, automationRate: 'k-rate' },
  /** In Hz. */
  vibratoRate: { defaultValue: 5.5, minValue: 0, maxValue: 20, automationRate: 'k-rate' },
  /** Semitones by which the body's resonators are transposed. */
  bodyTuning: { defaultValue: 0, minValue: -24, maxValue: 24, automationRate: 'k-rate' },
  /** The factor on the t60 of the body's resonators. */
  bodyDecay: { defaultValue: 1, minValue: 0.01, maxValue: 100, automationRate: 'k-rate' },
};
