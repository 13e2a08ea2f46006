import { openPage } from '../support/browser.js';
import { printTable } from './measure.js';

const { page, browser, close } = await openPage();
try {
  console.log(`Chromium ${browser.version()}`);
  await page.addScriptTag({ url: '/node_modules/tone/build/Tone.js' });
  printTable(
    await page.evaluate(async () => (await import('/tests/bench/browser-peers.js')).compare()),
  );
} finally {
  await close();
}
