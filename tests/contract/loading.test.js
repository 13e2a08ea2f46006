import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { assertBelow } from '../support/assert.js';
import { openPage, ROOT, serveCheckout } from '../support/browser.js';
import { errorDb, sumOfModes } from '../support/signals.js';

const { version } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8'));
const MODES = [{ frequency: 440, t60: 1, amplitude: 0.5, phase: 0 }];
const MODEL = { kind: 'modal', sampleRate: 48000, modes: MODES };

let intercept;
const { browser, url, close } = await openPage({
  intercept: (path, response) => intercept?.(path, response),
  args: ['--host-resolver-rules=MAP insecure.test 127.0.0.1'],
});
after(close);

/** Strikes one node from each library in one context. Gives the samples, or the error. */
async function play({ libraries = ['/dist/ringdown.js'], assets, before, at = url, server } = {}) {
  intercept = server;
  const page = await browser.newPage();
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(at);
  if (before) await page.evaluate(before);
  const result = await page.evaluate(
    async ([libraries, assets, model]) => {
      const context = new OfflineAudioContext(1, 2400, 48000);
      const strike = async (library) => {
        const { createModalNode, setAssetUrls } = await import(library);
        if (assets) setAssetUrls(assets);
        const node = await createModalNode(context, { model });
        node.connect(context.destination);
        await node.strike({ velocity: 1 / libraries.length });
      };
      try {
        await Promise.all(libraries.map(strike));
        return { samples: [...(await context.startRendering()).getChannelData(0)] };
      } catch ({ name, code, message }) {
        return { name, code, message };
      }
    },
    [libraries, assets, MODEL],
  );
  await page.close();
  return { ...result, requests };
}

function assertPlays({ samples, message }) {
  assert.equal(message, undefined);
  assertBelow(errorDb(samples, sumOfModes(MODES, 48000, 2400)), -100);
}

function assertFails(result, code, message) {
  assert.deepEqual([result.name, result.code], ['RingdownError', code]);
  assert.match(result.message, message);
}

/** Serves dist/ again under /copy/, with `edit` applied to its scripts. */
const serveCopy =
  (edit = (text) => text) =>
  (path, response) => {
    if (!path.startsWith('/copy/')) return;
    const file = readFileSync(`${ROOT}dist/${path.slice('/copy/'.length)}`);
    response.setHeader('content-type', 'text/javascript');
    response.end(path.endsWith('.js') ? edit(file.toString()) : file);
  };

test('a page that only plays does not fetch the designer', async () => {
  const result = await play();
  assertPlays(result);
  assert.deepEqual(
    result.requests.filter((request) => /design|worker/.test(request)),
    [],
  );
});

const wasmOf = ({ requests }) => requests.flatMap((request) => request.match(/[^/]*wasm$/) ?? []);

test('a node fetches its part of the engine, or the whole from a site that has no parts', async () => {
  assert.deepEqual(wasmOf(await play()), ['dsp-resonators.wasm']);
  const server = (path, response) => path.includes('/dsp-') && response.writeHead(404).end();
  const withoutParts = await play({ server });
  assertPlays(withoutParts);
  assert.deepEqual(wasmOf(withoutParts), ['dsp-resonators.wasm', 'dsp.wasm']);
  assert.deepEqual(wasmOf(await play({ assets: { dsp: '/dist/dsp.wasm' } })), ['dsp.wasm']);
});

test('nodes from different parts of the engine play in one context', async () => {
  intercept = undefined;
  const page = await browser.newPage();
  await page.goto(url);
  const samples = await page.evaluate(async (model) => {
    const { createFilterNode, createInstrumentNode, createModalNode } = await import('ringdown');
    const context = new OfflineAudioContext(1, 2400, 48000);
    const doubling = { kind: 'tf', domain: 'z', sampleRate: 48000, b: [2], a: [1] };
    const filter = await createFilterNode(context, { system: doubling });
    filter.connect(context.destination);
    (await createInstrumentNode(context, { model })).connect(filter);
    const bank = await createModalNode(context, { model });
    bank.connect(filter);
    await bank.strike({ velocity: 0.5 });
    return [...(await context.startRendering()).getChannelData(0)];
  }, MODEL);
  assertPlays({ samples });
  await page.close();
});

test('two versions of the package share a context', async () => {
  const libraries = ['/dist/ringdown.js', '/copy/ringdown.js'];
  assert.ok(readFileSync(`${ROOT}dist/worklet.js`, 'utf8').includes(version));
  assertPlays(
    await play({ libraries, server: serveCopy((text) => text.replaceAll(`@${version}`, '@99')) }),
  );
});

test('two copies of one version share a context', async () => {
  assertPlays(
    await play({ libraries: ['/dist/ringdown.js', '/copy/ringdown.js'], server: serveCopy() }),
  );
});

test('it loads from another origin', async (t) => {
  const other = await serveCheckout((_, response) =>
    response.setHeader('access-control-allow-origin', '*'),
  );
  t.after(other.close);
  assertPlays(await play({ libraries: [`${other.url}dist/ringdown.js`] }));
});

