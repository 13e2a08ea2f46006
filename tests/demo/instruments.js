import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseModel } from 'ringdown';
import { hertzOf } from '../instrument/support.js';
import { midiFile, noteWav } from '../samples/support.js';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { peak } from '../support/signals.js';
import { assertAccessible, levelAt, publish, publishPage, SCRATCH, userTest } from './support.js';

const FLAC = readFileSync(new URL('../samples/tones/tone.flac', import.meta.url));

const assertSoundsAt = (sound, note) =>
  assertAbove(
    levelAt(sound, hertzOf(note)),
    levelAt(sound, hertzOf(note + 3)) + 20,
    `note ${note}`,
  );

/** A real drop, from the disk, since a page cannot make a folder's entries itself. */
async function dropFolder({ page }, name, contents) {
  for (const [path, content] of Object.entries(contents)) {
    mkdirSync(dirname(join(SCRATCH, name, path)), { recursive: true });
    writeFileSync(join(SCRATCH, name, path), content);
  }
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(SCRATCH, name)], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: 500, y: 90, data });
  }
  await session.detach();
}

userTest(
  'the demo opens on the piano, which plays keys, a piece and a dropped song',
  async (user) => {
    const { page } = user;
    await user.go('');
    await user.sees('Grand piano: 234 recordings');
    assert.match(
      (await page.locator('.figure').allInnerTexts()).join(),
      /3\d\d kB,.*\s\d\d(\.\d)? MB/s,
    );
    await page.getByLabel('Sustain').uncheck();
    assertSoundsAt(await user.hear(() => page.keyboard.down('h')), 69);
    await page.keyboard.up('h');
    await user.untilSilent();

    assertSoundsAt(await user.hear(() => user.press('Play'), { frames: 8000 }), 60);
    await user.press('Stop');
    await user.untilSilent();

    await page.getByLabel('Preset').selectOption('Vibraphone');
    await user.sees('Vibraphone: 37 recordings');
    const song = midiFile([
      [
        [0, 0x90, 72, 100],
        [60, 0x80, 72, 0],
      ],
    ]);
    assertSoundsAt(await user.hear(() => user.drop('tune.mid', song)), 72);
    await user.sees('tune: 1 note.');
    assertSoundsAt((await user.rendered()).channels[0].subarray(0, 9600), 72);
  },
);

userTest(
  'a dropped folder is fitted, heard against its recordings, corrected and saved',
  async (user) => {
    const { page } = user;
    await user.view('capture');
    await dropFolder(user, 'Toy', {
      'C4_pp.wav': noteWav(60, 0.05),
      'C4_ff.wav': noteWav(60),
      'deeper/E4_ff.wav': noteWav(67.3),
      'A4_ff.flac': FLAC,
    });
    await user.named('Toy');
    await user.sees(/E4_ff.wav: it sounds at G4/);
    assert.equal(await page.locator('.key-map button').count(), 4);
    await assertAccessible(page, 'a fitted folder');

    await page.locator('.key-map .doubtful').click();
    await user.untilSilent();
    const recording = await user.hear(() => user.press('Hear recording'));
    await user.untilSilent();
    const model = await user.hear(() => user.press('Hear model'));
    assertClose(levelAt(model, hertzOf(67.3)), levelAt(recording, hertzOf(67.3)), 0.5);

    await page.getByLabel('Key', { exact: true }).selectOption('G4');
    await page.getByRole('cell', { name: '+30' }).waitFor();
    await user.press('Put in tune');
    await page.getByRole('cell', { name: '0', exact: true }).waitFor();
    const file = await user.download('Save .ringdown');
    const { zones, name } = parseModel(file);
    assertClose(
      [name, zones.map(({ note }) => note), zones[2].cents],
      ['Toy', [60, 60, 67, 69], 0],
      0.5,
    );

    const snippet = await user.snippet();
    await page.reload();
    await user.sees('Toy: 4 recordings');
    publish('toy.ringdown', file);
    publishPage('toy.html', snippet);
    await user.go('toy.html');
    assertSoundsAt(await user.hear(() => page.getByRole('button', { name: 'G4' }).click()), 67);
  },
);

userTest(
  'an SFZ is fitted with samples picked beside it, and without them changes nothing',
  async (user) => {
    await user.view('instruments');
    const sfz = '<region> sample=Samples\\Low.wav key=50';
    await user.drop('Toy.sfz', sfz);
    await user.sees(/Toy.sfz:1: the sample .* is missing/);
    await user.sees('Grand piano: 234 recordings');
    await user.page.locator('input[multiple]:not([webkitdirectory])').setInputFiles(
      Object.entries({ 'Toy.sfz': sfz, 'low.wav': noteWav(50) }).map(([name, content]) => ({
        name,
        mimeType: '',
        buffer: Buffer.from(content),
      })),
    );
    await user.named('Toy');
    assert.equal(parseModel(await user.download('Save .ringdown')).zones[0].note, 50);
  },
);

userTest('an element plays the piano from its packed file', async (user) => {
  const element =
    '<ringdown-instrument src="ringdown/presets/piano.ringdown"></ringdown-instrument>';
  publishPage('piano.html', `<script type="module" src="ringdown/element.js"></script>${element}`);
  await user.go('piano.html');
  const sound = await user.hear(() => user.page.getByRole('button', { name: 'E4' }).click());
  assertSoundsAt(sound, 64);
  assertAbove(peak(sound), 0.03);
  assertBelow(peak(sound), 0.5);
});
