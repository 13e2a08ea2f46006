// Makes the string presets in web/presets/ from the recordings in the folder that RINGDOWN_DATA
// names. Each note is a small fit, thinned further; the body is resonators.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringifyModel } from 'ringdown';
import { decodeAudio } from '../web/samples/audio.js';
import { bodyOf } from './string-presets/body.js';
import { fittedNote } from './string-presets/notes.js';
import { steelNotes } from './string-presets/steel.js';
import { sampleRate } from './string-presets/tools.js';

/** @import { BodyModel } from '../web/lib/models/body.js' */
/** @import { StringNote } from '../web/lib/models/string.js' */

const folder = process.env.RINGDOWN_DATA ?? '';
if (!folder) throw new Error('RINGDOWN_DATA must name the folder of recordings');

/** Of each file. It leaves a guitar note its fundamental alone as a partial of its own. */
const MOST_BYTES = 40000;

/**
 * The first channel of each recording, by the name of its file.
 * @param {string} set
 */
async function readSet(set) {
  const path = join(folder, 'instruments', set);
  /** @type {Record<string, Float32Array>} */
  const recordings = {};
  for (const file of readdirSync(path).filter((name) => name.endsWith('.flac'))) {
    const sound = await decodeAudio(readFileSync(join(path, file)));
    if (sound.sampleRate !== sampleRate) throw new Error(`${file} is not at ${sampleRate} Hz`);
    recordings[file.replace('.flac', '')] = sound.channels[0];
  }
  return recordings;
}

/**
 * @param {string} file
 * @param {{ name: string, credit: string, notes: StringNote[], body: BodyModel }} preset
 */
function save(file, { notes, ...rest }) {
  notes.sort((a, b) => a.frequency - b.frequency);
  const text = `${stringifyModel({ kind: 'string', ...rest, notes })}\n`;
  if (text.length > MOST_BYTES) throw new Error(`${file} has ${text.length} bytes`);
  writeFileSync(new URL(`../web/presets/${file}.json`, import.meta.url), text);
}

const guitar = await readSet('guitar/samples');
const guitarBody = bodyOf([guitar.G3, guitar.E4]);
const guitarCredit = "FreePats' Spanish classical guitar, recorded by Roberto (CC0 1.0)";
save('nylon-guitar', {
  name: 'Nylon guitar',
  credit: `Fitted from the notes of ${guitarCredit}`,
  notes: Object.values(guitar).map((samples) => fittedNote(samples, guitarBody, 1)),
  body: guitarBody,
});

const harp = await readSet('harp');
const harpBody = bodyOf([harp['524.435'], harp['699.581']]);
save('harp', {
  name: 'Harp',
  credit:
    'Fitted from the notes of a Celtic harp, recorded by tarane468 (Freesound pack 29407, CC0 1.0)',
  notes: Object.values(harp).map((samples) => fittedNote(samples, harpBody, 6)),
  body: harpBody,
});

save('steel-guitar', {
  name: 'Steel-string guitar',
  credit: `Synthetic strings; the body and the noise of the pluck are fitted from ${guitarCredit}`,
  notes: steelNotes([guitar.E2, guitar.G3, guitar.E4], guitarBody),
  body: guitarBody,
});
