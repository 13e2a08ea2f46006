// Each control has the default and the range that its page gives.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertClose, ringdownError } from '../support/assert.js';
import { numbersIn, published, publishedTable } from '../support/manual.js';
import { render } from '../support/signals.js';

const dsp = await loadRenderer();
const sampleRate = 48000;

for (const [page, processor] of Object.entries({
  'modal-bank': dsp.createModal({ sampleRate, model: { kind: 'modal', sampleRate, modes: [] } }),
  strings: dsp.createString({ sampleRate }),
  phaser: dsp.createPhaser({ sampleRate }),
})) {
  test(`the controls of docs/${page}.md`, () => {
    for (const row of publishedTable(page, 'Range')) {
      const [names, defaults, ranges] = row.map((cell) => cell.split(', '));
      for (const [i, name] of names.entries()) {
        assertClose(processor[name].value, Number(defaults[i]), 1e-6, name);
        const set = (value) => Object.assign(processor[name], { value });
        // "to 2" is from 0.
        const [low, high] = [0, ...numbersIn(ranges[i])].slice(-2);
        set(low);
        set(high);
        for (const beyond of [low - 1e-4, high + 1e-3]) {
          assert.throws(() => set(beyond), ringdownError('INVALID_ARGUMENT', new RegExp(name)));
        }
      }
    }
  });
}

test('an input sample beyond the published level counts as silence', () => {
  const [loudest] = published('processors', 'beyond # counts as silence');
  const dry = dsp.createPhaser({ sampleRate, depth: 0 });
  const [output] = render(dry, 2, { inputs: [[0.99 * loudest, 1.01 * loudest]] });
  assertClose(output, [0.99 * loudest, 0], 1e-6 * loudest);
});
