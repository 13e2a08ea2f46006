import { basename } from 'node:path';
import { decodeWav, loadDesigner, parseResponse } from 'ringdown';
import { isWav } from '../../samples/audio.js';
import { withoutExtension } from '../../samples/paths.js';
import { counted } from '../../samples/words.js';
import { numberFrom, oneOf, UsageError } from '../arguments.js';
import { readWith } from '../disk.js';
import { checkOutput, writeWhole } from '../output.js';

const FORMATS = ['apo', 'graphiceq', 'camilladsp', 'minidsp', 'webaudio', 'wav'];

/** @param {string} text */
function band(text) {
  const edges = text.split(/[,-]/).map(Number);
  if (edges.length === 2 && edges[0] > 0 && edges[1] > edges[0]) return edges;
  throw new Error('two rising frequencies, such as 30,300');
}

/** @type {import('../arguments.js').Command} */
export const eq = {
  summary: 'Fits an equalizer to a table of levels, or to an impulse response in a WAV file.',
  paths: ['MEASUREMENT'],
  options: {
    output: { short: 'o', value: 'FILE', help: 'default: standard output' },
    target: { value: 'FILE', help: 'a table of the levels wanted (default: flat)' },
    format: { value: 'NAME', read: oneOf(FORMATS), help: `${FORMATS.join(', ')} (default: apo)` },
    filters: { value: 'N', read: numberFrom(1, 32, 'whole number'), help: 'default: 10' },
    band: { value: 'LOW,HIGH', read: band, help: 'in Hz; nothing outside it is changed' },
    'max-boost': { value: 'DB', read: numberFrom(0, 40), help: 'at any frequency (default: 6)' },
    rate: {
      value: 'HZ',
      read: numberFrom(8000, 384000, 'whole number'),
      help: 'of the player (default: 48000)',
    },
  },

  async run([path], options) {
    const { output, format = 'apo', filters, band, rate: sampleRate = 48000 } = options;
    if (format === 'wav' && !output) throw new UsageError('--format wav needs -o FILE');
    const response = readWith(path, (file) =>
      isWav(file) ? decodeWav(file) : parseResponse(file, { fileName: path }),
    );
    const target = options.target && readWith(options.target, parseResponse);
    if (output) checkOutput(output, target ? [path, options.target] : [path]);

    const design = await loadDesigner();
    const settings = { sampleRate, target, filters, band, maxBoostDb: options.maxBoost };
    const fitted = design.fitEqualizer(response, settings);
    const content = design.exportEqualizer(fitted, {
      format,
      name: withoutExtension(basename(path)),
    });
    if (output) await writeWhole(output, content);

    const { preampDb, errorDb } = fitted;
    const summary = `${output}: ${counted(fitted.filters.length, 'filter')}, preamp ${preampDb} dB, error ${errorDb.toFixed(2)} dB`;
    return {
      facts: { output, filters: fitted.filters, preampDb, errorDb },
      text: output ? summary : String(content).trimEnd(),
      warnings: fitted.warnings.map(({ message }) => message),
    };
  },
};
