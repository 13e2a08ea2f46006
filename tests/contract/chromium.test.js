import { after } from 'node:test';
import { openPage } from '../support/browser.js';
import { testEveryNode } from './report.js';

const { page, close } = await openPage();
after(close);

testEveryNode('Chromium', async (file) => {
  await page.reload();
  return page.evaluate(async (name) => {
    const { checkProcessor } = await import('/tests/contract/node-checks.js');
    return checkProcessor(name);
  }, file);
});
