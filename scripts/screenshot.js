// Takes docs/demo.png from the built site: the first page, as it opens.
import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { serveFolder } from './static-server.js';

const found = execFileSync('bash', ['scripts/find-browser.sh', 'chromium'], { encoding: 'utf8' });
const server = await serveFolder('dist/site');
const browser = await chromium.launch({ executablePath: found.trim() });
try {
  const page = await browser.newPage({
    viewport: { width: 1200, height: 975 },
    colorScheme: 'dark',
  });
  await page.goto(server.url);
  await page.locator('.legend', { hasText: 'Model' }).waitFor();
  // The plots are drawn one after another, so wait until the picture holds still.
  /** @type {Buffer} */
  let previous = Buffer.alloc(0);
  for (;;) {
    await page.waitForTimeout(2000);
    const picture = await page.screenshot({ path: 'docs/demo.png' });
    if (picture.equals(previous)) break;
    previous = picture;
  }
} finally {
  await browser.close();
  server.close();
}
