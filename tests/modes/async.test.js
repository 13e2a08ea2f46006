import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { loadAsyncDesigner, loadDesigner } from 'ringdown';
import { assertAbove, assertClose, ringdownError } from '../support/assert.js';
import { openPage, ROOT, serveCheckout } from '../support/browser.js';
import { BAR, strike } from './strikes.js';

const [design, remote] = await Promise.all([loadDesigner(), loadAsyncDesigner()]);
after(() => remote.dispose());
const options = { sampleRate: 8000 };
const samples = strike(BAR, 8000, 0.3);

test('every method is there, and gives the result of the synchronous one', async () => {
  assert.deepEqual(Object.keys(remote), [...Object.keys(design), 'with', 'dispose']);
  assert.deepEqual(await remote.fitModes(samples, options), design.fitModes(samples, options));
});

test('calls keep their order, and their arguments as they were', async () => {
  const changing = samples.slice();
  const calls = [1, 2, 3].map((maxModes) => remote.fitModes(changing, { ...options, maxModes }));
  changing.fill(0);
  assert.deepEqual(
    (await Promise.all(calls)).map(({ model }) => model.modes.length),
    [1, 2, 3],
  );
});

test('progress rises to 1', async () => {
  const heard = [];
  await remote.with({ onProgress: (fraction) => heard.push(fraction) }).fitModes(samples, options);
  assertAbove(heard.length, 2);
  assert.deepEqual(
    heard,
    heard.toSorted((a, b) => a - b),
  );
  assert.equal(heard.at(-1), 1);
});

test('errors arrive intact', async () => {
  await assert.rejects(
    remote.fitModes(samples, { rate: 1 }),
    ringdownError('UNKNOWN_OPTION', /"rate"/),
  );
  await assert.rejects(
    remote.fitModes(() => {}, options),
    ringdownError('INVALID_ARGUMENT', /plain data/),
  );
  assert.throws(() => remote.with({ signal: true }), ringdownError('INVALID_ARGUMENT', /signal/));
});

test('a signal aborts its own calls, running or waiting, and no others', async () => {
  const controller = new AbortController();
  const abortable = remote.with({
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  const running = abortable.fitModes(samples, options);
  const other = remote.fitModes(samples, options);
  const waiting = abortable.fitModes(samples, options);
  const isAborted = (call) => assert.rejects(call, ringdownError('ABORTED'));
  await Promise.all([isAborted(running), isAborted(waiting)]);
  await isAborted(abortable.fitModes(samples, options));
  assert.equal((await other).model.modes.length, BAR.length);
});

test('disposal rejects the running call and later ones', async () => {
  const doomed = await loadAsyncDesigner();
  const running = doomed.fitModes(samples, options);
  doomed.dispose();
  await assert.rejects(running, ringdownError('DISPOSED'));
  await assert.rejects(doomed.fitModes(samples, options), ringdownError('DISPOSED'));
});

test('Node waits for a call, but not for an idle designer; a missing worker is named', () => {
  const script = `import { loadAsyncDesigner, setAssetUrls } from 'ringdown';
    const design = await loadAsyncDesigner();
    design.minimumPhase([1, 2]).then(({ length }) => console.log(length));
    setAssetUrls({ worker: 'file:///missing/worker.js' });
    await loadAsyncDesigner().catch(({ code, message }) => console.log(code, message));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 60_000,
  });
  assert.match(output, /^2$/m);
  assert.match(output, /LOAD_FAILED .*missing\/worker\.js/);
});

/** Runs in the page: aborts one fit, then finishes another. */
async function fitInPage(library) {
  const design = await (await import(library)).loadAsyncDesigner();
  const tone = Float32Array.from({ length: 4000 }, (_, n) => Math.exp(-n / 900) * Math.cos(n / 2));
  const controller = new AbortController();
  const code = await design
    .with({ signal: controller.signal, onProgress: () => controller.abort() })
    .fitModes(tone, { sampleRate: 8000 })
    .catch((error) => error.code);
  const { model } = await design.fitModes(tone, { sampleRate: 8000 });
  design.dispose();
  return { code, frequency: model.modes[0].frequency };
}

test('in Chromium: under a strict policy, and from another origin', async (t) => {
  let policy = "script-src 'self' 'wasm-unsafe-eval'";
  const [{ page, close }, other] = await Promise.all([
    openPage({
      intercept: (_, response) => policy && response.setHeader('content-security-policy', policy),
    }),
    serveCheckout((_, response) => response.setHeader('access-control-allow-origin', '*')),
  ]);
  t.after(() => close().finally(other.close));
  const expected = { code: 'ABORTED', frequency: 8000 / (4 * Math.PI) };
  assertClose(await page.evaluate(fitInPage, '/dist/ringdown.js'), expected, 0.01);
  policy = '';
  await page.reload();
  assertClose(
    await page.evaluate(fitInPage, new URL('dist/ringdown.js', other.url).href),
    expected,
    0.01,
  );
});
