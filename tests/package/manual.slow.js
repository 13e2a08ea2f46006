import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../support/browser.js';
import { run } from './consumer.js';

test('every link of the packaged manual leads to something in the package', async () => {
  const listing = await run(ROOT, 'npm', ['pack', '--dry-run', '--json', '--ignore-scripts']);
  const packed = JSON.parse(listing)[0].files.map(({ path }) => path);
  const pages = packed.filter((path) => path.endsWith('.md'));
  assert.ok(pages.includes('docs/reference/command.md'));
  const isPacked = (target) =>
    packed.some((path) => path === target || path.startsWith(posix.join(target, '/')));
  const dead = pages.flatMap((page) =>
    [...readFileSync(ROOT + page, 'utf8').matchAll(/\]\((?!https?:)([^)#\s]+)/g)]
      .filter(([, link]) => !isPacked(posix.join(posix.dirname(page), link)))
      .map(([, link]) => `${page}: ${link}`),
  );
  assert.deepEqual(dead, []);
});
