import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { decodeAudio, readSample } from '../../web/samples/audio.js';
import { assertAbove, assertClose } from '../support/assert.js';
import { hann, magnitudeDb, peak, spectrumAt } from '../support/signals.js';
import { chunk, filesIn, noteWav, RATE } from './support.js';

const stored = (name) => readFileSync(new URL(`tones/${name}`, import.meta.url));
const tone = (ending) => stored(`tone.${ending}`);
const RATES = { flac: 11025, aiff: 8000, ogg: 22050, oga: 11025, mp3: 32000, opus: 48000 };

for (const [ending, rate] of Object.entries(RATES)) {
  test(`${ending} is read at its own rate, and a damaged file does not hang`, async () => {
    const { channels, sampleRate } = await decodeAudio(tone(ending));
    const levelAt = (frequency) => magnitudeDb(spectrumAt(hann(channels[0]), frequency, rate));
    assert.equal(sampleRate, rate);
    assertAbove(levelAt(440), Math.max(levelAt(415), levelAt(466)) + 15);
    assertClose(peak(channels[0]), 0.5, 0.1);
    await assert.rejects(decodeAudio(tone(ending).subarray(0, 30)));
  });
}

test('what is not audio is refused by name of the formats', async () => {
  await assert.rejects(
    decodeAudio(Buffer.from('a line of text')),
    /not WAV, FLAC, AIFF, Ogg or MP3/,
  );
});

test('a sample is cut, scaled and retuned as its library says, and twin channels become one', async () => {
  const files = filesIn({ 'a.wav': noteWav(60), 'b.flac': tone('flac') });
  const [whole] = (await readSample(files, { path: 'a.wav' })).channels;
  const part = await readSample(files, {
    path: 'a.wav',
    gain: 2,
    cents: 1200,
    offset: 10,
    end: 19,
  });
  assert.deepEqual(part, {
    channels: [whole.slice(10, 20).map((x) => 2 * x)],
    sampleRate: 2 * RATE,
  });
  await assert.rejects(readSample(files, { path: 'a.wav', offset: 1e6 }), /past its end/);
  assert.equal((await readSample(files, { path: 'b.flac' })).channels.length, 1);
});

/** Text gives its Latin-1 bytes. */
const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));

/** Two frames of mono at 22254.5 Hz, with the samples first, after an offset of one byte. */
function aiffFile(type, bits, hex) {
  const common = bytesOf([0, 1, 0, 0, 0, 2, 0, bits, 0x40, 13, 0xad, 0xdd], Array(6).fill(0), type);
  const sound = bytesOf([0, 0, 0, 1, 0, 0, 0, 0, 99], Buffer.from(hex, 'hex'));
  const form = bytesOf(type ? 'AIFC' : 'AIFF', chunk('SSND', sound), [0], chunk('COMM', common));
  return Buffer.from(chunk('FORM', form));
}

test('every AIFF encoding gives its values, or is refused by name', async () => {
  const encodings = [
    ['', 8, '40e0'],
    ['', 12, '4000e000'],
    ['', 20, '400000e00000'],
    ['NONE', 32, '40000000e0000000'],
    ['twos', 16, '4000e000'],
    ['sowt', 8, '40e0'],
    ['sowt', 24, '0000400000e0'],
    ['raw ', 8, 'c060'],
    ['in24', 16, '400000e00000'],
    ['in32', 16, '40000000e0000000'],
    ['42ni', 24, '0000400000e0'],
    ['23ni', 32, '00000040000000e0'],
    ['FL32', 32, '3f000000be800000'],
    ['fl64', 64, '3fe0000000000000bfd0000000000000'],
    ['ALAW', 16, 'aa55', [32256 / 32768, -8 / 32768]],
    ['ulaw', 16, '807e', [32124 / 32768, -8 / 32768]],
  ];
  for (const [type, bits, hex, values = [0.5, -0.25]] of encodings) {
    const expected = { channels: [Float32Array.from(values)], sampleRate: 22254.5 };
    assert.deepEqual(await decodeAudio(aiffFile(type, bits, hex)), expected, `${type} ${bits}`);
  }
  for (const type of ['ima4', 'GSM ', 'MAC3']) {
    await assert.rejects(
      decodeAudio(aiffFile(type, 16, '0000')),
      RegExp(`"${type.trim()}" is not`),
    );
  }
});

