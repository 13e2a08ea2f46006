import { readdirSync, readFileSync } from 'node:fs';
import { parseModel } from 'ringdown';

const folder = new URL('.', import.meta.resolve('ringdown/presets/glass.json'));

/** The shipped presets of some kinds that are played by notes. */
export const presetsOf = (...kinds) =>
  readdirSync(folder)
    .map((name) => parseModel(readFileSync(new URL(name, folder))))
    .filter(({ kind, use }) => kinds.includes(kind) && use !== 'reverb');
