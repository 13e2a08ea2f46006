import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { assertClose } from '../support/assert.js';
import { openPage } from '../support/browser.js';
import { butterworth, cascade, digital, fir } from './systems.js';

const requests = [];
const { page, close } = await openPage({ intercept: (path) => requests.push(path) });
after(close);

/** Runs in the page. The last frame of the response to constant inputs, or the error's message. */
async function settle({ options, next, levels }) {
  const { createFilterNode } = await import('ringdown');
  const context = new OfflineAudioContext(3, 4000, 48000);
  const buffer = context.createBuffer(levels.length, 4000, 48000);
  for (const [i, level] of levels.entries()) buffer.getChannelData(i).fill(level);
  const source = new AudioBufferSourceNode(context, { buffer });
  try {
    const filter = await createFilterNode(context, options);
    if (next) await filter.setSystem(next);
    source.connect(filter).connect(context.destination);
  } catch (error) {
    return error.message;
  }
  source.start();
  const rendered = await context.startRendering();
  return [0, 1, 2].map((i) => rendered.getChannelData(i).at(-1));
}

const run = (options, levels, next) => page.evaluate(settle, { options, levels, next });
const hasLoadedDesigner = () => requests.some((path) => path.includes('design'));

test('cascades and FIR filters play, or are refused, before the designer is loaded', async () => {
  assertClose(await run({ system: butterworth(4, 900) }, [1, 2, 3]), [1, 2, 3], 1e-6);
  assertClose(await run({ system: fir([1]), channels: 2 }, [1, 2], fir([1, 2])), [3, 6, 0], 1e-6);
  assert.match(await run({ system: cascade([1, 0, 0, 1, -1.5, 0]) }, [1]), /re: 1.5/);
  assert.equal(hasLoadedDesigner(), false);

  const analog = { kind: 'tf', domain: 's', b: [4000], a: [1, 2000] };
  assertClose(await run({ system: fir([1]) }, [1, 2], analog), [2, 4, 0], 1e-6);
  assert.equal(hasLoadedDesigner(), true);
});

test('a state space has its own numbers of inputs and outputs', async () => {
  const D = [
    [1, 0],
    [0, 1],
    [1, 1],
  ];
  const system = digital('ss', { A: [[0.5]], B: [[1, -1]], C: [[0], [0], [10]], D });
  assertClose(await run({ system }, [3, 1]), [3, 1, 44], 1e-6);
});
