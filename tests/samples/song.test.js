import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { writeMidi } from 'midi-file';
import { isSong, readSong } from '../../web/samples/song.js';
import { assertClose } from '../support/assert.js';
import { chunk, midiFile, tempo } from './support.js';

const timesOf = (file) => readSong(file).messages.map(({ time }) => time);
const NOTES = [
  [100, 0x90, 60, 100],
  [100, 62, 100],
  [200, 0x80, 60, 0],
];

test('tempo changes in one track move the notes of all', () => {
  const conductor = [
    [0, ...tempo(1)],
    [150, ...tempo(0.25)],
  ];
  const pedal = [
    [300, 0xb1, 64, 127],
    [0, 0xe1, 1, 0x60],
  ];
  const { messages, seconds, notes } = readSong(midiFile([conductor, NOTES, pedal]));
  assertClose(
    messages,
    [
      { time: 1, bytes: [0x90, 60, 100] },
      { time: 1.625, bytes: [0x90, 62, 100] },
      { time: 1.875, bytes: [0xb1, 64, 127] },
      { time: 1.875, bytes: [0xe1, 1, 0x60] },
      { time: 2.125, bytes: [0x80, 60, 0] },
    ],
    1e-12,
  );
  assertClose([seconds, notes], [2.125, 2], 1e-12);
});

test('the default tempo, time in frames, and tracks that follow each other', () => {
  assertClose(timesOf(midiFile([NOTES], { format: 0 })), [0.5, 1, 2], 1e-12);
  assertClose(timesOf(midiFile([NOTES], { division: 0xe728 })), [0.1, 0.2, 0.4], 1e-12);
  assertClose(timesOf(midiFile([NOTES, NOTES], { format: 2 })), [0.5, 1, 2, 2.5, 3, 4], 1e-12);
});

const bytesIn = (events) => readSong(midiFile([events])).messages.map(({ bytes }) => bytes);

test('programs and release velocities are passed on', () => {
  const events = [
    [0, 0xc2, 5],
    [0, 0x92, 60, 100],
    [0, 60, 0],
    [0, 0x82, 62, 33],
  ];
  assert.deepEqual(bytesIn(events), [
    [0xc2, 5],
    [0x92, 60, 100],
    [0x82, 60, 64],
    [0x82, 62, 33],
  ]);
});

test('a system exclusive message comes whole, however it was stored', () => {
  const reset = [0xf0, 0x7e, 0x7f, 9, 1, 0xf7];
  const stored = {
    whole: [[0, 0xf0, 5, ...reset.slice(1)]],
    'in packets': [
      [0, 0xf0, 2, 0x7e, 0x7f],
      [0, 0xf7, 1, 9],
      [0, 0xf7, 2, 1, 0xf7],
    ],
    escaped: [[0, 0xf7, 6, ...reset]],
    'with no end': [[0, 0xf0, 4, ...reset.slice(1, -1)]],
    'after an escaped clock': [
      [0, 0xf7, 1, 0xf8],
      [0, 0xf0, 5, ...reset.slice(1)],
    ],
  };
  for (const [how, events] of Object.entries(stored)) {
    assert.deepEqual(bytesIn([...events, NOTES[0]]), [reset, [0x90, 60, 100]], how);
  }
  const split = [[100, 0xf0, 1, 0x7e], [100, 0xf7, 1, 0xf7], NOTES[0]];
  assert.deepEqual(timesOf(midiFile([split])), [1, 1.5]);
});

test('what another program writes is read back', () => {
  const [value, channel] = [fc.nat(127), fc.nat(8)];
  const event = fc.oneof(
    fc.tuple(channel, value, value).map(([channel, noteNumber, velocity]) => ({
      written: { type: 'noteOff', channel, noteNumber, velocity },
      bytes: [0x80 + channel, noteNumber, velocity],
    })),
    fc.tuple(channel, value).map(([channel, amount]) => ({
      written: { type: 'channelAftertouch', channel, amount },
      bytes: [0xd0 + channel, amount],
    })),
    fc.tuple(channel, value, value).map(([channel, low, high]) => ({
      written: { type: 'pitchBend', channel, value: 128 * high + low - 8192 },
      bytes: [0xe0 + channel, low, high],
    })),
    fc.array(value, { maxLength: 200, size: 'max' }).map((data) => ({
      written: { type: 'sysEx', data: [...data, 0xf7] },
      bytes: [0xf0, ...data, 0xf7],
    })),
    fc.string().map((text) => ({ written: { type: 'lyrics', text } })),
  );
  const first = { deltaTime: 0, type: 'noteOn', channel: 0, noteNumber: 60, velocity: 1 };
  const events = fc.array(fc.tuple(fc.nat(2 ** 27), event));
  const isReadBack = (timed, running) => {
    const written = timed.map(([deltaTime, { written }]) => ({ deltaTime, ...written }));
    const tracks = [[first, ...written, { deltaTime: 0, type: 'endOfTrack' }]];
    const file = writeMidi({ header: { format: 0, ticksPerBeat: 64 }, tracks }, { running });
    const { messages, notices } = readSong(Uint8Array.from(file));
    let time = 0;
    const expected = timed.flatMap(([ticks, { bytes }]) => {
      time += ticks / 128;
      return bytes ? [{ time, bytes }] : [];
    });
    assert.deepEqual([messages.slice(1), notices], [expected, []]);
  };
  fc.assert(fc.property(events, fc.boolean(), isReadBack), { seed: 1 });
});

