import { after, test } from 'node:test';
import { assertAbove, assertBelow } from '../support/assert.js';
import { openPage } from '../support/browser.js';

const { page, close } = await openPage();
after(close);

/** Runs in the page. The difference, left and right, between two phasers on `channels` of noise. */
async function compare({ channels, first, second }) {
  const { createOscillatorNode, createPhaserNode } = await import('ringdown');
  const { errorDb, noise } = await import('/tests/support/signals.js');
  async function play({ drive, ...options }) {
    const context = new OfflineAudioContext(2, 12000, 48000);
    const buffer = context.createBuffer(channels, 12000, 48000);
    for (let i = 0; i < channels; i++) buffer.copyToChannel(noise(12000, i), i);
    const source = new AudioBufferSourceNode(context, { buffer });
    const phaser = await createPhaserNode(context, options);
    if (drive) (await createOscillatorNode(context, drive)).connect(phaser.position);
    source.connect(phaser).connect(context.destination);
    source.start();
    return context.startRendering();
  }
  const [a, b] = [await play(first), await play(second)];
  return [0, 1].map((i) => errorDb(a.getChannelData(i), b.getChannelData(i)));
}

test('an oscillator node on the position sweeps as the LFO does', async () => {
  const drive = { frequency: 300, amplitude: 1.5, phase: -Math.PI / 2, channels: 1 };
  const first = { sweep: 0, drive };
  const errors = await page.evaluate(compare, {
    channels: 1,
    first,
    second: { rate: 300, sweep: 1.5 },
  });
  assertBelow(errors[0], -100);
});

test('two fixed channels spread a mono input, and keep a stereo one apart', async () => {
  const first = { channels: 2, stereoPhase: 2 };
  const [left, right] = await page.evaluate(compare, { channels: 1, first, second: {} });
  assertBelow(left, -140);
  assertAbove(right, -20);
  const errors = await page.evaluate(compare, { channels: 2, first, second: { stereoPhase: 2 } });
  assertBelow(Math.max(...errors), -140);
});
