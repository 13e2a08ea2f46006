import { button, menu } from '../../../ui/widgets/controls.js';
import { box, h, messageOf } from '../../../ui/widgets/dom.js';
import { download } from '../../shell/export.js';
import { card } from '../../shell/view.js';

/** @import { Designer, Equalizer } from 'ringdown' */

const FORMATS = {
  apo: 'Equalizer APO',
  graphiceq: 'GraphicEQ, Wavelet',
  camilladsp: 'CamillaDSP',
  minidsp: 'miniDSP',
  webaudio: 'Web Audio',
  wav: 'FIR filter as WAV',
};
/** @type {Partial<Record<keyof typeof FORMATS, string>>} */
const EXTENSIONS = { camilladsp: 'yml', webaudio: 'json', wav: 'wav' };
const RATES = { 44100: '44.1 kHz', 48000: '48 kHz', 96000: '96 kHz', 192000: '192 kHz' };

/**
 * @param {Designer} design
 * @param {() => Equalizer & { name: string }} current
 * @param {(sampleRate: number) => void} onRate
 * @param {(error: unknown) => void} report
 */
export function createExports(design, current, onRate, report) {
  function write() {
    const equalizer = current();
    return design.exportEqualizer(equalizer, { format: formats.value(), name: equalizer.name });
  }

  function show() {
    const { sampleRate } = current().system;
    rates.set(String(sampleRate), { ...RATES, [sampleRate]: `${sampleRate / 1000} kHz` });
    const isText = formats.value() !== 'wav';
    preview.value = isText ? String(write()) : 'A minimum-phase impulse response, for a convolver.';
  }

  function save() {
    try {
      download(current(), EXTENSIONS[formats.value()] ?? 'txt', write());
    } catch (error) {
      report(`The file could not be made: ${messageOf(error)}.`);
    }
  }

  const formats = menu('Format', FORMATS, show);
  const rates = menu('Sample rate', /** @type {Record<string, string>} */ (RATES), (rate) =>
    onRate(Number(rate)),
  );
  const preview = h('textarea', { readonly: true, rows: 9, 'aria-label': 'Exported text' });
  const tools = box(
    'stack exports',
    formats.element,
    rates.element,
    preview,
    button('Download', save),
  );
  return { element: card('Export', tools), show };
}