test('FLAC has the scale of other integers', async () => {
  const [samples] = (await decodeAudio(stored('piped.flac'))).channels;
  assert.ok(samples.some((x) => x !== 0) && samples.every((x) => Number.isInteger(128 * x)));
});

const apeEnd = (flags) =>
  bytesOf('APETAGEX', [208, 7, 0, 0, 36], Array(10).fill(0), [flags], Array(8).fill(0));
const APE = bytesOf(apeEnd(0xa0), 'item', apeEnd(0x80));
const ID3V1 = 'TAGTitle'.padEnd(128);
const ID3V2 = bytesOf('ID3', [3, 0, 0, 0, 0, 1, 2], Array(130).fill(0xff));
const id3v24End = (name) => bytesOf(name, [4, 0, 0x10, 0, 0, 0, 5]);
const ID3V24 = bytesOf(id3v24End('ID3'), 'frame', id3v24End('3DI'));
const PADDING = Array(300).fill(0);
const WRAPPINGS = [
  [[], ID3V1],
  [ID3V2, APE],
  [bytesOf(ID3V2, PADDING, ID3V24), PADDING],
  [PADDING, bytesOf(APE, 'LYRICSBEGIN000011LYRICS200', 'TAG+'.padEnd(227), ID3V1)],
  [APE, ID3V24],
];
const fileOf = (name) => (name === 'note.wav' ? noteWav(60) : stored(name));
const WITH_CHECKSUMS = ['tone.flac', 'piped.flac', 'paged.opus'];

for (const name of [...WITH_CHECKSUMS, 'tone.mp3', 'counted.mp3', 'tone.aiff', 'note.wav']) {
  test(`${name} is whole among tags and padding, and warns when it is cut`, async () => {
    const file = fileOf(name);
    const whole = await decodeAudio(file);
    assert.equal(whole.warnings, undefined);
    for (const [before, after] of WRAPPINGS) {
      assert.deepEqual(await decodeAudio(bytesOf(before, file, after)), whole);
    }
    const cut = await readSample(filesIn({ cut: file.subarray(0, -20) }), { path: 'cut' });
    assert.match(cut.warnings.join(), /^it is cut off or damaged, and only the first 0\.\d+ s/);
    assert.deepEqual(cut.channels[0], whole.channels[0].subarray(0, cut.channels[0].length));
  });
}

test('damage ends the sound, with a warning', async () => {
  for (const name of [...WITH_CHECKSUMS, 'tone.mp3']) {
    const [whole] = (await decodeAudio(stored(name))).channels;
    const file = stored(name);
    // MP3 has no checksum, so only the loss of a frame's header shows.
    const start = file.length - (name === 'tone.mp3' ? 1500 : 50);
    file.fill(0x55, start, start + (name === 'tone.mp3' ? 300 : 1));
    const { channels, warnings } = await decodeAudio(file);
    assert.match(warnings.join(), name === 'tone.flac' ? /0\.372 s of its 0\.5 s/ : /damaged/);
    assert.deepEqual(channels[0], whole.subarray(0, channels[0].length), name);
  }
});

test('a lost page, a second stream, lost frames and a lost start are all told', async () => {
  const warningsOf = async (...parts) => (await decodeAudio(bytesOf(...parts))).warnings.join();
  const pages = stored('paged.opus')
    .toString('latin1')
    .split(/(?=OggS)/);
  assert.match(await warningsOf(...pages.toSpliced(4, 1)), /cut off or damaged/);
  assert.match(await warningsOf(tone('ogg'), tone('opus')), /only the first is read/);
  // At 48 kbit/s and 16 kHz, a frame has 216 bytes.
  assert.match(await warningsOf(stored('counted.mp3').subarray(0, -216)), /cut off/);
  assert.match(await warningsOf(tone('mp3').subarray(10)), /start may be lost/);
  await assert.rejects(decodeAudio(bytesOf([0xff, 0xfb, 0, 0], PADDING)), /free bit rate/);
});
