import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import webpack from 'webpack';
import { serveFolder } from '../../scripts/static-server.js';
import { assertBelow } from '../support/assert.js';
import { launchChromium, ROOT } from '../support/browser.js';
import { openInFirefox } from '../support/firefox.js';
import { errorDb } from '../support/signals.js';
import { launchWebKit } from '../support/webkit.js';
import {
  assertFitsAndPlays,
  assertWorksInNode,
  fitAndRenderWithCommand,
  installInProject,
  run,
  temporaryFolder,
} from './consumer.js';

const tool = (name) => join(ROOT, 'node_modules/.bin', name);

function pathWithoutCompiler() {
  const folder = temporaryFolder();
  symlinkSync(process.execPath, join(folder, 'node'));
  for (const name of ['npm', 'sh', 'env']) {
    symlinkSync(execFileSync('which', [name], { encoding: 'utf8' }).trim(), join(folder, name));
  }
  return folder;
}

const packs = temporaryFolder();
await run(ROOT, 'npm', ['pack', '--pack-destination', packs]);
const tarball = join(packs, readdirSync(packs)[0]);
const project = await installInProject(tarball, { PATH: pathWithoutCompiler() });
const browser = await launchChromium();
after(() => browser.close());

async function reportAt(url) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.waitForFunction(() => 'report' in globalThis);
  return page.evaluate(() => globalThis.report).finally(() => page.close());
}

/** Serves a build from a sub-path, under a strict Content-Security-Policy. */
async function reportOfBuild(t, name) {
  const server = await serveFolder(project, {
    intercept: (_, response) =>
      response.setHeader('content-security-policy', "script-src 'self' 'wasm-unsafe-eval'"),
  });
  t.after(server.close);
  return reportAt(`${server.url}${name}/`);
}

test('the tarball installs with no compiler, and fits and plays in Node', async () => {
  await assertWorksInNode(project);
  const files = readdirSync(join(project, 'node_modules/ringdown'), { recursive: true });
  for (const name of ['LICENSE', 'dist/THIRD-PARTY-NOTICES.txt', 'dist/presets/glass.json']) {
    assert.ok(files.includes(name), name);
  }
});

test('its command makes an instrument, which plays in three browsers as it does in a render', async (t) => {
  const expected = await fitAndRenderWithCommand(project);
  let deliver;
  const server = await serveFolder(project, {
    async intercept(path, response) {
      if (path !== '/played') return;
      deliver(await json(response.req));
      response.end();
    },
  });
  t.after(server.close);
  const url = `${server.url}instrument.html`;
  const openers = {
    Chromium: async () => {
      const page = await browser.newPage();
      await page.goto(url);
      return page;
    },
    WebKit: async () => {
      const webkit = await launchWebKit();
      await webkit.open(url);
      return webkit;
    },
    Firefox: () => openInFirefox(url),
  };
  for (const [name, open] of Object.entries(openers)) {
    const played = new Promise((resolve) => (deliver = resolve));
    const opened = await open();
    const { error, samples } = await played.finally(() => opened.close());
    assert.equal(error, undefined, name);
    assertBelow(errorDb(samples, expected.subarray(0, samples.length)), -80, name);
  }
});

for (const resolution of ['nodenext', 'bundler']) {
  test(`its types compile in a strict TypeScript project with ${resolution} resolution`, async () => {
    const module = resolution === 'bundler' ? 'esnext' : resolution;
    const flags = `--strict --noEmit --resolveJsonModule --target es2022 --module ${module} --moduleResolution ${resolution}`;
    await run(project, tool('tsc'), [...flags.split(' '), 'types.ts']);
  });
}

test('its elements are typed in JSX', async () => {
  const react = join(ROOT, 'node_modules/@types/react');
  const paths = { react: [react], 'react/*': [`${react}/*`] };
  const compilerOptions = {
    strict: true,
    noEmit: true,
    jsx: 'react-jsx',
    module: 'preserve',
    target: 'es2022',
    paths,
  };
  writeFileSync(join(project, 'react/tsconfig.json'), JSON.stringify({ compilerOptions }));
  await run(project, tool('tsc'), ['-p', 'react']);
});

test('publint and Are the Types Wrong find no fault', async () => {
  await run(ROOT, tool('publint'), ['run', tarball, '--strict']);
  // The other entry points are files to serve, not modules to import.
  const flags =
    '--profile esm-only --no-definitely-typed --entrypoints . ./play ./renderer ./element';
  await run(ROOT, tool('attw'), [tarball, ...flags.split(' ')]);
});

test("it works from Vite's development server", async (t) => {
  const server = await vite.createServer({
    root: project,
    logLevel: 'error',
    server: { host: '127.0.0.1' },
  });
  t.after(() => server.close());
  await server.listen();
  assertFitsAndPlays(await reportAt(server.resolvedUrls.local[0]));
});

test("it works from Vite's minified build", async (t) => {
  await vite.build({ root: project, base: './', logLevel: 'error', build: { outDir: 'by-vite' } });
  assertFitsAndPlays(await reportOfBuild(t, 'by-vite'));
});

test('it works from webpack, with no warning', async (t) => {
  const path = join(project, 'by-webpack');
  const stats = await promisify(webpack)({
    mode: 'production',
    context: project,
    entry: './page.js',
    output: { path },
    performance: false,
  });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
  writeFileSync(join(path, 'index.html'), '<!doctype html><script defer src="main.js"></script>');
  assertFitsAndPlays(await reportOfBuild(t, 'by-webpack'));
});

for (const format of ['esm', 'iife']) {
  test(`it works from esbuild as ${format} by the manual's recipe, and names that without`, async (t) => {
    const name = `by-esbuild-${format}`;
    const outdir = join(project, name);
    const type = format === 'esm' ? 'type="module"' : 'defer';
    async function report(inject) {
      const entryPoints = [join(project, 'page.js')];
      await esbuild.build({ entryPoints, inject, bundle: true, format, outdir, logLevel: 'error' });
      writeFileSync(
        join(outdir, 'index.html'),
        `<!doctype html><script ${type} src="page.js"></script>`,
      );
      return reportOfBuild(t, name);
    }
    assert.match((await report([])).error, /^RingdownError: could not load .*setAssetUrls/);
    for (const file of ['dsp.wasm', 'design.wasm', 'worklet.js', 'worker.js']) {
      cpSync(join(project, 'node_modules/ringdown/dist', file), join(outdir, 'ringdown', file));
    }
    assertFitsAndPlays(await report([join(project, 'asset-urls.js')]));
  });
}
