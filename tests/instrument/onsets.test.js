// A note that is not played as it was recorded must still start as its recording does.
import { test } from 'node:test';
import { assertBelow } from '../support/assert.js';
import { namedPresets } from '../support/presets.js';
import { peak, render } from '../support/signals.js';
import { dsp } from './support.js';

const RATE = 48000;

for (const [name, model] of namedPresets('instrument')) {
  test(`${name}: no key or velocity starts with a click`, () => {
    const keys = dsp.createInstrument({ sampleRate: RATE, model, channels: 1, variation: 0 });
    /** The peak of its first sample and of its first millisecond, over that of the note. */
    function startOf(note, velocity) {
      keys.midi([0xff]);
      render(keys, 2048);
      keys.noteOn({ note, velocity });
      const [output] = render(keys, RATE / 20);
      return [1, RATE / 1000].map((frames) => peak(output.subarray(0, frames)) / peak(output));
    }
    const recorded = model.zones.map(({ note }) => note);
    const own = model.zones.map(({ note, velocity }) => [note, startOf(note, velocity)[1]]);
    for (let note = recorded[0]; note <= recorded.at(-1); note++) {
      const reach = Math.min(...recorded.map((each) => Math.abs(each - note)));
      const most = Math.max(
        ...own.filter(([each]) => Math.abs(each - note) <= reach).map(([, share]) => share),
      );
      for (const velocity of [0.15, 0.5, 0.8]) {
        const [first, early] = startOf(note, velocity);
        if (reach > 0) assertBelow(first, 0.05, `key ${note} at ${velocity}`);
        assertBelow(early, 2 * most + 0.05, `the first millisecond of key ${note} at ${velocity}`);
      }
    }
    keys.dispose();
  });
}
