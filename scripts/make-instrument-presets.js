// Makes web/presets/*.ringdown with the command, from the libraries in the folder `instruments` of
// RINGDOWN_DATA. Usage: make-instrument-presets.js [PRESET...]
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const folder = process.env.RINGDOWN_DATA;
if (!folder) throw new Error('RINGDOWN_DATA must name the folder of recordings');

/** In LUFS. Ten keys at full velocity then stay under full scale, on the xylophone too. */
const LOUDNESS = -30;
const VCSL = 'Versilian Studios, edited by FreePats (CC0 1.0)';

/** @type {Record<string, string[]>} Name, library, its makers, and further options. */
const PRESETS = {
  piano: [
    'Grand piano',
    'Splendid Grand Piano.sfz',
    'AKAI, mapped by kinwie (public domain)',
    '--piano',
    '--max-bytes=400k',
  ],
  guitar: ['Classical guitar', 'SpanishClassicalGuitar-20190618.sfz', 'FreePats (CC0 1.0)'],
  bass: ['Electric bass', 'FingerBassYR 20190930.sfz', 'Andrea Biasior, FreePats (CC0 1.0)'],
  harp: ['Celtic harp', '', 'tarane468 on Freesound (CC0 1.0)', '--release=4'],
  vibraphone: ['Vibraphone', '', 'atonia on Freesound (CC0 1.0)'],
  // Its SFZ has the written pitch, an octave under the sound.
  xylophone: ['Xylophone', 'Xylophone-MediumMallets-20200706.sfz', VCSL, '--transpose=12'],
  hang: ['Hang', 'Hang-D-minor-20220330.sfz', 'FreePats (CC0 1.0)'],
  'tubular-bells': ['Tubular bells', 'TubularBells small 20241130.sfz', VCSL],
};

for (const preset of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PRESETS)) {
  const [name, library, makers, ...options] = PRESETS[preset];
  const words = [
    ...['fit', join(folder, 'instruments', preset, library)],
    ...['-o', `web/presets/${preset}.ringdown`, `--loudness=${LOUDNESS}`, '--even-loudness'],
    ...['--name', name, '--credit', `Fitted from recordings by ${makers}`, ...options],
  ];
  execFileSync(process.execPath, ['web/cli/main.js', ...words], { stdio: 'inherit' });
}
