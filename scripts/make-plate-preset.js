// Makes web/presets/plate-reverb.ringdown: a thin steel sheet with one driver and two pick-ups.
import { writeFileSync } from 'node:fs';
import { loadDesigner, packModel } from 'ringdown';

/** A studio's plate is driven through a high-pass filter, to keep it from booming. */
const LOWEST_HZ = 60;
/** The energy of each channel's impulse response: white noise comes out 6 dB down. */
const ENERGY = 0.25;

const design = await loadDesigner();
const { model } = design.objectModes({
  shape: 'plate',
  length: 1.48,
  width: 0.97,
  thickness: 0.0008,
  material: 'steel',
  supportLoss: 0,
  maxT60: 2.5,
  maxModes: 8192,
  quantity: 'velocity',
  strike: [0.397, 0.431],
  pickups: [
    [0.113, 0.683],
    [0.839, 0.229],
  ],
});

const { kind, sampleRate } = model;
const heard = model.modes.filter(({ frequency }) => frequency >= LOWEST_HZ);
const energy = heard.reduce(
  (sum, { amplitude, t60, gains = [1] }) =>
    sum + ((amplitude * gains[0]) ** 2 * t60 * sampleRate) / (4 * Math.log(1000)),
  0,
);
const scale = Math.sqrt(ENERGY / energy);
const modes = heard.map((mode) => ({ ...mode, amplitude: scale * mode.amplitude }));
const preset = {
  name: 'Plate reverb',
  credit: 'Computed from its dimensions',
  use: 'reverb',
  kind,
  sampleRate,
  modes,
};
const file = packModel(preset);
writeFileSync(new URL('../web/presets/plate-reverb.ringdown', import.meta.url), file);
console.log(
  `${modes.length} modes up to ${modes.at(-1)?.frequency.toFixed(0)} Hz, ${file.length} bytes`,
);