test('asset URLs can be overridden', async () => {
  const copy = serveCopy();
  const server = (path, response) =>
    /^\/dist\/(dsp.wasm|worklet.js)/.test(path)
      ? response.writeHead(404).end()
      : copy(path, response);
  assertPlays(
    await play({ assets: { dsp: '/copy/dsp.wasm', worklet: 'copy/worklet.js' }, server }),
  );
});

test('asset URLs that have a path but no origin, as in a build by Next.js, still load', async () => {
  const standIn = (_, name) =>
    `Object.create(URL.prototype, { href: { value: '/dist/${name}' }, origin: { value: '' } })`;
  const server = serveCopy((text) =>
    text.replace(/new URL\("\.\/([^"]+)",import\.meta\.url\)/g, standIn),
  );
  const result = await play({ libraries: ['/copy/ringdown.js'], server });
  assertPlays(result);
  assert.ok(result.requests.includes(`${url}dist/dsp-resonators.wasm`));
  const page = await browser.newPage();
  await page.goto(url);
  const poles = await page.evaluate(async () => {
    const design = await (await import('/copy/ringdown.js')).loadAsyncDesigner();
    return design.poles({ kind: 'tf', domain: 's', b: [1], a: [1, 2] });
  });
  assert.equal(poles[0].re, -2);
  await page.close();
});

test('a Web Audio that is not global is an error that says so', async () => {
  const before = 'delete globalThis.AudioWorkletNode';
  assertFails(await play({ before }), 'UNSUPPORTED', /globalThis\.AudioWorkletNode/);
});

test('a wasm file with the wrong type still loads', async () => {
  const server = (path, response) =>
    path.endsWith('.wasm') && response.setHeader('content-type', 'text/plain');
  assertPlays(await play({ server }));
});

test('HTML in place of the wasm, or a missing file, is an error that names the URL', async () => {
  const html = (path, response) => path.endsWith('.wasm') && response.end('<!doctype html>');
  assertFails(await play({ server: html }), 'LOAD_FAILED', /dist\/dsp\.wasm: .*HTML/);
  assertFails(await play({ assets: { dsp: '/gone.wasm' } }), 'LOAD_FAILED', /gone\.wasm: .*404/);
  assertFails(await play({ assets: { worklet: '/gone.js' } }), 'LOAD_FAILED', /gone\.js/);
});

test("it works under script-src 'self' 'wasm-unsafe-eval'", async () => {
  const server = (_, response) =>
    response.setHeader('content-security-policy', "script-src 'self' 'wasm-unsafe-eval'");
  assertPlays(await play({ server }));
});

for (const failure of ['throws', 'drops it']) {
  test(`a browser that cannot pass a compiled module, and ${failure}, gets the bytes`, async () => {
    const before = `globalThis.AudioWorkletNode = class extends AudioWorkletNode {
      constructor(context, name, options) {
        const cloneable = !(options.processorOptions.wasm instanceof WebAssembly.Module);
        if (!cloneable && ${failure === 'throws'}) throw new DOMException('', 'DataCloneError');
        super(context, name, cloneable ? options : { ...options, processorOptions: undefined });
      }
    }; undefined`;
    assertPlays(await play({ before }));
  });
}

test('an insecure origin is an error that says so', async () => {
  assertFails(
    await play({ at: url.replace('127.0.0.1', 'insecure.test') }),
    'UNSUPPORTED',
    /secure origin/,
  );
});

test('a browser with no SIMD is an error that says so', async () => {
  const before = 'WebAssembly.validate = (bytes) => !bytes.includes(0x7b); undefined';
  assertFails(await play({ before }), 'UNSUPPORTED', /SIMD/);
});

test('a live context plays, and closing it settles what is pending', async () => {
  intercept = undefined;
  const page = await browser.newPage();
  await page.goto(url);
  const { level, outcome } = await page.evaluate(async (model) => {
    const { createModalNode } = await import('ringdown');
    const context = new AudioContext();
    const node = await createModalNode(context, { model });
    const analyser = node.connect(new AnalyserNode(context));
    analyser.connect(context.destination);
    const samples = new Float32Array(analyser.fftSize);
    for (let tries = 0; tries < 200 && Math.max(...samples) < 0.1; tries++) {
      await node.strike();
      await new Promise((resolve) => setTimeout(resolve, 50));
      analyser.getFloatTimeDomainData(samples);
    }
    const closing = context.close();
    const settled = await node.strike().then(
      () => 'queued',
      ({ code }) => code,
    );
    await Promise.all([closing, node.dispose()]);
    return { level: Math.max(...samples), outcome: settled };
  }, MODEL);
  assert.ok(level >= 0.1);
  assert.match(outcome, /queued|DISPOSED/);
});

test('every entry point imports in Node, and the worklet imports nothing', async () => {
  assert.equal(typeof (await import('ringdown')).createModalNode, 'function');
  await import('ringdown/element');
  assert.doesNotMatch(readFileSync(`${ROOT}dist/worklet.js`, 'utf8'), /\bimport\b/);
  assert.ok(readdirSync(`${ROOT}dist`).includes('THIRD-PARTY-NOTICES.txt'));
});
