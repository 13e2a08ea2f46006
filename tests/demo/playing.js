import assert from 'node:assert/strict';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { peak } from '../support/signals.js';
import { levelAt, modalFile, publish, publishPage, RATE, userTest } from './support.js';

const tone = (amplitude, t60) => [{ frequency: 440, t60, amplitude, phase: -Math.PI / 2 }];

function assertPitch(samples, frequency) {
  const neighbours = [2 ** (1 / 12), 2 ** (-1 / 12)].map((ratio) =>
    levelAt(samples, frequency * ratio),
  );
  assertAbove(
    levelAt(samples, frequency),
    Math.max(...neighbours) + 20,
    `the level at ${frequency} Hz`,
  );
}

userTest('notes come from the pointer, the computer’s keys and MIDI', async (user) => {
  const { page } = user;
  await user.view('capture');
  // It rings for ever, so only a release can end it.
  await user.drop('fork.json', modalFile(tone(0.3, Infinity)));
  await user.named('fork');
  await page.getByLabel('Sustain').uncheck();

  async function hold(down, up) {
    const heard = await user.hear(down, { bus: 'worklets' });
    await up();
    await user.untilSilent();
    return heard;
  }
  const type = (key) =>
    hold(
      () => page.keyboard.down(key),
      () => page.keyboard.up(key),
    );
  const midi = (...data) => page.evaluate((bytes) => sendMidi(...bytes), data);
  const note = (velocity) =>
    hold(
      () => midi(0x90, 81, velocity),
      () => midi(0x90, 81, 0),
    );

  await page.getByRole('button', { name: 'E5' }).hover({ position: { x: 15, y: 65 } });
  assertPitch(
    await hold(
      () => page.mouse.down(),
      () => page.mouse.up(),
    ),
    659.26,
  );
  await page.keyboard.press('ArrowRight');
  assertPitch(await type('Enter'), 698.46);
  await page.keyboard.press('x');
  assertPitch(await type('a'), 523.25);

  await user.press('MIDI');
  await page.getByRole('button', { name: 'MIDI', pressed: true }).waitFor();
  const loud = await note(127);
  assertPitch(loud, 880);
  assertClose(peak(await note(64)) / peak(loud), (64 / 127) ** 2, 0.02, 'the soft note');
  await midi(0xe0, 0, 0);
  assertPitch(await note(127), 783.99);

  await midi(0xb0, 64, 127);
  await user.hear(() => midi(0x90, 81, 127));
  await midi(0x80, 81, 0);
  const sustained = await user.hear(() => {}, { bus: 'worklets', frames: RATE / 2 });
  assertClose(peak(sustained.subarray(-1000)), 0.3, 0.01, 'the sustained note');
  await midi(0xb0, 64, 0);
  await user.untilSilent();
});

userTest('MIDI notes outlast a move of the focus, but not their port', async (user) => {
  const { page } = user;
  await user.view('capture');
  await user.drop('fork.json', modalFile(tone(0.3, Infinity)));
  await user.named('fork');
  const midi = (...data) => page.evaluate((bytes) => sendMidi(...bytes), data);
  await user.press('MIDI');
  await page.getByRole('button', { name: 'MIDI', pressed: true }).waitFor();

  for (const end of [
    () => midi(0xb2, 120, 0),
    () => page.evaluate(() => plugMidi(false)).then(() => page.evaluate(() => plugMidi(true))),
    () => user.press('MIDI'),
  ]) {
    await midi(0xb2, 64, 127);
    assertPitch(await user.hear(() => midi(0x92, 69, 127), { bus: 'worklets' }), 440);
    await page.evaluate(() => dispatchEvent(new Event('blur')));
    assert.equal(await page.locator('.key.down').count(), 1);
    await end();
    await user.untilSilent();
    assert.equal(await page.locator('.key.down').count(), 0);
  }

  await user.press('MIDI');
  await page.getByRole('button', { name: 'MIDI', pressed: true }).waitFor();
  await midi(0xe2, 0, 0);
  await page.evaluate(() => [false, true].map(plugMidi));
  assertPitch(await user.hear(() => midi(0x92, 69, 127), { bus: 'worklets' }), 440);
});

userTest('the element plays notes for a script, even before its model has come', async (user) => {
  const { page } = user;
  publish('endless.json', modalFile(tone(0.3, Infinity)));
  const script = '<script type="module" src="ringdown/element.js"></script>';
  publishPage('notes.html', `${script}<ringdown-instrument></ringdown-instrument>`);
  await user.go('notes.html');
  const element = page.locator('ringdown-instrument');
  await assert.rejects(
    element.evaluate((keys) => keys.noteOn({ note: 60 })),
    /shows a model/,
  );
  await element.evaluate((keys) => {
    keys.src = 'endless.json';
    return keys.noteOn({ note: 'E5' });
  });
  assertPitch(await user.hear(() => {}, { bus: 'worklets' }), 659.26);
  await element.evaluate((keys) => keys.noteOff({ note: 76 }));
  await user.untilSilent();
  await assert.rejects(
    element.evaluate((keys) => keys.noteOn({ note: 'H' })),
    /note must be/,
  );
});

userTest(
  'the limiter holds a deafening model under the volume, which the meter follows',
  async (user) => {
    const { page } = user;
    await user.view('capture');
    await user.drop('siren.json', modalFile(tone(1000, 100)));
    await user.named('siren');
    await user.slide('Volume', 0.5);
    await page.reload();
    await user.named('siren');
    assert.equal(await user.slider('Volume').inputValue(), '0.5');
    const heard = await user.hear(() => user.press('Strike'));
    assertBelow(peak(heard), 0.2501, 'the peak');
    assertAbove(peak(heard), 0.1, 'the peak');
    await page.waitForFunction(() => document.querySelector('.meter').ariaValueNow > 50);
  },
);

userTest('the Sustain switch still holds after a script has released every note', async (user) => {
  const { page } = user;
  publish('endless.json', modalFile(tone(0.3, Infinity)));
  const script = '<script type="module" src="ringdown/element.js"></script>';
  publishPage(
    'held.html',
    `${script}<ringdown-instrument src="endless.json"></ringdown-instrument>`,
  );
  await user.go('held.html');
  const key = page.getByRole('button', { name: 'E5' });
  await key.waitFor();
  await page.locator('ringdown-instrument').evaluate((keys) => keys.releaseAll());
  const heard = await user.hear(() => key.click(), { bus: 'worklets', frames: RATE });
  assertClose(peak(heard.subarray(-1000)) / peak(heard), 1, 0.05);
});
