// Bundles the library, the worker and the worklet into dist/. Usage: bundle.js KISSFFT_DIR
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rollup } from 'rollup';
import { minify } from 'terser';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));

/** @type {import('rollup').Plugin} */
const minifier = {
  name: 'minifier',
  async renderChunk(code) {
    const { code: minified = '', map } = await minify(code, {
      module: true,
      ecma: 2020,
      sourceMap: true,
      // reduce_funcs would move a function into its one caller, as a new closure on every call.
      compress: { passes: 3, reduce_funcs: false, global_defs: { RINGDOWN_VERSION: version } },
      // These hints keep bundlers away from Node's built-in modules.
      format: { comments: /webpackIgnore|@vite-ignore/ },
    });
    return { code: minified, map: String(map) };
  },
};

/**
 * @param {Record<string, string>} input entries by name, which share their chunks and so their state
 * @param {boolean} sourcemap
 */
async function bundle(input, sourcemap) {
  const built = await rollup({
    input,
    external: 'ringdown',
    plugins: [minifier],
  });
  await built.write({
    dir: 'dist',
    sourcemap,
    generatedCode: 'es2015',
    chunkFileNames: '[name]-[hash:6].js',
    paths: { ringdown: './ringdown.js' },
  });
}

for (const name of readdirSync('dist')) {
  if (/\.js(\.map)?$|^presets$/.test(name)) rmSync(join('dist', name), { recursive: true });
}
await bundle({ ringdown: 'web/lib/index.js', play: 'web/lib/play.js' }, true);
await bundle({ element: 'web/ui/index.js' }, true);
// These are fetched by URL, where a bundler would bring neither imports nor maps along.
await bundle({ worker: 'web/lib/design/worker.js' }, false);
await bundle({ worklet: 'worklet/processor.js' }, false);
await bundle({ renderer: 'web/lib/standalone-renderer.js' }, false);
cpSync('web/presets', 'dist/presets', { recursive: true });

const kissfft = process.argv[2];
const notices = ['COPYING', '../COPYING', 'LICENSES/BSD-3-Clause']
  .map((name) => join(kissfft, name))
  .filter(existsSync)
  .map((path) => readFileSync(path, 'utf8'));
if (notices.length === 0) throw new Error(`KissFFT's COPYING file is not in or above ${kissfft}`);
writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  ['The wasm files contain KissFFT, under this licence.\n', ...notices].join('\n'),
);
