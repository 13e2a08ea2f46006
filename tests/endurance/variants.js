// The processors of ../contract/cases.js, set up to take the paths that those leave out. In `calls`,
// a function makes the arguments anew each time, from choices that `pick` makes.
import { cases } from '../contract/cases.js';
import { readPreset } from '../support/presets.js';
import { noise } from '../support/signals.js';

const sampleRate = 48000;
const caseOf = (name) => cases.find((subject) => subject.name === name);
const times = (length, make) => Array.from({ length }, (_, i) => make(i));

/** `changes` replace options, and `calls` replace methods or, where undefined, drop them. */
function variant(name, title, changes, calls = {}) {
  const subject = caseOf(name);
  const kept = Object.entries({ ...subject.calls, ...calls }).filter(([, args]) => args);
  return {
    ...subject,
    title: `${name} (${title})`,
    options: { ...subject.options, ...changes },
    calls: Object.fromEntries(kept),
  };
}

// Each voice keeps the model that it began on, so with swaps of large ones, memory is at its
// highest only by chance.
const NO_SWAPS = { setModel: undefined, setGains: undefined };

const CONTROLLERS = [1, 6, 7, 10, 11, 38, 64, 66, 67, 74, 96, 97, 99, 100, 101, 120, 121, 123];
const VALUES = [0, 0, 1, 6, 64, 127];
const midi = (pick) => [
  pick([
    [pick([0x90, 0x91]), pick([0, 60, 64, 127]), pick(VALUES)],
    [0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 64, pick(VALUES), pick(VALUES), 0, 0xf7],
    [0xa0, 64, pick(VALUES)],
    ...CONTROLLERS.map((number) => [0xb0, number, pick(VALUES)]),
    [0xd0, pick(VALUES)],
    [0xe0, 0, pick(VALUES)],
  ]),
];
const plucked = [{ ...caseOf('Instrument').calls.noteOn[0], articulation: 'strike' }];

const shortModes = times(64, (i) => ({
  frequency: 200 + 97 * i,
  t60: i < 8 ? 2 : 0.004,
  amplitude: 0.01,
  phase: i,
}));

const table = { kind: 'table', sampleRate, samples: noise(12_000).map((x) => x / 100) };
const tableNote = { frequency: 250, t60: 1, inharmonicity: 1e-4, excitation: table };

const digital = { domain: 'z', sampleRate };
const SYSTEMS = [
  { kind: 'tf', ...digital, b: noise(3000).map((x) => x / 100), a: [1] },
  {
    kind: 'parallel',
    ...digital,
    sections: times(9, (i) => [0.1, 0, 0, 1, i / 9, 0.5]),
    direct: [1],
  },
  {
    kind: 'ss',
    ...digital,
    A: times(3, (i) => times(3, (j) => [0.5, 1][j - i] ?? 0)),
    B: [[0], [0], [0.1]],
    C: [[1, 0, 0]],
    D: [[0]],
  },
];

export const onPresets = [
  variant('Instrument', 'zones', { model: readPreset('xylophone.ringdown') }, NO_SWAPS),
  variant(
    'Instrument',
    'string',
    { model: readPreset('harp.json') },
    { ...NO_SWAPS, noteOn: plucked },
  ),
];

export const onRarePaths = [
  {
    ...variant('Instrument', 'a piano by MIDI', {
      model: readPreset('piano.ringdown'),
      channels: 2,
    }),
    channels: 2,
    // On the second channel, which no random controller can mute.
    note: (piano, when) => piano.noteOn({ when, note: 55, channel: 2, duration: 0.3 }),
    calls: { midi, sustain: (pick) => [{ down: pick([true, true, false]) }] },
  },
  {
    ...variant('Instrument', 'bowed by MIDI', { articulation: 'bow' }),
    calls: { midi },
  },
  variant(
    'Modal',
    'short modes, few voices',
    { model: { kind: 'modal', sampleRate, modes: shortModes }, voices: 2, normalizeInput: true },
    NO_SWAPS,
  ),
  variant('String', 'a long table', { model: { kind: 'string', notes: [tableNote] } }, NO_SWAPS),
  variant(
    'Phaser',
    'oversampled, 12 sections',
    { frequencies: times(12, (i) => 200 * (i + 1)), bandwidths: undefined, oversample: 2 },
    { update: undefined },
  ),
  variant('Filter', 'every form', {}, { setSystem: (pick) => [pick(SYSTEMS)] }),
];
