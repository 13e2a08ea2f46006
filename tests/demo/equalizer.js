import assert from 'node:assert/strict';
import { decodeWav, loadDesigner, stringifyModel } from 'ringdown';
import {
  levelAt as curveAt,
  levelsDb,
  logSteps,
  measurementOf,
  peaking,
  sectionsDb,
} from '../equalizer/support.js';
import { assertBelow, assertClose } from '../support/assert.js';
import { assertAccessible, levelAt, publish, publishPage, userTest } from './support.js';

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

async function type(user, label, value) {
  await user.page.getByLabel(label).fill(String(value));
  await user.page.getByLabel(label).press('Enter');
}

userTest("a preset's preamp never rises unless the user sets it", async (user) => {
  const preamp = async () => Number(await user.page.getByLabel('Preamp, dB').inputValue());
  await enter(user);
  await user.drop('quiet.txt', 'Preamp: -20 dB\nFilter Bass: ON PK Fc 100 Hz Gain -3 dB Q 1');
  await user.named('quiet');
  await type(user, 'Band 1 Gain, dB', -4);
  assert.equal(await preamp(), -20);
  await user.press('Fit again');
  assert.equal(await preamp(), -20);
  await type(user, 'Preamp, dB', 20);
  await user.sees('The preamp must be from');
  await type(user, 'Preamp, dB', -12);
  assert.equal((await user.saved()).equalizer.preampDb, -12);
  await type(user, 'Band 1 Gain, dB', 30);
  const lowered = await preamp();
  assertBelow(lowered, -20);
  await type(user, 'Band 1 Gain, dB', 0);
  assert.equal(await preamp(), lowered);
});

userTest(
  'a GraphicEQ file is a preset unless the user says otherwise, in any channel',
  async (user) => {
    const { page } = user;
    const bump = async () => {
      const [low, middle] = levelsDb((await user.saved()).equalizer.filters, [100, 1000]);
      return middle - low;
    };
    await user.view('filter');
    await user.drop('bump.txt', 'GraphicEQ: 20 0; 400 0; 1000 6; 2500 0; 20000 0');
    await user.sees('bump.txt was taken for a preset');
    assertClose(await bump(), 6, 0.3);
    await page.getByLabel('Read as').selectOption('measurement');
    await user.sees('bump.txt was taken for a measurement');
    assertClose(await bump(), -6, 0.6);

    await user.drop(
      'sides.txt',
      'Channel: L\nFilter: OFF\nChannel: 2\nFilter: ON PK Fc 1000 Hz Gain 3 dB Q 2',
    );
    await user.named('sides');
    assert.equal(await bump(), 0);
    await assertAccessible(page, 'a preset with no bands');
    await page.getByLabel('Channel').selectOption('R');
    await user.sees('Loud music will clip above −3.1 dB');
    assertClose(await bump(), 3, 0.05);
  },
);

userTest('the bands are fitted for the rate of the export', async (user) => {
  await enter(user);
  await user.drop('bright.txt', tableOf(measurementOf([peaking(9000, 9, 1.5)])));
  await user.named('bright');
  await user.page.getByLabel('Range').selectOption('all');
  const before = await user.saved();
  await user.page.getByLabel('Sample rate').selectOption('192000');
  const after = await user.saved();
  const shapeOf = ({ equalizer, sampleRate }) => {
    const levels = levelsDb(equalizer.filters, [1000, 6000, 9000, 14000], sampleRate);
    return levels.map((level) => level - levels[0]);
  };
  assert.equal(after.sampleRate, 192000);
  assertClose(shapeOf(after), shapeOf(before), 0.3);
});

userTest('an embedded equalizer keeps its curve at the rate of the page', async (user) => {
  const filters = logSteps(40, 14000, 10).map((f, i) => peaking(f, i % 2 ? 7 : -7, 3));
  const { system } = (await loadDesigner()).buildEqualizer({ filters }, { sampleRate: 44100 });
  publish('cd.json', stringifyModel(system));
  publishPage(
    'cd.html',
    `<script type="module" src="ringdown/element.js"></script>
    <ringdown-filter-fit src="cd.json"></ringdown-filter-fit>`,
  );
  await user.go('cd.html');
  const element = user.page.locator('ringdown-filter-fit');
  await element.locator('.primary').waitFor();
  const played = await element.evaluate(({ model }) => JSON.parse(JSON.stringify(model)));
  const curveOf = ({ sections, sampleRate }) =>
    logSteps(20, 16000, 300).map((f) => sectionsDb(sections, f, sampleRate));
  assert.equal(played.sampleRate, 48000);
  assertClose(curveOf(played), curveOf(system), 0.05);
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
