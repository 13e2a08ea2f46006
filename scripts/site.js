// Builds the demo into dist/site/, which any static server can serve from any path.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, transform } from 'esbuild';
import { parseModel } from '../web/lib/index.js';
import { SHARED_STYLES } from '../web/ui/widgets/styles.js';

const SITE = 'dist/site';
/** The folder of the library's files, as the embedding snippets name it. */
const LIBRARY = 'ringdown';

rmSync(SITE, { recursive: true, force: true });
mkdirSync(SITE);

for (const name of readdirSync('dist').filter(
  (name) => !['site', 'types', 'reference'].includes(name),
)) {
  cpSync(`dist/${name}`, `${SITE}/${LIBRARY}/${name}`, { recursive: true });
}
for (const name of ['index.html', 'icon.svg']) cpSync(`web/demo/${name}`, `${SITE}/${name}`);
cpSync('web/examples', `${SITE}/examples`, { recursive: true });
for (const name of ['Tone.js', 'Tone.js.LICENSE.txt']) {
  cpSync(`node_modules/tone/build/${name}`, `${SITE}/examples/vendor/${name}`);
}

/** @type {import('esbuild').Plugin} The demo runs on the library as it is published. */
const publishedLibrary = {
  name: 'published-library',
  setup(bundler) {
    const resolved = { path: `./${LIBRARY}/ringdown.js`, external: true };
    bundler.onResolve({ filter: /^ringdown$/ }, () => resolved);
  },
};

await build({
  entryPoints: ['web/demo/main.js', 'web/demo/shell/recorder-worklet.js'],
  entryNames: '[name]',
  outdir: SITE,
  bundle: true,
  // Each audio decoder is loaded when its format is first met.
  splitting: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  sourcemap: true,
  plugins: [publishedLibrary],
});

const ownSheets = readdirSync('web/demo', { recursive: true, encoding: 'utf8' })
  .filter((path) => /[\\/].*\.css$/.test(path))
  .sort();
const sheets = ['page.css', 'views.css', ...ownSheets].map((path) =>
  readFileSync(`web/demo/${path}`, 'utf8'),
);
const styles = [SHARED_STYLES, ...sheets].join('');
writeFileSync(`${SITE}/demo.css`, (await transform(styles, { loader: 'css', minify: true })).code);

// The views offer what is played by notes.
const presets = readdirSync('dist/presets').flatMap((file) => {
  const { kind, name = file, use } = Object(parseModel(readFileSync(`dist/presets/${file}`)));
  return use === 'reverb' ? [] : [{ file: `${LIBRARY}/presets/${file}`, name, kind }];
});
writeFileSync(`${SITE}/presets.json`, JSON.stringify(presets));
