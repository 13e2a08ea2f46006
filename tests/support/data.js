// Real recordings and measurements are not in the repository. RINGDOWN_DATA names their folder.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decodeWav } from 'ringdown';

const folder = process.env.RINGDOWN_DATA;

/** Test options: `test('...', needsData, ...)`. */
export const needsData = { skip: !folder && 'RINGDOWN_DATA does not name the recordings' };

export const dataPath = (name) => resolve(folder, name);

export const readRecording = (name) => decodeWav(readFileSync(dataPath(name)));

/** A file of tests/reference/, where the scripts that make them also are. */
export const readReference = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}`, import.meta.url), 'utf8'));
