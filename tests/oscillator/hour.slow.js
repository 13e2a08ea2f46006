import { test } from 'node:test';
import { loadRenderer } from 'ringdown';
import { assertBelow } from '../support/assert.js';
import { published } from '../support/manual.js';

const dsp = await loadRenderer();
const sampleRate = 48000;
const [LEVEL_DB, RADIANS] = published('phaser', 'level within # dB, phase within # rad');

for (const frequency of [0.05, 10000]) {
  test(`after an hour at ${frequency} Hz, level and phase have held`, (t) => {
    const oscillator = dsp.createOscillator({ sampleRate, frequency });
    const [cosine, sine] = [new Float32Array(sampleRate), new Float32Array(sampleRate)];
    let driftDb = 0;
    for (let second = 0; second <= 3600; second++) {
      oscillator.process([], [cosine, sine]);
      driftDb = Math.max(driftDb, Math.abs(20 * Math.log10(Math.hypot(cosine[7], sine[7]))));
    }
    // Controls are float32.
    const turns = Math.fround(frequency) * 3600;
    const slip = Math.atan2(sine[0], cosine[0]) - 2 * Math.PI * (turns - Math.round(turns));
    t.diagnostic(`level ${driftDb} dB, phase ${slip} rad`);
    assertBelow(driftDb, LEVEL_DB);
    assertBelow(Math.abs(slip), RADIANS);
  });
}
