// Records what other tests ask of the wasm modules, and plays it back under ASan and UBSan.
// RINGDOWN_SANITIZE picks those tests by path, as `npm test --` does; "test.js" takes them all.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, openSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { assertAbove } from '../support/assert.js';
import { ROOT } from '../support/browser.js';

const USUAL_SOURCES = [
  'api/bad-input contract/events contract/scores endurance/ modal/playing instrument/notes',
  'instrument/zones instrument/channels instrument/mpe instrument/order instrument/piano.t',
  'instrument/sharing objects/ equalizer/fit filters/classic modes/fit.t modes/count',
  'strings/calibration systems/discretize systems/minimal systems/removable systems/repeated',
];
const SOURCES = process.env.RINGDOWN_SANITIZE ?? USUAL_SOURCES.join(' ');
const traces = mkdtempSync(join(tmpdir(), 'ringdown-traces-'));
after(() => rmSync(traces, { recursive: true }));

before(() => {
  execFileSync('bash', ['tests/native/build.sh'], { cwd: ROOT });
  // Without the real recordings, whose fits would take minutes.
  const { NODE_TEST_CONTEXT: _, RINGDOWN_DATA: __, ...env } = process.env;
  const recorder = `--import=${import.meta.resolve('./record.js')}`;
  const { status, stdout } = spawnSync(
    process.execPath,
    ['scripts/test.js', ...SOURCES.split(' ')],
    {
      cwd: ROOT,
      env: { ...env, RINGDOWN_TRACES: traces, NODE_OPTIONS: recorder },
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  // A test that fails early leaves the rest of its calls out of the traces.
  assert.equal(status, 0, stdout.slice(stdout.lastIndexOf('failing tests')));
});

for (const module of ['design', 'dsp']) {
  test(`the ${module} module runs clean under the sanitizers`, (t) => {
    let calls = 0;
    for (const name of readdirSync(traces).filter((each) => each.endsWith(module))) {
      const { status, stdout, stderr } = spawnSync(join(ROOT, `build/replay-${module}`), {
        stdio: [openSync(join(traces, name)), 'pipe', 'pipe'],
        env: {
          ...process.env,
          ASAN_OPTIONS: 'allocator_may_return_null=1',
          UBSAN_OPTIONS: 'print_stacktrace=1',
        },
        encoding: 'utf8',
      });
      assert.equal(status, 0, stderr);
      calls += Number(stdout);
    }
    t.diagnostic(`${calls} calls`);
    assertAbove(calls, 1000);
  });
}
