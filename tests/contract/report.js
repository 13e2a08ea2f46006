import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cases } from './cases.js';

/** Declares a test for each processor and check. `run(file)` gives the results from a browser. */
export function testEveryNode(browser, run) {
  for (const { name, file } of cases) {
    test(`the ${name} node in ${browser}`, async (t) => {
      const results = await run(file);
      assert.ok(results.length > 0);
      for (const [check, failure] of results)
        await t.test(check, () => assert.ok(failure === null, failure));
    });
  }
}
