import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { serveFolder } from '../../scripts/static-server.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export function findBrowser(name) {
  try {
    return execFileSync('bash', [`${ROOT}scripts/find-browser.sh`, name], {
      encoding: 'utf8',
    }).trim();
  } catch {
    throw new Error(`${name} is not on PATH: install it, or set RINGDOWN_${name.toUpperCase()}`);
  }
}

export const launchChromium = (args = []) =>
  chromium.launch({
    executablePath: findBrowser('chromium'),
    args: ['--autoplay-policy=no-user-gesture-required', '--disable-quic', ...args],
  });

const BLANK_PAGE = `<!doctype html><title>Test</title><link rel="icon" href="data:,">
<script type="importmap">{ "imports": { "ringdown": "/dist/ringdown.js" } }</script>`;

/** Serves the checkout. Its root is a blank page on which `import('ringdown')` works. */
export const serveCheckout = (intercept) =>
  serveFolder(ROOT, {
    async intercept(path, response) {
      await intercept?.(path, response);
      if (path !== '/' || response.writableEnded) return;
      response.setHeader('content-type', 'text/html').end(BLANK_PAGE);
    },
  });

/** Chromium on the blank page. */
export async function openPage({ intercept, args } = {}) {
  const [server, browser] = await Promise.all([serveCheckout(intercept), launchChromium(args)]);
  const page = await browser.newPage();
  await page.goto(server.url);
  const close = () => browser.close().finally(server.close);
  return { page, browser, url: server.url, close };
}
