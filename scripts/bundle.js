// Bundles the library, the worker and the worklet into dist/. Usage: bundle.js KISSFFT_DIR
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** @param {import('esbuild').BuildOptions} options */
async function bundle(options) {
  const { outputFiles = [] } = await build({
    bundle: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    sourcemap: true,
    outdir: 'dist',
    write: false,
    define: { RINGDOWN_VERSION: JSON.stringify(version) },
    ...options,
  });
  for (const { path, text } of outputFiles) {
    // The minifier drops the hints that keep bundlers away from Node's built-in modules.
    const hinted = 'import(/* webpackIgnore: true */ /* @vite-ignore */ $1)';
    writeFileSync(path, path.endsWith('.js') ? text.replace(/import\(([\w$]+)\)/g, hinted) : text);
  }
}

for (const name of readdirSync('dist')) {
  if (/\.js(\.map)?$|^presets$/.test(name)) rmSync(join('dist', name), { recursive: true });
}
await bundle({
  entryPoints: { ringdown: 'web/lib/index.js', element: 'web/lib/element/index.js' },
  splitting: true,
});
// These two are fetched by URL, where a bundler would not bring their imports along.
await bundle({
  entryPoints: { worker: 'web/lib/design/worker.js', worklet: 'worklet/processor.js' },
  sourcemap: false,
});
cpSync('web/presets', 'dist/presets', { recursive: true });

const kissfft = process.argv[2];
const notices = ['COPYING', '../COPYING', 'LICENSES/BSD-3-Clause']
  .map((name) => join(kissfft, name))
  .filter(existsSync)
  .map((path) => readFileSync(path, 'utf8'));
if (notices.length === 0) throw new Error(`KissFFT's COPYING file is not in or above ${kissfft}`);
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  ['design.wasm and dsp.wasm contain KissFFT, under this licence.\n', ...notices].join('\n'),
);
