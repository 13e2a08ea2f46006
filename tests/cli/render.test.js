import assert from 'node:assert/strict';
import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeWav, stringifyModel } from 'ringdown';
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

test('output goes through a link, which stays one', () => {
  user.succeeds('render string.json --duration 0.1 -o target.wav');
  symlinkSync('target.wav', join(user.cwd, 'link.wav'));
  user.succeeds('render string.json --duration 0.1 --rate 8000 -o link.wav');
  assert.ok(lstatSync(join(user.cwd, 'link.wav')).isSymbolicLink());
  assert.equal(decodeWav(user.read('target.wav')).sampleRate, 8000);
});

test('a render that cannot be made is one line, and leaves nothing', () => {
  user.fails('render sine.json song.mid -o song.mid', /is an input/);
  user.fails('render song.mid -o x', /song.mid: the model file is not JSON/);
  user.fails('render sine.json sine.json -o x', /sine.json: it is not a standard MIDI file/);
  user.fails('render sine.json song.mid --note 60 -o x', /--note is for a single note/);
  user.fails('render sine.json days.mid -o x', /the longest at this rate/);
  user.fails('render filter.json -o x', /filter.json: .*"instrument"/);
  user.fails('render string.json --note 0 -o x', /silent on this note/);
});

test('info describes each kind of model', () => {
  assert.match(user.succeeds('info sine.json').stdout, /Name +Sine \[2J\n[\s\S]*Modes +1\n/);
  assertClose(user.json('info loud.json'), { kind: 'modal', channels: 2, t60s: [1, 1] }, 0);
  assertClose(user.json('info string.json'), { strings: 1, frequencies: [220, 220] }, 0);
  assertClose(user.json('info filter.json'), { kind: 'tf', domain: 's', poles: 1 }, 0);
  const piano = presetBytes('piano.ringdown');
  const facts = inFolderWith({ piano }).json('info piano');
  assertClose(facts, { bytes: piano.length, recordings: 226, layers: 4, takes: 1, channels: 2 }, 0);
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
