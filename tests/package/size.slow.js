import { test } from 'node:test';
import { assertBelow } from '../support/assert.js';
import { publishedRow } from '../support/manual.js';
import { measureDownloads } from './sizes.js';

const { alone, designer } = await measureDownloads();

function assertEachBelow(entry, bytes) {
  for (const [name, size] of Object.entries(alone[entry])) assertBelow(size, bytes, name);
}

test('the designer adds 200 kB at most', () => assertBelow(designer, 200_000, 'the designer'));

test('a page that plays a node loads no more than is published', () => {
  const mostOf = (row) => 1000 * publishedRow('performance', 'Page', row)[1];
  assertEachBelow('play', mostOf('Imports ringdown/play'));
  assertEachBelow('ringdown', mostOf('Imports ringdown'));
});

test('such a page loads 80 kB at most, or 90 with the whole API', {
  todo: 'dsp.wasm is too large for that',
}, () => {
  assertEachBelow('play', 80_000);
  assertEachBelow('ringdown', 90_000);
});
