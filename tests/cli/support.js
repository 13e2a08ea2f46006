import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '../package/consumer.js';

export const COMMAND = fileURLToPath(new URL('../../web/cli/main.js', import.meta.url));

/** A user at work in a new folder, which holds `contents` by their paths. */
export function inFolderWith(contents) {
  const cwd = temporaryFolder();
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
  }
  const run = (line) =>
    spawnSync(process.execPath, [COMMAND, ...line.split(' ').filter(Boolean)], {
      cwd,
      encoding: 'utf8',
    });
  const list = () => readdirSync(cwd, { recursive: true }).sort();
  return {
    cwd,
    list,
    read: (path) => readFileSync(join(cwd, path)),

    succeeds(line) {
      const outcome = run(line);
      assert.equal(outcome.status, 0, outcome.stderr);
      return outcome;
    },

    json(line) {
      return JSON.parse(this.succeeds(`${line} --json`).stdout);
    },

    /** With one line, and nothing written. Returns the line. */
    fails(line, message) {
      const before = list();
      const { status, stdout, stderr } = run(line);
      assert.ok(status > 0, line);
      assert.match(stderr, /^ringdown: [^\n]+\n$/);
      assert.match(stderr, message);
      assert.deepEqual([stdout, list()], ['', before]);
      return stderr;
    },
  };
}
