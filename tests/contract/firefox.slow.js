// A stock Firefox cannot be driven by Playwright, so the page asks for work and posts its results.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { after } from 'node:test';
import { findBrowser, serveCheckout } from '../support/browser.js';
import { cases } from './cases.js';
import { testEveryNode } from './report.js';

const PAGE = `<!doctype html><title>Contract</title><script type="module">
  const file = location.search.slice(1);
  const results = await import('/tests/contract/node-checks.js')
    .then(({ checkProcessor }) => checkProcessor(file))
    .catch((error) => [['loads', String(error)]]);
  const reply = await fetch('/results/' + file, { method: 'POST', body: JSON.stringify(results) });
  const next = await reply.text();
  if (next) location.search = next;
</script>`;

// Firefox calls home at start-up. With our server as its proxy, that stays on this machine.
const preferences = (port) => ({
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.dns.disablePrefetch': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.trr.mode': 5,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.aboutwelcome.enabled': false,
});

const files = cases.map(({ file }) => file);
const deliver = {};
const results = Object.fromEntries(
  files.map((file) => [file, new Promise((resolve) => (deliver[file] = resolve))]),
);

const server = await serveCheckout(async (path, response) => {
  if (path === '/contract') response.setHeader('content-type', 'text/html').end(PAGE);
  if (!path.startsWith('/results/')) return;
  const file = path.slice('/results/'.length);
  deliver[file](await json(response.req));
  response.end(files[files.indexOf(file) + 1] ?? '');
});

const profile = mkdtempSync(join(tmpdir(), 'ringdown-firefox-'));
const lines = Object.entries(preferences(Number(new URL(server.url).port))).map(
  ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
);
writeFileSync(join(profile, 'user.js'), lines.join(''));
const firefox = spawn(
  findBrowser('firefox'),
  ['--headless', '--no-remote', '--profile', profile, `${server.url}contract?${files[0]}`],
  { stdio: 'ignore', env: { ...process.env, HOME: profile }, timeout: 300_000 },
);
const exited = once(firefox, 'exit').then(() => [['runs', 'Firefox ended without results']]);

after(async () => {
  firefox.kill();
  await exited;
  server.close();
  rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
});

testEveryNode('Firefox', (file) => Promise.race([results[file], exited]));
