// Makes the modal presets in web/presets/ from the CC0 recordings in the folder that RINGDOWN_DATA
// names. A preset holds parameters only: modes, and the noise model of its attack.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeWav, loadDesigner, stringifyModel } from 'ringdown';

const folder = process.env.RINGDOWN_DATA;
if (!folder) throw new Error('RINGDOWN_DATA must name the folder of recordings');
const design = await loadDesigner();

const VCSL = 'Versilian Studios, edited by FreePats';
/** @param {string} who */
const freesound = (who) => `${who} on Freesound`;

/**
 * File, name, recording, its maker, the most modes, and about where the partial lies that gives the
 * pitch. A tubular bell is heard an octave below its fourth mode, hence the last, a ratio.
 * @type {[string, string, string, string, number, number, number?][]}
 */
const PRESETS = [
  ['glass', 'Water glass', 'water-glass', 'Roberto, FreePats', 32, 932],
  ['bell', 'Small bell', 'bell-small', freesound('AlaskaRobotics'), 48, 1310],
  ['tubular-bell', 'Tubular bell', 'tubular-bell', VCSL, 48, 523, 0.5],
  ['vibraphone', 'Vibraphone', 'vibraphone-c5', freesound('atonia'), 24, 527],
  ['glockenspiel', 'Glockenspiel', 'glockenspiel', freesound('cabled_mess'), 24, 1760],
  ['cowbell', 'Cowbell', 'cowbell', freesound('Neotone'), 48, 645],
  ['claves', 'Claves', 'claves', VCSL, 32, 2340],
  ['mug', 'Mug', 'mug', "gtzan's synthesizers_cs_perspective", 32, 2033],
  ['tom', 'Tom', 'tom-mid', freesound('menegass'), 48, 125],
];
/** Leaves room for restored clipping and the noise of the attack. */
const PEAK = 0.4;

/**
 * The frequency of the strongest mode within a quarter tone or so.
 * @param {import('../web/lib/models/modal.js').ModalModel} model
 * @param {number} near
 */
function partialNear({ modes }, near) {
  const [strongest] = modes
    .filter(({ frequency }) => Math.abs(frequency / near - 1) < 0.03)
    .sort((a, b) => b.amplitude ** 2 * b.t60 - a.amplitude ** 2 * a.t60);
  return strongest.frequency;
}

/** @type {(key: string, value: unknown) => unknown} */
const round = (key, value) =>
  typeof value === 'number' ? Number(value.toPrecision(key === 'frequency' ? 8 : 5)) : value;

for (const [file, name, source, maker, maxModes, partial, ratio = 1] of PRESETS) {
  const { channels, sampleRate } = decodeWav(readFileSync(join(folder, 'struck', `${source}.wav`)));
  const peak = channels[0].reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
  const samples = channels[0].map((x) => (x * PEAK) / peak);
  const { model, errorDb } = design.fitModes(samples, { sampleRate, maxModes, attack: 'noise' });
  const credit = `Fitted from a recording by ${maker} (CC0 1.0)`;
  const preset = { name, credit, pitch: ratio * partialNear(model, partial), ...model };
  const text = JSON.stringify(JSON.parse(stringifyModel(preset)), round);
  writeFileSync(new URL(`../web/presets/${file}.json`, import.meta.url), `${text}\n`);
  const longest = Math.max(...model.modes.map(({ t60 }) => t60));
  console.log(`${file}: error ${errorDb.toFixed(1)} dB, longest t60 ${longest.toFixed(1)} s`);
}
