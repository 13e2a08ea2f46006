// Follows the guides in an empty folder, with nothing but the package.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeWav, parseModel } from 'ringdown';
import { serveFolder } from '../../scripts/static-server.js';
import { installSpies } from '../demo/spies.js';
import { assertAbove } from '../support/assert.js';
import { launchChromium, ROOT } from '../support/browser.js';
import { peak } from '../support/signals.js';
import { run, temporaryFolder } from './consumer.js';

const outer = temporaryFolder();
const folder = join(outer, 'project');
mkdirSync(folder);
await run(ROOT, 'npm', ['pack', '--ignore-scripts', '--pack-destination', outer]);

const textOf = (guide) => readFileSync(join(ROOT, `docs/guides/${guide}.md`), 'utf8');

/** Saves the files of a guide and runs its commands, in order. Gives what they print. */
async function follow(guide) {
  let printed = '';
  const blocks = textOf(guide).matchAll(/(?:as `([\w.-]+)`:\n\n)?```(.*)\n([\s\S]*?)```/g);
  for (const [, name, language, code] of blocks) {
    if (name) writeFileSync(join(folder, name), code);
    else if (language === 'sh') {
      const env = { npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
      printed += `${await run(folder, 'bash', ['-ec', `exec 2>&1\n${code}`], env)}\n`;
    }
  }
  return printed;
}

test('an instrument is put on a page', async (t) => {
  await follow('instrument-on-a-page');
  cpSync(join(ROOT, 'dist/site/recorder-worklet.js'), join(folder, 'recorder-worklet.js'));
  const [server, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
  t.after(() => browser.close().finally(server.close));
  const page = await browser.newPage();
  await page.addInitScript(installSpies, {
    sampleRate: 48000,
    recorderUrl: '/recorder-worklet.js',
  });
  for (const [file, name] of [
    ['index.html', 'E4'],
    ['chord.html', 'Play'],
  ]) {
    await page.goto(server.url + file, { waitUntil: 'networkidle' });
    await page.evaluate(() => listen('speakers', 9600, 1e-3));
    await page.getByRole('button', { name }).click();
    assertAbove(peak(await page.evaluate(() => heard)), 0.01, file);
  }
});

test('samples are fitted, and a bad note is found and mended', async () => {
  const printed = await follow('fit-your-samples');
  assert.equal(printed.match(/^ringdown: .*/gm).length, 1);
  assert.match(printed, /ringdown: E4.wav: .*F4/);
  const { zones } = parseModel(readFileSync(join(folder, 'mine.ringdown')));
  assert.deepEqual(
    zones.map(({ note }) => note),
    [57, 62, 65],
  );
  assertAbove(peak(decodeWav(readFileSync(join(folder, 'C4.wav'))).channels[0]), 0.01);
});

test('headphones and a room are corrected', async () => {
  const printed = await follow('correct-headphones-or-a-room');
  const presets = printed.split(/^Preamp:/m).slice(1);
  assert.deepEqual(
    presets.map((preset) => preset.match(/^Filter \d: ON/gm).length),
    [6, 5],
  );
  const written = (name) => readFileSync(join(folder, name), 'utf8');
  assert.match(written('wavelet.txt'), /^GraphicEQ: 20 /);
  assert.match(written('room.yml'), /freq: 4[345](\.\d)?\s+gain: -/);
  assert.match(written('biquads.txt'), /biquad5,/);
});
