import { test } from 'node:test';
import { namedPresets } from '../support/presets.js';
import { assertSteady, noteTone } from './tones.js';

for (const [name, model] of namedPresets('instrument')) {
  test(`every recording of ${name} speaks under the bow, and holds a tone`, () => {
    for (const zone of model.zones) assertSteady(noteTone(model, zone), `note ${zone.note}`);
  });
}
