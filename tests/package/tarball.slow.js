import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { promisify } from 'node:util';
import * as vite from 'vite';
import webpack from 'webpack';
import { serveFolder } from '../../scripts/static-server.js';
import { launchChromium, ROOT } from '../support/browser.js';
import {
  assertFitsAndPlays,
  assertWorksInNode,
  installInProject,
  run,
  temporaryFolder,
} from './consumer.js';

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

async function assertWorksAt(url) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.waitForFunction(() => 'report' in globalThis);
  assertFitsAndPlays(await page.evaluate(() => globalThis.report));
  await page.close();
}

/** Serves a build from a sub-path, under a strict Content-Security-Policy. */
async function assertBuildWorks(t, name) {
  const server = await serveFolder(project, {
    intercept: (_, response) =>
      response.setHeader('content-security-policy', "script-src 'self' 'wasm-unsafe-eval'"),
  });
  t.after(server.close);
  await assertWorksAt(`${server.url}${name}/`);
}

test('the tarball installs with no compiler, and fits and plays in Node', async () => {
  await assertWorksInNode(project);
  const files = readdirSync(join(project, 'node_modules/ringdown'), { recursive: true });
  for (const name of ['LICENSE', 'dist/THIRD-PARTY-NOTICES.txt', 'dist/presets/glass.json']) {
    assert.ok(files.includes(name), name);
  }
  assert.deepEqual(
    readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.'),
    ['ringdown'],
  );
});

for (const resolution of ['nodenext', 'bundler']) {
  test(`its types compile in a strict TypeScript project with ${resolution} resolution`, async () => {
    const module = resolution === 'bundler' ? 'esnext' : resolution;
    const flags = `--strict --noEmit --target es2022 --module ${module} --moduleResolution ${resolution}`;
    await run(project, join(ROOT, 'node_modules/.bin/tsc'), [...flags.split(' '), 'types.ts']);
  });
}

test("it works from Vite's development server", async (t) => {
  const server = await vite.createServer({
    root: project,
    logLevel: 'error',
    server: { host: '127.0.0.1' },
  });
  t.after(() => server.close());
  await server.listen();
  await assertWorksAt(server.resolvedUrls.local[0]);
});

test("it works from Vite's minified build", async (t) => {
  await vite.build({ root: project, base: './', logLevel: 'error', build: { outDir: 'by-vite' } });
  await assertBuildWorks(t, 'by-vite');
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
  await assertBuildWorks(t, 'by-webpack');
});
