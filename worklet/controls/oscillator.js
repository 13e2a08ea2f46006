/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const oscillatorControls = {
  /** In Hz. A negative one turns the other way. */
  frequency: { defaultValue: 440, minValue: -384000, maxValue: 384000, automationRate: 'a-rate' },
  amplitude: { defaultValue: 1, minValue: -1e5, maxValue: 1e5, automationRate: 'a-rate' },
};
