// A project outside the checkout that depends on Ringdown.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { assertBelow, assertClose } from '../support/assert.js';

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ringdown-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function run(cwd, command, args, env) {
  // What `npm test` passes down would point an inner npm back at the checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_TEST/.test(name),
  );
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, maxBuffer: 2 ** 26 };
  const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout.trim();
}

/** A copy of ./project/ with `source` installed. */
export async function installInProject(source, env) {
  const folder = temporaryFolder();
  cpSync(new URL('./project', import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', ['install', '--prefer-offline', '--no-audit', source], env);
  return folder;
}

/** Checks what ./project/fit-and-play.js reports. */
export function assertFitsAndPlays(report) {
  assert.equal(report.error, undefined);
  assertClose(report.frequencies, [440, 440], 0.1);
  assertBelow(report.errorDb, -60);
}

export async function assertWorksInNode(folder) {
  assertFitsAndPlays(JSON.parse(await run(folder, process.execPath, ['node.js'])));
}
