import { sumOfModes } from '../../support/signals.js';

const modes = [1, 2, 3].map((n) => ({
  frequency: 440 * n,
  t60: 0.08,
  amplitude: 0.3 / n,
  phase: n,
}));
const channels = [sumOfModes(modes, 8000, 400)];

export default () => ({
  fitInstrument: [
    [{ channels, sampleRate: 8000, note: 69, velocity: 0.5, release: 0.4, name: 'A4' }],
    { maxBytes: 200, evenLoudness: true, detect: { hum: false } },
  ],
});
