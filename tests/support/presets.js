import { readdirSync, readFileSync } from 'node:fs';
import { parseModel } from 'ringdown';

const folder = new URL('.', import.meta.resolve('ringdown/presets/glass.json'));

export const presetBytes = (file) => readFileSync(new URL(file, folder));

export const readPreset = (file) => parseModel(presetBytes(file));

/** The shipped presets of some kinds that are played by notes, as pairs of a file name and a model. */
export const namedPresets = (...kinds) =>
  readdirSync(folder)
    .map((file) => [file, readPreset(file)])
    .filter(([, { kind, use }]) => kinds.includes(kind) && use !== 'reverb');

export const presetsOf = (...kinds) => namedPresets(...kinds).map(([, model]) => model);
