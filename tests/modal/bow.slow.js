import { test } from 'node:test';
import { namedPresets } from '../support/presets.js';
import { assertOnKey, assertSteady, noteTone } from './tones.js';

for (const [name, model] of namedPresets('instrument')) {
  test(`every recording of ${name} speaks under the bow, and holds a tone`, () => {
    for (const zone of model.zones) assertSteady(noteTone(model, zone), `note ${zone.note}`);
  });

  test(`every key of ${name} is bowed at its pitch`, () => {
    const lowest = model.piano ? 21 : model.zones[0].note;
    for (let note = lowest; note <= model.zones.at(-1).note; note++) assertOnKey(model, note);
  });
}
