// Analog systems as people type them.

/** @import { System } from 'ringdown' */

/**
 * @typedef {object} AnalogSource
 * @property {keyof typeof FIELDS} form
 * @property {Record<string, string>} text by the keys of FIELDS
 * @property {number} sampleRate
 * @property {import('ringdown').DiscretizeMethod} method
 */

export const FIELDS = {
  tf: { b: 'Numerator, in falling powers of s', a: 'Denominator' },
  ss: { A: 'A, a row to a line', B: 'B', C: 'C', D: 'D' },
};

const DEFAULTS = /** @type {const} */ ({ sampleRate: 8000, method: 'bilinear' });
const MAX_TYPED_ORDER = 64;

/** @type {Record<string, AnalogSource>} */
export const ANALOG_PRESETS = {
  'Resonant lowpass': { ...DEFAULTS, form: 'tf', text: { b: '6e7', a: '1  120  6e7' } },
  'Two coupled masses': {
    ...DEFAULTS,
    method: 'impulse',
    form: 'ss',
    text: {
      A: '0  1  0  0\n-2e7  -8  1.2e7  0\n0  0  0  1\n1.2e7  0  -2e7  -14',
      B: '0; 1; 0; 0',
      C: '0  0  2e7  0',
      D: '0',
    },
  },
  'Butterworth lowpass': {
    ...DEFAULTS,
    form: 'tf',
    text: { b: '1e16', a: '1  2.6131e4  3.4142e8  2.6131e12  1e16' },
  },
};

/** @type {(text: unknown, name: string) => number[][]} Rows end at a line's end, a semicolon or a bracket. */
function parseRows(text, name) {
  const rows = String(text ?? '')
    .replaceAll('−', '-')
    .split(/[;\n\]]/)
    .map((row) => row.split(/[\s,[]+/).filter(Boolean))
    .filter((words) => words.length > 0);
  const bad = rows.flat().find((word) => !Number.isFinite(Number(word)));
  if (bad) throw new Error(`${name} has “${bad}”, which is not a number.`);
  if (rows.length === 0) throw new Error(`${name} is empty.`);
  if (rows.length > MAX_TYPED_ORDER || rows.some((row) => row.length > MAX_TYPED_ORDER)) {
    throw new Error(`${name} is longer than ${MAX_TYPED_ORDER}, the most that this page takes.`);
  }
  return rows.map((row) => row.map(Number));
}

/** @type {(source: AnalogSource) => System} */
export function systemOf({ form, text }) {
  if (form === 'tf') {
    const [b, a] = [parseRows(text.b, 'The numerator'), parseRows(text.a, 'The denominator')];
    return { kind: 'tf', domain: 's', b: b.flat(), a: a.flat() };
  }
  const [A, B, C, D] = ['A', 'B', 'C', 'D'].map((key) => parseRows(text[key], key));
  return { kind: 'ss', domain: 's', A, B, C, D };
}

/**
 * @param {import('../../ui/audio/modules.js').Designer} design
 * @param {System} system
 * @param {AnalogSource['form']} [form]
 * @returns {AnalogSource}
 */
export function sourceOfSystem(design, system, form = system.kind === 'ss' ? 'ss' : 'tf') {
  /** @param {ArrayLike<number>} row */
  const line = (row) => Array.from(row, (value) => Number(value.toPrecision(12))).join('  ');
  const converted = /** @type {Record<string, any>} */ (
    system.kind === form ? system : design.convert(system, form)
  );
  const entries = Object.keys(FIELDS[form]).map((key) => [
    key,
    form === 'tf' ? line(converted[key]) : converted[key].map(line).join('\n'),
  ]);
  return { ...DEFAULTS, sampleRate: 48000, form, text: Object.fromEntries(entries) };
}
