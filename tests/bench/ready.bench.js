// From the piano's bytes to a node that can play, in a new page whose engine is running.
import { readFileSync } from 'node:fs';
import { loadRenderer, parseModel } from 'ringdown';
import { openPage, ROOT } from '../support/browser.js';
import { watchCalls, watchMemory } from '../support/watch-wasm.js';
import { median, printTable, RATE } from './measure.js';

const PIANO = 'dist/presets/piano.ringdown';
const RUNS = 15;
const FURTHER_NODES = 40;

async function readyInPage(path) {
  const { createInstrumentNode, parseModel } = await import('ringdown');
  const context = new AudioContext();
  await createInstrumentNode(context, { model: { kind: 'modal', sampleRate: 48000, modes: [] } });
  const bytes = await (await fetch(path)).arrayBuffer();
  // The browser is still busy with the new page.
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const times = [];
  while (times.length < 2) {
    const start = performance.now();
    await createInstrumentNode(context, { model: parseModel(bytes) });
    times.push(performance.now() - start);
  }
  return times;
}

const { browser, url, close } = await openPage();
const pages = [];
while (pages.length < RUNS) {
  const page = await browser.newPage();
  await page.goto(url);
  pages.push(await page.evaluate(readyInPage, `/${PIANO}`));
  await page.close();
}
await close();

const [memorySize, callsOf] = [watchMemory(), watchCalls(['create', 'send'])];
const model = parseModel(readFileSync(ROOT + PIANO));
const engines = [];
while (engines.length < RUNS) {
  const dsp = await loadRenderer();
  const create = () => dsp.createInstrument({ sampleRate: RATE, model });
  const before = memorySize();
  const calls = callsOf(create);
  const first = memorySize();
  const further = Array.from({ length: FURTHER_NODES }, create);
  const each = (memorySize() - first) / further.length;
  engines.push([calls, (first - before) / 1e6, each / 1e6]);
}
// Each message keeps its best run, since another process may take the core at any time.
const holds = engines[0][0].map((_, i) => Math.min(...engines.map(([calls]) => calls[i])));

const middle = (rows, column) => median(rows.map((row) => row[column]));
printTable([
  {
    'Ready in Chromium, ms': middle(pages, 0),
    'A second time': middle(pages, 1),
    'The longest hold of the audio thread (Node)': Math.max(...holds),
    'All holds': holds.reduce((sum, ms) => sum + ms),
    'Growth of the engine, MB': middle(engines, 1),
    'For each further node': middle(engines, 2),
  },
]);
