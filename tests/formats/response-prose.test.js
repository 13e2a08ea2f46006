import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseResponse } from 'ringdown';
import { assertClose } from '../support/assert.js';
import { EXPECTED, LAYOUTS, layOut } from './response-layouts.js';

const TERMS = `phase Phase kHz MHz Hz dB magnitude frequency Frequency level gain linear ohm ohms
  impedance degrees rad real imaginary THD left right response (kHz) (Hz) (dB) 1 20 8.5`.split(
  /\s+/,
);
const OTHER_WORDS = `the is in of at with and not first: second: Note: reference measured corrected
  microphone smoothing inverted calibration speaker yesterday`.split(/\s+/);

/** Terms alone, one for each column, are a header. Prose has some other word too. */
const prose = fc
  .tuple(
    fc.array(fc.constantFrom(...TERMS, ...OTHER_WORDS), { minLength: 1, maxLength: 4 }),
    fc.constantFrom(...OTHER_WORDS),
  )
  .chain(([words, other]) =>
    fc.shuffledSubarray([...words, other], { minLength: words.length + 1 }),
  )
  .chain((words) =>
    fc.tuple(
      ...words.map((word) => fc.constantFrom(...[' ', ' ', ', ', '; '].map((gap) => word + gap))),
    ),
  )
  .map((words) => words.join('').replace(/\W? $/, (end) => end.replace(/[,; ]/g, '')));
const comment = fc
  .tuple(fc.constantFrom('# ', '#', '* ', '% ', '; ', '// ', '! '), prose)
  .map((parts) => parts.join(''));

const TABLES = [' ', '\t', ',', ', ', ';'].flatMap((separator) =>
  [
    ['', 'f db'],
    ['', 'f db deg'],
    ['Freq(kHz) Z(ohms) Phase(rad)', 'khz size rad'],
  ].map((lines) => [layOut(...lines.map((line) => line.replaceAll(' ', separator)))]),
);

function assertUnchanged(tables, numRuns) {
  const insertions = fc.array(fc.tuple(comment, fc.nat(6)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...tables), insertions, ([text, settings], comments) => {
      const { hasPhase, ...options } = settings ?? {};
      const lines = text.split('\n');
      for (const [line, at] of comments) lines.splice(Math.max(at - 2, 0), 0, line);
      assert.deepEqual(parseResponse(lines.join('\n'), options), parseResponse(text, options));
    }),
    { seed: 14, numRuns },
  );
}

test('prose in comments never changes the numbers of a plain table', () => {
  assertUnchanged(TABLES, 2000);
});

test('prose in comments never changes the numbers of any other layout', () => {
  assertUnchanged(Object.values(LAYOUTS), 1000);
});

test('titles and comments that resemble a header or a row are passed over', () => {
  const lines = [
    'kHz reference',
    'dB Hz',
    'magnitude, frequency',
    'phase kHz',
    'kHz magnitude',
    'Frequency response data',
    'Frequency response left',
    'Frequency Response HD600',
    'Frequency range 20-20000',
    'Frequency in kHz',
    'Frequency, magnitude and phase',
    'Left speaker, linear scale',
    'Measured today, linear phase',
    'levels in dB; frequency in Hz',
    'Frequency unit\tkHz',
    'Impedance of the 8 ohm woofer',
    '1 kHz 94 dB',
    '1 kHz, 0 dB reference',
    '8 ohm 2 way',
    'GraphicEQ: 10 bands',
  ];
  for (const [table] of TABLES) {
    for (const line of lines.flatMap((text) => [text, `# ${text}`])) {
      const file = `${line}\n${table}`;
      assert.doesNotThrow(() => parseResponse(file), file);
      assert.deepEqual(parseResponse(file), parseResponse(table), file);
    }
  }
});

test('a header is heeded in a comment too', () => {
  for (const [header, row] of [
    ['# kHz dB', 'khz db'],
    ['# kHz woofer2', 'khz db'],
    ['# kHz nearfield', 'khz db'],
    ['## freq_khz gain_db', 'khz db'],
    ['; Frequency (kHz)  Level', 'khz db'],
    ['% Frequency in kHz, level in dB', 'khz,db'],
    ['# Columns: gain(dB), freq(Hz)', 'db f'],
    ['# Sweep frequency [kHz], Gain [dB]', 'khz, db'],
    ['# index frequency magnitude', 'n f db'],
    ['#\tFrequency (kHz)\tLevel of the woofer', 'khz\tdb'],
    ['# frequency left right', 'f db 1'],
    ['# Frequency Nearfield Farfield', 'f db 1'],
    ['# freq nearfield farfield', 'f db 1'],
  ]) {
    assertClose(
      parseResponse(layOut(header, row)),
      { ...EXPECTED, phase: undefined },
      1e-9,
      header,
    );
  }
});

test('a header that names only the levels gives their units', () => {
  const ohms = 20 * Math.log10(25);
  for (const [header, magnitudeDb, phase = Math.PI / 180] of [
    ['* Impedance (ohms), Phase (degrees)', ohms],
    ['* Impedance (ohms), Phase (degrees)\n* measured twice', ohms],
    ['Z(Ohm) Phase(rad)', ohms, 1],
    ['# Impedance in ohms; phase in degrees', ohms],
    ['Impedance\tPhase', ohms],
    ['; Ohms Degrees', ohms],
    ['* Woofer impedance [kOhm]', ohms + 60],
    ['# Magnitude (linear), Phase (rad)', ohms, 1],
    ['# SPL (dB), Phase (radians)', 25, 1],
    ['# Real, Imaginary', 10 * Math.log10(626), Math.atan(1 / 25)],
    ['# linear phase', 25],
    ['# Nominal impedance (ohms): 8', 25],
    ['# Woofer 8 ohm', 25],
  ]) {
    for (const gap of [' ', '\t', ', ', ';']) {
      const rows = '20.0 25.0 1.0\n200.0 25.0 1.0\n2000.0 25.0 1.0'.replaceAll(' ', gap);
      const read = parseResponse(`${header}\n${rows}`);
      assertClose([read.magnitudeDb[0], read.phase[0]], [magnitudeDb, phase], 1e-9, header + gap);
    }
  }
  for (const header of [
    '* Impedance (ohms)',
    'Impedance (ohms)',
    '* Impedance (ohms), Phase (degrees)',
  ])
    assertClose(parseResponse(`${header}\n20 25\n200 25`).magnitudeDb[0], ohms, 1e-9, header);
});
