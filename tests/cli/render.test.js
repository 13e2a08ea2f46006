import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { decodeWav, encodeWav, loadRenderer, stringifyModel } from 'ringdown';
import { wavStream } from '../../web/cli/wav-stream.js';
import { perform } from '../../web/samples/perform.js';
import { levelDb, RATE, SINE, STRING } from '../instrument/support.js';
import { midiFile, tempo } from '../samples/support.js';
import { assertAbove, assertBelow, assertClose } from '../support/assert.js';
import { presetBytes } from '../support/presets.js';
import { errorDb, peak } from '../support/signals.js';
import { inFolderWith } from './support.js';

const LOUD = { ...SINE, modes: [{ ...SINE.modes[0], amplitude: 40, t60: 1, gains: [1, 0.5] }] };
const user = inFolderWith({
  'sine.json': stringifyModel({ ...SINE, name: 'Sine\x1b[2J' }),
  'loud.json': stringifyModel(LOUD),
  'string.json': stringifyModel(STRING),
  'filter.json': stringifyModel({ kind: 'tf', domain: 's', b: [1], a: [1, 1] }),
  'song.mid': midiFile([
    [
      [0, ...tempo(1)],
      [100, ...tempo(0.5)],
    ],
    [
      [0, 0x90, 60, 100],
      [10, 0x80, 60, 0],
      [190, 0x90, 72, 100],
      [20, 0x80, 72, 0],
    ],
    [
      [150, 0xb0, 64, 127],
      [250, 0xb0, 64, 0],
    ],
  ]),
  'days.mid': midiFile([[[2 ** 27, 0x90, 60, 100]]]),
});

test('a song is played with its tempo changes, its pedal and its tail', () => {
  const facts = user.json(`render sine.json song.mid -o song.wav --rate ${RATE}`);
  const [sound] = decodeWav(user.read('song.wav')).channels;
  assertClose([facts.notes, facts.gainDb, facts.seconds], [2, 0, sound.length / RATE], 0);
  assertBelow(levelDb(sound, 60, 0.6), levelDb(sound, 60, 0) - 60, 'the first note, released');
  assertClose(sound.findIndex((x, n) => n > RATE && x !== 0) / RATE, 1.5, 0.001, 'the second note');
  assertAbove(levelDb(sound, 72, 2.35), levelDb(sound, 72, 1.55) - 6, 'held by the pedal');
  assertBelow(peak(sound.subarray(-100)), 1e-4, 'the end');
});

test('a note that would clip is turned down whole, and that is said', () => {
  const { stderr } = user.succeeds('render loud.json --note 69 --velocity 1 -o loud.wav');
  assert.match(stderr, /would have clipped, so it is turned down by 1\d\.\d dB/);
  const [left, right] = decodeWav(user.read('loud.wav')).channels;
  assertClose(peak(left), 0.891, 0.001);
  assertBelow(
    errorDb(
      right,
      left.map((x) => x / 2),
    ),
    -80,
  );
});

test('a WAV file written in parts is the file written whole', () => {
  for (const encoding of ['pcm16', 'pcm24', 'float32']) {
    for (const count of [1, 2, 3]) {
      const channels = Array.from({ length: count }, (_, i) => Float32Array.of(0.1 * i, -1, 0.7));
      const blocks = [[0, 1], [1]].map((range) => channels.map((x) => x.subarray(...range)));
      const wav = wavStream({ channels: count, sampleRate: RATE, encoding });
      const whole = Buffer.from(encodeWav({ channels, sampleRate: RATE, encoding }));
      assert.deepEqual(Buffer.concat([...wav.partsOf(3, blocks)]), whole);
      assert.ok(
        wav.sizeOf(wav.mostFrames) < 2 ** 32 && wav.sizeOf(wav.mostFrames + 2) >= 2 ** 32 - 1,
      );
    }
  }
});

test('more messages than the queue holds are played on time, and a bad one names its time', async () => {
  const dsp = await loadRenderer();
  const play = (messages) =>
    perform(dsp.createInstrument({ sampleRate: RATE, model: SINE }), {
      channels: 1,
      messages,
      seconds: 0.3,
    });
  const note = [
    { time: 0.15, bytes: [0x90, 60, 100] },
    { time: 0.3, bytes: [0x80, 60, 0] },
  ];
  // Most of them fall on one frame.
  const crowd = Array.from({ length: 80_000 }, (_, i) => ({
    time: Math.max(0, i - 70_000) / 100_000,
    bytes: [0xb1, 3, 0],
  }));
  assertBelow(errorDb(play([...crowd, ...note]).channels[0], play(note).channels[0]), -100);
  assert.throws(() => play([{ time: 0.2, bytes: [0x90] }]), /at 0\.200 s: bytes/);
});

test('a render that cannot be made is one line, and leaves nothing', () => {
  user.fails('render sine.json song.mid -o song.mid', /is an input/);
  user.fails('render song.mid -o x', /song.mid: the model file is not JSON/);
  user.fails('render sine.json sine.json -o x', /sine.json: it is not a standard MIDI file/);
  user.fails('render sine.json song.mid --note 60 -o x', /--note is for a single note/);
  user.fails('render sine.json days.mid -o x', /days.mid would last 186 h.* is 8 h 16 min/);
  user.fails('render filter.json -o x', /filter.json: .*"instrument"/);
  user.fails('render string.json --note 0 -o x', /silent on this note/);
});

test('info describes each kind of model', () => {
  assert.match(user.succeeds('info sine.json').stdout, /Name +Sine\\u001b\[2J\n[\s\S]*Modes +1\n/);
  assertClose(user.json('info loud.json'), { kind: 'modal', channels: 2, t60s: [1, 1] }, 0);
  assertClose(user.json('info string.json'), { strings: 1, frequencies: [220, 220] }, 0);
  assertClose(user.json('info filter.json'), { kind: 'tf', domain: 's', poles: 1 }, 0);
  const piano = presetBytes('piano.ringdown');
  const facts = inFolderWith({ piano }).json('info piano');
  assertClose(facts, { bytes: piano.length, recordings: 234, layers: 4, takes: 1, channels: 2 }, 0);
});

test('help, the version, and wrong words', () => {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url)));
  assert.equal(user.succeeds('--version').stdout, `${version}\n`);
  assert.match(user.succeeds('--help').stdout, /fit .*\n +render .*\n +info .*\n +eq /);
  assert.match(user.succeeds('render --help').stdout, /ringdown render MODEL \[SONG.mid\] -o FILE/);
  user.fails('', /a command is needed/);
  user.fails('constructor', /no command "constructor"/);
  user.fails('render sine.json', /usage: /);
  user.fails('render sine.json -o', /-o needs a value/);
  user.fails('render sine.json -o x --loud', /render has no option --loud/);
  user.fails('render sine.json -o x --note H2', /--note must be a number from 0 to 127, or a name/);
});
