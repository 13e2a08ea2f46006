// WebKitGTK, which has Safari's engine, on a display of its own and through plain WebDriver.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findBrowser } from './browser.js';

const PATIENCE_MS = 120_000;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Tries until `attempt` gives a truthy value. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(100)) {
    const outcome = await attempt().catch((error) => error);
    if (outcome && !(outcome instanceof Error)) return outcome;
    if (Date.now() > deadline) throw new Error(`never true: ${attempt}`, { cause: outcome });
  }
}

export async function launchWebKit() {
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), 'ringdown-webkit-'));
  const command = [findBrowser('webkit'), '--host=127.0.0.1', `--port=${port}`];
  // In a process group of its own, so that the display and the browser end with it.
  const driver = spawn('xvfb-run', ['--auto-servernum', 'dbus-run-session', ...command], {
    stdio: 'ignore',
    detached: true,
    env: { ...process.env, HOME: home, TMPDIR: home },
  });
  await once(driver, 'spawn');
  driver.unref();
  process.on('exit', () => {
    if (driver.exitCode === null) process.kill(-driver.pid);
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  });

  async function ask(method, path, body) {
    const request = { method, body: body && JSON.stringify(body) };
    const { value } = await (await fetch(`http://127.0.0.1:${port}/${path}`, request)).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }

  let session;
  const post = (path, body = {}) => ask('POST', `${session}/${path}`, body);
  const close = async () => session && ask('DELETE', session);
  return {
    /** In a new browser: while earlier contexts linger, a memory that grows is copied. */
    async open(url) {
      await close();
      const { sessionId } = await eventually(() => ask('POST', 'session', { capabilities: {} }));
      session = `session/${sessionId}`;
      await post('timeouts', { script: PATIENCE_MS });
      await post('url', { url });
    },
    /** Runs a function in the page, and awaits its result. */
    evaluate: (body, ...args) =>
      post('execute/sync', { script: `return (${body})(...arguments)`, args }),
    /** A real click, which may start audio. */
    async click(xpath) {
      const found = await eventually(() => post('element', { using: 'xpath', value: xpath }));
      await post(`element/${Object.values(found)[0]}/click`);
    },
    close,
  };
}
