// The instruments of an engine keep one copy of a model.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertBelow } from '../support/assert.js';
import { openPage } from '../support/browser.js';
import { readPreset } from '../support/presets.js';
import { errorDb, render } from '../support/signals.js';
import { watchMemory } from '../support/watch-wasm.js';

const RATE = 48000;
const memorySize = watchMemory();

const { page, close } = await openPage();
after(close);

function noteOf(keys, channels = 2) {
  keys.noteOn({ note: 60 });
  return render(keys, 2000, { channels })[0];
}

test('a further piano takes under 1 MB, also from another reading of its file', async () => {
  const dsp = await loadRenderer();
  const create = () =>
    dsp.createInstrument({ sampleRate: RATE, model: readPreset('piano.ringdown') });
  const pianos = [create()];
  const before = memorySize();
  while (pianos.length <= 12) pianos.push(create());
  assertBelow((memorySize() - before) / 12, 1e6);
  const [first, ...others] = pianos;
  const expected = noteOf(first);
  first.dispose();
  assert.deepEqual(noteOf(others[5]), expected);
});

test('a model that has been changed, or is played at another rate or in mono, is another', async () => {
  const [shared, model] = [await loadRenderer(), readPreset('xylophone.ringdown')];
  const strings = readPreset('harp.json');
  const kept = [];
  for (const change of [
    () => ({}),
    () => ({ sampleRate: 44100 }),
    () => ({ channels: 1 }),
    () => {
      for (const zone of model.zones) zone.frequencies[0] += 50;
    },
    () => ({ model: strings }),
    () => ({ model: strings, sampleRate: 44100 }),
  ]) {
    const options = { sampleRate: RATE, model, channels: 2, ...change() };
    kept.push(shared.createInstrument(options));
    assert.deepEqual(
      noteOf(kept.at(-1), options.channels),
      noteOf((await loadRenderer()).createInstrument(options), options.channels),
    );
  }
});

test('a model goes with the last instrument that has it', async () => {
  const dsp = await loadRenderer();
  const model = readPreset('hang.ringdown');
  const sizes = Array.from({ length: 30 }, (_, i) => {
    model.zones[0].cents = i;
    const keys = dsp.createInstrument({ sampleRate: RATE, model });
    noteOf(keys);
    keys.dispose();
    return memorySize();
  });
  assert.equal(sizes.at(-1), sizes[1]);
});

test('nodes that are made at once send a model once, and keep the order of their calls', async () => {
  const { sent, heard } = await page.evaluate(async (rate) => {
    const { createInstrumentNode, parseModel } = await import('ringdown');
    const read = async (name) =>
      parseModel(await (await fetch(`/dist/presets/${name}.ringdown`)).arrayBuffer());
    const [model, next] = await Promise.all(['piano', 'hang'].map(read));
    const { postMessage } = MessagePort.prototype;
    let sent = 0;
    MessagePort.prototype.postMessage = function (message) {
      sent += message.byteLength ?? 0;
      return postMessage.call(this, message);
    };
    const context = new OfflineAudioContext(1, 2000, rate);
    const nodes = await Promise.all(
      Array.from({ length: 8 }, () => createInstrumentNode(context, { model, channels: 1 })),
    );
    nodes[3].connect(context.destination);
    nodes[3].setModel(next);
    nodes[3].noteOn({ note: 60 });
    const heard = [...(await context.startRendering()).getChannelData(0)];
    return { sent, heard };
  }, RATE);
  const dsp = await loadRenderer();
  assertBelow(
    errorDb(
      heard,
      noteOf(
        dsp.createInstrument({ sampleRate: RATE, model: readPreset('hang.ringdown'), channels: 1 }),
        1,
      ),
    ),
    -100,
  );
  assertBelow(sent, 3.5e6);
});
