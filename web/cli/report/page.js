// The page of `fit --report`: one file, with its pictures and sounds inside it.
import { encodeWav } from 'ringdown';
import { peakOf } from '../../samples/levels.js';
import { spreadOver } from '../../samples/lists.js';
import { besideItsFit } from '../../samples/perform.js';
import { noteInWords, worstOf } from '../../samples/summary.js';
import { HIGHEST_HZ, LOWEST_HZ, pictureOf, SPAN_DB, spectrogramOf } from './spectrogram.js';

/** @import { FittedNote, Fitting } from '../../samples/fit.js' */
/** @import { Sound } from '../../samples/audio.js' */

/** A stereo pair of players takes 1.4 MB. */
const [MOST_SHOWN, WORST_SHOWN, SECONDS] = [24, 12, 3];
const PLAYED_PEAK = 0.7;

const STYLE = `:root { color-scheme: light dark; font: 16px/1.4 system-ui, sans-serif }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse } th, td { padding: 0.2rem 1rem 0.2rem 0; text-align: left; vertical-align: top }
thead th { border-bottom: 1px solid } .pair { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem }
figure { margin: 0; min-width: 0 } img { height: 14rem } img, audio { display: block; width: 100%; margin-top: 0.3rem }`;

/** @param {unknown} text */
const escaped = (text) => String(text).replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** @type {(type: string, bytes: Uint8Array) => string} */
const dataUrl = (type, bytes) => `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;

/** @type {(cells: unknown[], tag?: string) => string} */
const cellsOf = (cells, tag = 'td') => cells.map((cell) => `<${tag}>${escaped(cell)}`).join('');

/** @param {string[]} items */
const listOf = (items) => `<ul>${items.map((item) => `<li>${escaped(item)}`).join('')}</ul>`;

/** @type {(pair: Sound[]) => string} Both are drawn on one scale, and played with one gain. */
function figuresOf(pair) {
  const spectrograms = pair.map(spectrogramOf);
  const top = spectrograms[0].reduce((most, power) => Math.max(most, power));
  const gain = PLAYED_PEAK / peakOf(pair.flatMap(({ channels }) => channels));
  const figures = ['Recording', 'Model'].map((caption, i) => {
    const channels = pair[i].channels.slice(0, 2).map((channel) => channel.map((x) => gain * x));
    const sampleRate = Math.round(pair[i].sampleRate);
    const wav = encodeWav({ channels, sampleRate, encoding: 'pcm16' });
    return `<figure><figcaption>${caption}</figcaption>
<img alt="${caption}: spectrogram" src="${dataUrl('image/png', pictureOf(spectrograms[i], top))}">
<audio controls preload="none" src="${dataUrl('audio/wav', wav)}"></audio></figure>`;
  });
  return `<div class="pair">${figures.join('')}</div>`;
}

/** @type {(notes: FittedNote[], shown: FittedNote[]) => string} */
function tableOf(notes, shown) {
  const rows = notes.map((report) => {
    const { name, note, velocity, pitch, modes, bytes, distance, warnings } = report;
    const place = shown.indexOf(report);
    const title = place < 0 ? escaped(name) : `<a href="#note-${place}">${escaped(name)}</a>`;
    const key = note === undefined ? '' : noteInWords(note);
    const numbers = [velocity?.toFixed(2), pitch?.toFixed(1), modes, bytes, distance?.toFixed(2)];
    const said = warnings.map(({ message }) => message).join('; ');
    return `<tr><td>${title}${cellsOf([key, ...numbers.map((number) => number ?? ''), said])}`;
  });
  const head = ['Recording', 'Note', 'Velocity', 'Hz', 'Modes', 'Bytes', 'dB', 'Warnings'];
  return `<table><thead><tr>${cellsOf(head, 'th')}<tbody>${rows.join('\n')}</table>`;
}

/**
 * @param {{ title: string, rows: string[][], warnings: string[], notes: FittedNote[] }} fit
 * @param {Pick<Fitting, 'files' | 'dsp'> & { onProgress(stage: string, fraction: number): void }} tools
 */
export async function reportPage({ title, rows, warnings, notes }, { files, dsp, onProgress }) {
  const worst = worstOf(notes, WORST_SHOWN);
  const others = notes
    .filter((note) => note.zone && !worst.includes(note))
    .sort((a, b) => Number(a.note) - Number(b.note));
  const shown = [...worst, ...spreadOver(others, MOST_SHOWN - worst.length)];
  const sections = [];
  for (const [i, note] of shown.entries()) {
    onProgress('Drawing', i / shown.length);
    const heading = `${note.name}: ${noteInWords(Number(note.note))}, ${note.distance?.toFixed(2)} dB`;
    const pair = await besideItsFit({ files, dsp }, note, SECONDS);
    const said = listOf(note.warnings.map(({ message }) => message));
    sections.push(`<h3 id="note-${i}">${escaped(heading)}</h3>${said}${figuresOf(pair)}`);
  }
  return `<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title><style>${STYLE}</style>
<h1>${escaped(title)}</h1>
<table>${rows.map(([name, text]) => `<tr>${cellsOf([name], 'th')}${cellsOf([text])}`).join('')}</table>
${listOf(warnings)}
<h2>Recording and model</h2>
<p>The worst notes come first, and then some from the whole range. Each picture shows the first
${SECONDS} s, from ${LOWEST_HZ} Hz to ${HIGHEST_HZ / 1000} kHz in even octaves, over ${SPAN_DB} dB.</p>
${sections.join('\n')}
<h2>Every recording</h2>
${tableOf(notes, shown)}
</html>
`;
}
