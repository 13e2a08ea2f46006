import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { loadRenderer, parseModel } from 'ringdown';
import { assertAbove, assertBelow } from '../support/assert.js';
import { peak, render } from '../support/signals.js';

const folder = new URL('.', import.meta.resolve('ringdown/presets/glass.json'));
const presets = readdirSync(folder)
  .filter((name) => name.endsWith('.json'))
  .map((name) => parseModel(readFileSync(new URL(name, folder))))
  .filter(({ kind }) => kind === 'modal');

test('each modal preset is credited, holds no recording, and sounds without clipping', async () => {
  const dsp = await loadRenderer();
  assert.equal(presets.length, 9);
  for (const model of presets) {
    assert.match(model.credit, /CC0/);
    assert.equal(model.attack.kind, 'noise');
    assertAbove(model.pitch, 20);
    const bank = dsp.createModal({ sampleRate: 48000, model });
    bank.strike();
    const level = peak(render(bank, 9600)[0]);
    bank.dispose();
    assertAbove(level, 0.1, model.name);
    assertBelow(level, 1, model.name);
  }
});
