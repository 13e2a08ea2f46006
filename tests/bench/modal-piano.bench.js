// The piano preset in Chromium, beside a plain sampler on the recordings that it was fitted to.
import { readdirSync, readFileSync } from 'node:fs';
import { readSong } from '../../web/samples/song.js';
import { openPage } from '../support/browser.js';
import { dataPath } from '../support/data.js';
import { instrumentNotes } from '../support/instruments.js';
import { printTable } from './measure.js';

/** The highest MIDI velocity of each layer, as the library's SFZ file has them. */
const LAYERS = { PP: 67, MP: 84, MF: 100, FF: 127 };

/** From the first block of a FLAC file. */
function formatOf(path) {
  const bits = readFileSync(path).readBigUInt64BE(18);
  const seconds = Number(bits & (2n ** 36n - 1n)) / Number(bits >> 44n);
  return { seconds, channels: Number((bits >> 41n) & 7n) + 1 };
}

if (!process.env.RINGDOWN_DATA) {
  console.log('The piano is left out: set RINGDOWN_DATA.\n');
  process.exit();
}

const files = instrumentNotes('piano');
const recordings = files.map(({ name, note, path }, i) => ({
  url: `/recording/${i}`,
  note,
  topVelocity: LAYERS[name.slice(0, 2).toUpperCase()] / 127,
  ...formatOf(path),
}));

const performances = readdirSync(dataPath('songs')).map((name) => ({
  name,
  ...readSong(readFileSync(dataPath(`songs/${name}`))),
}));

const { page, browser, close } = await openPage({
  intercept(path, response) {
    // An isolated page has a finer clock.
    response.setHeader('cross-origin-opener-policy', 'same-origin');
    response.setHeader('cross-origin-embedder-policy', 'require-corp');
    const index = recordings.findIndex(({ url }) => url === path);
    if (index >= 0) response.end(readFileSync(files[index].path));
  },
});
try {
  console.log(`Chromium ${browser.version()}`);
  printTable(
    await page.evaluate(
      async (given) => (await import('/tests/bench/modal-piano-page.js')).compare(given),
      { recordings, performances },
    ),
  );
} finally {
  await close();
}
