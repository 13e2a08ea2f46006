// Runs test files under Node's runner. Usage: test.js [--slow] [TEXT...]
// Files named *.slow.js run with --slow, *.test.js without. TEXT picks paths that contain it.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';

const words = process.argv.slice(2).filter((word) => word !== '--slow');
const ending = process.argv.includes('--slow') ? '.slow.js' : '.test.js';
const files = readdirSync('tests', { recursive: true, encoding: 'utf8' })
  .map((path) => `tests/${path}`)
  .filter((path) => path.endsWith(ending))
  .filter((path) => words.length === 0 || words.some((word) => path.includes(word)))
  .sort();
if (files.length === 0) throw new Error(`no test file matches ${words.join(' or ')}`);

const flags = ['--test', '--test-reporter=spec', '--import=./tests/support/scrubbing.js'];
// Unless told, the runner leaves one core idle and waits for ever. Before Node.js 20.11 it cannot be.
if (!/^v20\.(\d|10)\./.test(process.version)) {
  flags.push(`--test-concurrency=${Math.min(availableParallelism(), 8)}`, '--test-timeout=480000');
}

const { status } = spawnSync(process.execPath, [...flags, ...files], { stdio: 'inherit' });
process.exit(status ?? 1);
