// An equalizer in the formats of the programs that load one.
import { encodeWav } from '../../formats/wav-encode.js';
import { APO_TYPES, hasGain } from './filters.js';

/** @import { Equalizer } from './filters.js' */

/**
 * @typedef {object} Export
 * @property {string} [name] on one line
 * @property {number} [taps]
 * @property {import('../instance.js').Call} call
 */

/** Wavelet takes these frequencies and no others. */
const GRAPHIC_FREQUENCIES = Array.from({ length: 127 }, (_, i) => Math.floor(20 * 1.0563 ** i));
/** A Q this near to that of Web Audio's shelves changes the level by under a hundredth of the gain. */
const SHELF_Q_TOLERANCE = 0.005;
/** PipeWire drops a filter whose numbers have more characters than these. */
const FREQUENCY_WIDTH = 8;
const GAIN_WIDTH = 6;

/** @type {(...rows: (string | undefined)[]) => string} */
const lines = (...rows) => `${rows.filter(Boolean).join('\n')}\n`;

/** @param {number} value which is written without an exponent */
const plain = (value, decimals = 6) => String(Number(value.toFixed(decimals)));

/** @type {(width: number, value: number, spell?: (text: string) => string) => string} */
function within(width, value, spell = String) {
  let decimals = 6;
  while (spell(plain(value, decimals)).length > width) decimals--;
  return spell(plain(value, decimals));
}

/** @param {Equalizer} equalizer */
const withRate = (equalizer) => ({ ...equalizer, sampleRate: equalizer.system.sampleRate });

/** @satisfies {Record<string, (equalizer: Equalizer, settings: Export) => string | Uint8Array>} */
export const WRITERS = {
  apo: ({ filters, preampDb }, { name }) =>
    lines(
      // PipeWire takes the second word of the first line for the preamp, whatever the line is.
      `Preamp: ${plain(preampDb)} dB`,
      ...filters.map(({ type, frequency, gainDb, q }, i) => {
        // APO takes a point before exactly three digits for a thousands separator.
        const hertz = within(FREQUENCY_WIDTH, frequency, (text) => text.replace(/\.\d{3}$/, '$&0'));
        const gain = hasGain(type) ? ` Gain ${within(GAIN_WIDTH, gainDb)} dB` : '';
        return `Filter ${i + 1}: ON ${APO_TYPES[type]} Fc ${hertz} Hz${gain} Q ${plain(q)}`;
      }),
      // Not every reader knows comments, but none finds a command in a line with no colon.
      // APO works out what stands between backticks.
      name && `# ${name.replace(/[:`]/g, ' ')}`,
    ),

  graphiceq(equalizer, { call }) {
    const nyquist = equalizer.system.sampleRate / 2;
    const frequencies = GRAPHIC_FREQUENCIES.map((frequency) => Math.min(frequency, nyquist));
    /** @type {number[]} */
    const levels = call('equalizer_levels', { ...withRate(equalizer), frequencies });
    const points = levels.map(
      (level, i) => `${GRAPHIC_FREQUENCIES[i]} ${Number((level + equalizer.preampDb).toFixed(1))}`,
    );
    return lines(`GraphicEQ: ${points.join('; ')}`);
  },

  camilladsp({ filters, preampDb }, { name }) {
    const biquads = filters.map(({ type, frequency, gainDb, q }, i) =>
      [
        `  eq_${i + 1}:`,
        '    type: Biquad',
        '    parameters:',
        `      type: ${type[0].toUpperCase()}${type.slice(1)}`,
        `      freq: ${plain(frequency)}`,
        ...(hasGain(type) ? [`      gain: ${plain(gainDb)}`] : []),
        `      q: ${plain(q)}`,
      ].join('\n'),
    );
    return lines(
      name && `title: ${JSON.stringify(name)}`,
      `filters:\n  eq_preamp:\n    type: Gain\n    parameters:\n      gain: ${plain(preampDb)}`,
      ...biquads,
      'pipeline:\n  - type: Filter\n    names:\n      - eq_preamp',
      ...filters.map((_, i) => `      - eq_${i + 1}`),
    );
  },

  minidsp({ system }) {
    // Its biquads add the feedback terms, where others subtract them.
    const biquads = system.sections.map(([b0, b1, b2, , a1, a2], i) => [
      `biquad${i + 1}`,
      ...Object.entries({ b0, b1, b2, a1: -a1, a2: -a2 }).map(
        ([key, value]) => `${key}=${value.toFixed(16)}`,
      ),
    ]);
    return lines(biquads.flat().join(',\n'));
  },

  webaudio(equalizer, { name, call }) {
    const { filters, preampDb, sampleRate } = withRate(equalizer);
    /** @type {Equalizer} */
    const { system } = call('build_equalizer', { filters, preampDb: 0, sampleRate });
    const nodes = filters.map(({ type, frequency, gainDb: gain, q }, i) => {
      const [b0, b1, b2, ...feedback] = system.sections[i];
      // A BiquadFilterNode's shelves have one Q, and its lowpass and highpass take theirs in dB.
      if (type.endsWith('shelf') && Math.abs(q - Math.SQRT1_2) > SHELF_Q_TOLERANCE)
        return { node: 'IIRFilterNode', options: { feedforward: [b0, b1, b2], feedback } };
      const Q = type === 'lowpass' || type === 'highpass' ? 20 * Math.log10(q) : q;
      return { node: 'BiquadFilterNode', options: { type, frequency, gain, Q } };
    });
    const preamp = { node: 'GainNode', options: { gain: 10 ** (preampDb / 20) } };
    // No name can then close a script element.
    const json = JSON.stringify({ name, sampleRate, nodes: [preamp, ...nodes] }, null, 2);
    return lines(json.replaceAll('<', '\\u003c'));
  },

  wav(equalizer, { taps, call }) {
    const samples = call('equalizer_taps', { ...withRate(equalizer), taps });
    return encodeWav({ channels: [samples], sampleRate: equalizer.system.sampleRate });
  },
};
