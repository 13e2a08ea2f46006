import { test } from 'node:test';
import { assertBelow } from '../support/assert.js';
import { measureDownloads } from './sizes.js';

test('a page that plays a node loads 80 kB at most, or 90 with the whole API; the designer adds 200', async () => {
  const { alone, designer } = await measureDownloads();
  for (const [name, bytes] of Object.entries(alone.play)) assertBelow(bytes, 80_000, name);
  for (const [name, bytes] of Object.entries(alone.ringdown)) assertBelow(bytes, 90_000, name);
  assertBelow(designer, 200_000, 'the designer');
});
