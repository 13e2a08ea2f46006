import { test } from 'node:test';
import { assertAbove } from '../support/assert.js';
import { fuzz, readers } from './fuzz-readers.js';

for (const [name, reader] of Object.entries(readers)) {
  test(`${name} reads or refuses 4,000 damaged files`, () => {
    const { read, refused } = fuzz(reader, 4000, 1);
    assertAbove(Math.min(read, refused), 100, 'the rarer outcome');
  });
}
