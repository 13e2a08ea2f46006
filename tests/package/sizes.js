import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const read = (name) => readFileSync(new URL(`../../dist/${name}`, import.meta.url));
const namesIn = (name, pattern) =>
  [...read(name).toString().matchAll(pattern)].map((match) => match[1]);
const withImports = (name) => [
  name,
  ...namesIn(name, /(?:from|import)"\.\/([^"]+)"/g).flatMap(withImports),
];
const gzipped = (names) =>
  [...new Set(names)].reduce((sum, name) => sum + gzipSync(read(name), { level: 9 }).length, 0);

const playing = [...withImports('ringdown.js'), 'worklet.js', 'dsp.wasm'];
const designerScripts = withImports('ringdown.js')
  .flatMap((name) => namesIn(name, /import\("\.\/(designer[^"]+)"\)/g))
  .flatMap(withImports);

/** Gzipped bytes, with no bundler to shake anything out. */
export const sizes = {
  playing: gzipped(playing),
  designer: gzipped([...playing, ...designerScripts, 'design.wasm']) - gzipped(playing),
};