const END = [0, 0xff, 0x2f, 0];
const BODY = [100, 0x90, 60, 100, 100, 0x80, 60, 0];
const TRACK = chunk('MTrk', [...BODY, ...END]);
const header = (tracks, ...more) => chunk('MThd', [0, 1, 0, tracks, 0, 100, ...more]);
const startingWith = (...bytes) => [header(1), chunk('MTrk', [...bytes, ...BODY, ...END])];
const riff = (name, bytes) => [...Buffer.from(name), bytes.length, 0, 0, 0, ...bytes];
const RMID = [
  ...Buffer.from('RMID'),
  ...[...riff('DISP', [1, 2, 3]), 0],
  ...riff('data', [...header(1), ...TRACK]),
  ...riff('LIST', [...Buffer.from('INFO')]),
];
const EMPTY = chunk('MTrk', END);

/** Each holds the one note of BODY. A file that is valid has no notice. */
const ODD_FILES = {
  'chunks of unknown kinds': [[header(1), chunk('XFIH', TRACK), TRACK, chunk('XFKM', [])]],
  'a longer header': [[header(1, 0, 0), TRACK]],
  'a RIFF wrapper': [[riff('RIFF', RMID)]],
  'an empty sequence number': [startingWith(0, 0xff, 0, 0)],
  'a longer tempo': [startingWith(0, 0xff, 0x51, 4, 7, 0xa1, 0x20, 9)],
  'a short time signature': [startingWith(0, 0xff, 0x58, 2, 4, 2), /track 1 .* too short/],
  'a short tempo': [startingWith(0, 0xff, 0x51, 1, 9), /too short/],
  'a tempo of zero': [startingWith(0, ...tempo(0)), /beat of no length/],
  'a song position': [startingWith(0, 0xf2, 1, 2, 0, 0xfe), /system message/],
  'a key above 127': [startingWith(0, 0x90, 200, 1), /above 127/],
  'padding in a track': [[header(1), chunk('MTrk', [...BODY, ...END, 0, 0])], /after its end/],
  'padding between tracks': [[header(2), EMPTY, 0, TRACK], /wrong length/],
  'padding at the end': [[header(1), TRACK, Array(50).fill(0x1a)], /wrong length/],
  'no end mark': [[header(1), chunk('MTrk', BODY)], /no end mark/],
  'too high a count': [[header(2), TRACK], /gives 2 .* has 1/],
  'too low a count': [[header(1), EMPTY, TRACK], /gives 1 .* has 2/],
  'a length that is too short': [[header(1), TRACK.with(7, 3)], /wrong length/],
  'a length that is too long': [[header(2), EMPTY.with(7, 9), TRACK], /wrong length/],
  'a MacBinary header': [[Array(128).fill(0), header(1), TRACK], /before its header/],
  'a second song': [[header(1), TRACK, header(1), TRACK], /second song/],
  'a track of noise': [[header(2), chunk('MTrk', [1, 2, 3]), TRACK], /track 1 stops early/],
};

for (const [oddity, [parts, notice]] of Object.entries(ODD_FILES)) {
  test(`a file with ${oddity} is played`, () => {
    const file = Buffer.from(parts.flat());
    const { messages, notices } = readSong(file);
    assert.deepEqual(messages, [
      { time: 0.5, bytes: [0x90, 60, 100] },
      { time: 1, bytes: [0x80, 60, 0] },
    ]);
    assert.match(notices.join(), notice ?? /^$/);
    assert.ok(isSong(file));
    assert.deepEqual([...file], parts.flat());
  });
}

test('a velocity above 127 is the highest', () => {
  assert.deepEqual(bytesIn([[0, 0x90, 60, 130]]), [[0x90, 60, 127]]);
});

test('drums are left out and counted, or played with a notice if there is nothing else', () => {
  const drums = [[0, 0x99, 36, 100]];
  assert.match(readSong(midiFile([NOTES, drums])).notices.join(), /1 note on the drums/);
  const { notes, notices } = readSong(midiFile([drums]));
  assert.equal(notes, 1);
  assert.match(notices.join(), /only drums/);
});

test('a file that is cut anywhere says so, and gives what came before the cut', () => {
  const file = midiFile([[[0, ...tempo(1)]], NOTES]);
  const { messages } = readSong(file);
  const firstNoteEnd = file.indexOf(0x90) + 3;
  for (let length = 7; length < file.length; length++) {
    const cut = file.subarray(0, length);
    if (length < firstNoteEnd) assert.throws(() => readSong(cut), /damaged/, `at ${length}`);
    else {
      const song = readSong(cut);
      assert.match(song.notices[0], /cut off/);
      assert.deepEqual(song.messages, messages.slice(0, song.messages.length));
    }
  }
});

test('a file that has no notes, no time base or is no song is an error', () => {
  assert.throws(() => readSong(midiFile([[[0, ...tempo(1)]]])), /no notes/);
  assert.throws(() => readSong(midiFile([NOTES], { division: 0 })), /no time base/);
  assert.throws(() => readSong(Buffer.from('RIFF')), /not a standard MIDI file/);
});
