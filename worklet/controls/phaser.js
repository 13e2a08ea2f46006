/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const phaserControls = {
  /** The output is (dry + depth * wet) / (1 + |depth|). */
  depth: { defaultValue: 1, minValue: -1, maxValue: 1, automationRate: 'a-rate' },
  /** The share of the chain's output that returns to its input. */
  feedback: { defaultValue: 0, minValue: -0.99, maxValue: 0.99, automationRate: 'a-rate' },
  /** Of the LFO, in Hz. */
  rate: { defaultValue: 0.5, minValue: 0, maxValue: 4000, automationRate: 'k-rate' },
  /** Octaves that the LFO moves the sections, each way. */
  sweep: { defaultValue: 1, minValue: 0, maxValue: 10, automationRate: 'a-rate' },
  /** Octaves added to the LFO's. */
  position: { defaultValue: 0, minValue: -10, maxValue: 10, automationRate: 'a-rate' },
  /** Radians by which the LFO of every second channel leads. */
  stereoPhase: { defaultValue: 0, minValue: -7, maxValue: 7, automationRate: 'k-rate' },
};
