import assert from 'node:assert/strict';
import { decodeWav } from 'ringdown';
import { levelAt as curveAt, measurementOf, peaking } from '../equalizer/support.js';
import { assertBelow, assertClose } from '../support/assert.js';
import { assertAccessible, levelAt, userTest } from './support.js';

const tableOf = ({ frequencies, magnitudeDb }) =>
  frequencies.map((frequency, i) => `${frequency} ${magnitudeDb[i]}`).join('\n');

async function enter(user) {
  await user.view('filter');
  await user.choose('Equalizer');
  await user.named('Synthetic headphones');
}

userTest(
  'the equalizer corrects a file, takes edits, exports them and keeps them',
  async (user) => {
    const { page } = user;
    await enter(user);
    await assertAccessible(page, 'the equalizer');
    await user.drop('cans.txt', tableOf(measurementOf([peaking(2000, 8, 1)])));
    await user.named('cans');
    await user.slide('Filters', 1);
    assert.match(
      String(await user.download('Download')),
      /^Preamp: .*\n.*PK Fc 200\d Hz Gain -8 dB.*\n# cans\n$/s,
    );
    await user.drop(
      'house.txt',
      tableOf(measurementOf([peaking(2000, 3, 1)])),
      ':text("Load a target")',
    );
    await page.locator('option:checked', { hasText: 'house' }).waitFor({ state: 'attached' });
    const gain = page.getByLabel('Band 1 Gain, dB');
    assertClose(Number(await gain.inputValue()), -5, 0.15);

    await gain.fill('4');
    await gain.press('Enter');
    await user.sees('The preamp is −4.1 dB.');
    await gain.fill('400');
    await gain.press('Enter');
    await user.sees('from -60 to 60');
    await page.getByLabel('Format').selectOption('wav');
    assert.equal(decodeWav(await user.download('Download')).sampleRate, 48000);

    await user.choose('Curve');
    await user.sees('Methods and orders');
    await page.reload();
    await user.choose('Equalizer');
    assert.equal(await gain.inputValue(), '4');
  },
);

userTest('a preset that is dropped on the view is shown and heard', async (user) => {
  await user.view('filter');
  await user.drop('mine.txt', 'Preamp: -6 dB\nFilter: ON HSC Fc 1000 Hz Gain -20 dB Q 0.7');
  await user.named('mine');
  await user.choose('Noise');
  const tilt = async () => {
    const heard = await user.hear(() => {}, { frames: 48000 });
    const level = (low) =>
      Array.from({ length: 40 }, (_, i) => levelAt(heard.subarray(9600), low + 5 * i) / 40).reduce(
        (a, b) => a + b,
      );
    return level(8000) - level(100);
  };
  const equalized = await tilt();
  await user.page.getByLabel('Bypass the bands').check();
  assertClose((await tilt()) - equalized, 20, 5);
});

/** Runs in the page: a microphone that hears the speakers through a delay and a resonance. */
function mockRoom() {
  const [context] = contexts;
  const room = new BiquadFilterNode(context, { type: 'peaking', frequency: 120, gain: 9, Q: 3 });
  const heard = room.connect(new DelayNode(context, { delayTime: 0.05 }));
  const { connect } = AudioNode.prototype;
  ChannelMergerNode.prototype.connect = function (target) {
    connect.call(this, room);
    return connect.call(this, target);
  };
  context.createMediaStreamSource = () => heard;
}

userTest('Measure warns first, finds a resonance, and takes out a calibration', async (user) => {
  const { page } = user;
  await enter(user);
  await page.evaluate(mockRoom);
  await user.drop('mic.txt', '20 0\n1000 0\n4000 3\n20000 3', ':text("Microphone calibration")');
  await user.sees('mic.txt is taken out');
  await user.press('Measure');
  await user.sees('Take off your headphones');
  assert.equal(await page.evaluate(() => microphones.length), 0);
  await user.press('Play the sweep');
  await user.sees('The noise floor is');
  const { response, filters } = (await user.saved()).equalizer;
  assertClose(
    [30, 120, 900, 8000].map((f) => curveAt(response, f)),
    [0, 9, 0, -3],
    0.3,
  );
  const deepest = filters.reduce((a, b) => (b.gainDb < a.gainDb ? b : a));
  assertBelow(Math.abs(deepest.frequency - 120), 5);
  assert.equal(await page.evaluate(() => microphones[0].track.readyState), 'ended');
});

userTest(
  'a microphone that hears no sweep changes nothing, and the page says what to do',
  async (user) => {
    await enter(user);
    await user.press('Measure');
    await user.press('Play the sweep');
    await user.sees('check that the microphone hears the loudspeaker');
    await user.named('Synthetic headphones');
  },
);
