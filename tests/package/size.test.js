import { test } from 'node:test';
import { assertBelow } from '../support/assert.js';
import { sizes } from './sizes.js';

test('a page that only plays loads at most 50 kB, and the designer adds at most 150 kB', () => {
  assertBelow(sizes.playing, 50_000, 'the size for playing');
  assertBelow(sizes.designer, 150_000, 'the size of the designer');
});
