// The renderer where nothing can be fetched: from bytes, and inside a user's own AudioWorklet.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { build } from 'esbuild';
import { loadRenderer } from 'ringdown';
import { assertBelow } from '../support/assert.js';
import { openPage, ROOT } from '../support/browser.js';
import { errorDb, sumOfModes } from '../support/signals.js';

const [dsp, design] = ['dsp', 'design'].map((name) => readFileSync(`${ROOT}dist/${name}.wasm`));
const [RATE, FRAMES] = [48000, 1024];
const MODEL = {
  kind: 'modal',
  sampleRate: RATE,
  modes: [{ frequency: 440, t60: 1, amplitude: 0.5, phase: 0 }],
};
const LOWPASS = { sampleRate: RATE, system: { kind: 'tf', domain: 's', b: [1], a: [1, 1] } };

test('only a filter needs the design module, and says so', async () => {
  (await loadRenderer({ dsp, design })).createFilter(LOWPASS);
  const renderer = await loadRenderer({ dsp });
  const refusal = { code: 'INVALID_ARGUMENT', message: /design must be given to loadRenderer/ };
  assert.throws(() => renderer.createFilter(LOWPASS), refusal);
});

test('what is not the right wasm is refused by name', async () => {
  const empty = new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
  const cases = [
    [{ dsp: 'dsp.wasm' }, 'INVALID_ARGUMENT', /^dsp must be/],
    [{ engine: dsp }, 'UNKNOWN_OPTION', /dsp, design/],
    [{ dsp: Buffer.from('<html>') }, 'LOAD_FAILED', /^dsp.wasm/],
    [{ dsp: empty }, 'LOAD_FAILED', /^dsp.wasm/],
    [{ dsp: design }, 'LOAD_FAILED', /^dsp.wasm/],
    [{ dsp, design: dsp }, 'LOAD_FAILED', /^design.wasm/],
  ];
  for (const [modules, code, message] of cases) {
    await assert.rejects(loadRenderer(modules), { name: 'RingdownError', code, message });
  }
});

const processorWith = (entry) => `
import { loadRenderer } from '${entry}';
registerProcessor('own', class extends AudioWorkletProcessor {
  constructor({ processorOptions: { modules, model, lowpass } }) {
    super();
    loadRenderer(modules).then((dsp) => {
      dsp.createFilter(lowpass).dispose();
      this.bell = dsp.createModal({ sampleRate, model });
      this.bell.strike();
    }).catch(String).then((error) => this.port.postMessage(error));
  }
  process(_, [output]) {
    this.bell.process([], output);
    return true;
  }
});`;

async function playInPage([url, isCompiled, model, lowpass, frames]) {
  const modules = {};
  for (const name of ['dsp', 'design']) {
    const bytes = await (await fetch(`/dist/${name}.wasm`)).arrayBuffer();
    modules[name] = isCompiled ? await WebAssembly.compile(bytes) : bytes;
  }
  const context = new OfflineAudioContext(1, frames, model.sampleRate);
  await context.audioWorklet.addModule(url);
  const processorOptions = { modules, model, lowpass };
  const node = new AudioWorkletNode(context, 'own', { processorOptions });
  const { data: error } = await new Promise((resolve) => (node.port.onmessage = resolve));
  if (error) throw new Error(error);
  node.connect(context.destination);
  return [...(await context.startRendering()).getChannelData(0)];
}

test("it plays inside a user's AudioWorklet, from its own entry or from a bundle", async (t) => {
  const stdin = { contents: processorWith('./dist/ringdown.js'), resolveDir: ROOT };
  const bundle = await build({ stdin, bundle: true, format: 'esm', write: false });
  const scripts = {
    '/plain.js': processorWith('/dist/renderer.js'),
    '/unbundled.js': processorWith('/dist/ringdown.js'),
    '/bundled.js': bundle.outputFiles[0].text,
  };
  const { page, close } = await openPage({
    intercept: (path, response) =>
      scripts[path] && response.setHeader('content-type', 'text/javascript').end(scripts[path]),
  });
  t.after(close);
  const play = (url, isCompiled) =>
    page.evaluate(playInPage, [url, isCompiled, MODEL, LOWPASS, FRAMES]);
  await assert.rejects(play('/unbundled.js'), /a worklet needs ringdown\/renderer/);
  for (const url of ['/plain.js', '/bundled.js']) {
    for (const isCompiled of [false, true]) {
      const played = await play(url, isCompiled);
      assertBelow(errorDb(played, sumOfModes(MODEL.modes, RATE, FRAMES)), -80, url);
    }
  }
});

test('the package exports it as ringdown/renderer', async () => {
  assert.equal(await import('ringdown/renderer'), await import(`${ROOT}dist/renderer.js`));
});
