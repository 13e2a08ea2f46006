import { test } from 'node:test';
import { assertBelow } from '../support/assert.js';
import { measureDownloads } from './sizes.js';

test('a page that plays a node loads at most 80 kB, and the designer adds at most 200 kB', async () => {
  const { alone, designer } = await measureDownloads();
  for (const [name, bytes] of Object.entries(alone)) assertBelow(bytes, 80_000, name);
  assertBelow(designer, 200_000, 'the designer');
});
