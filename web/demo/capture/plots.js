import { liveSpectrum } from '../../ui/audio/spectrum.js';
import { decibels, decibelsBelow, FREQUENCY, seconds } from '../../ui/widgets/axes.js';
import { animation, coalesce } from '../../ui/widgets/dom.js';
import { Plot } from '../../ui/widgets/plot.js';
import { fromDb, indexOfLeast, peakOf, toDb } from '../../ui/widgets/units.js';
import { BAND, peakLevelOf, spectrogramOf, spectrumOf } from '../shell/analysis.js';
import { withMode } from './mode-editor.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { Trace } from '../../ui/widgets/paint.js' */
/** @import { Signals, State } from './state.js' */

const SPAN_DB = 90;
/** A mode's line on the spectrogram ends where it is this far below the clip's peak. */
const VISIBLE_DB = 65;
const LONGEST_SECONDS = 8;
const MOST_DRAWN_MODES = 2000;
/** Weighs a dB against an octave, about as they look. */
const OCTAVES_PER_DB = 0.025;

/**
 * The spectrum and the spectrogram, with the modes on them.
 * @param {(change: Partial<State>) => void} edit
 * @param {import('../../ui/audio/output.js').Output} output
 */
export function createPlots(edit, output) {
  /** @type {State} */
  let state;
  /** @type {Signals} */
  let signals;
  /** @type {Trace[]} */
  let curves = [];
  /** @type {Trace[]} */
  let markers = [];
  /** @type {Clip | undefined} */
  let analysed;
  /** @type {WeakMap<Clip, Promise<Float64Array>>} */
  const spectra = new WeakMap();
  const readLive = liveSpectrum(output.input, BAND);

  /** @param {import('ringdown').Mode} mode */
  const levelOf = (mode) => peakLevelOf(mode, state.model.sampleRate);
  const used = () => state.model.modes.slice(0, Math.min(state.count, MOST_DRAWN_MODES));

  /** @type {(frequency: number, level: number) => void} */
  function pick(frequency, level) {
    const selected = indexOfLeast(used(), (mode) =>
      Math.hypot(Math.log2(mode.frequency / frequency), (levelOf(mode) - level) * OCTAVES_PER_DB),
    );
    edit({ selected });
  }
  const spectrum = new Plot('Spectrum', {
    x: FREQUENCY,
    y: decibels(-SPAN_DB, 0),
    size: 'tall',
    onPick: pick,
  });
  const spectrogram = new Plot('Spectrogram', { x: seconds(1), y: FREQUENCY });

  function drawSpectrum() {
    const y = readLive(spectrum.element);
    /** @type {Trace[]} */
    const live = y ? [{ name: 'Output', color: 'third', style: 'area', x: BAND, y }] : [];
    spectrum.show({ traces: [...live, ...curves, ...markers] });
    return y;
  }
  output.watch(animation(drawSpectrum, 0.5));

  function drawModes() {
    const [heard, muted] = [false, true].map((isMuted) =>
      used().filter((_, i) => state.muted.includes(i) === isMuted),
    );
    const points = (/** @type {typeof heard} */ modes) => ({
      x: modes.map((m) => m.frequency),
      y: modes.map(levelOf),
    });
    markers = [
      { name: 'Modes', color: 'accent', style: 'stems', ...points(heard) },
      { name: muted.length > 0 ? 'Muted' : '', color: 'muted', style: 'rings', ...points(muted) },
    ];
    drawSpectrum();
    const mode = state.model.modes[state.selected];
    /** @type {(frequency: number, level: number) => void} */
    const move = (frequency, level) =>
      edit(
        withMode(state, { frequency, amplitude: mode.amplitude * fromDb(level - levelOf(mode)) }),
      );
    spectrum.setHandles(
      mode ? [{ label: 'Selected mode', x: mode.frequency, y: levelOf(mode), move }] : [],
    );

    const floor = toDb(peakOf((signals.original ?? signals.model).samples)) - VISIBLE_DB;
    const x = heard.map(
      ({ amplitude, t60 }) => Math.max((t60 * (toDb(amplitude) - floor)) / 60, 0) || 0,
    );
    spectrogram.show({
      traces: [{ name: 'Modes', color: 'accent', style: 'rays', x, y: points(heard).x }],
    });
  }

  /** @param {Clip} clip */
  function levelsOf(clip) {
    if (!spectra.has(clip)) spectra.set(clip, spectrumOf(clip));
    return /** @type {Promise<Float64Array>} */ (spectra.get(clip));
  }

  /** @type {unknown} The scales stay as they are while one sound is edited. */
  let scaledFor;
  let duration = 1;
  let topDb = 0;
  let lowestHz = FREQUENCY.min;

  const analyse = coalesce(async () => {
    const { listen, take, name, pitch } = state;
    const subject = take ?? `${name} ${pitch}`;
    const heard = signals[listen] ?? signals.model;
    const reference = signals.original ?? signals.model;
    const other = listen === 'residual' ? heard : signals.model;
    const [referenceDb, otherDb] = await Promise.all([reference, other].map(levelsOf));
    if (scaledFor !== subject) {
      scaledFor = subject;
      topDb = toDb(peakOf(reference.samples));
      duration = Math.min(reference.samples.length / reference.sampleRate, LONGEST_SECONDS);
      const lowest = used().reduce((least, { frequency }) => Math.min(least, frequency), 400);
      const band = { ...FREQUENCY, min: Math.max(lowest / 2, FREQUENCY.min) };
      spectrum.show({ x: band, y: decibelsBelow(Math.max(...referenceDb), SPAN_DB) });
      spectrogram.show({ y: band });
      lowestHz = band.min;
    }
    curves = [
      { name: take ? 'Original' : 'Model', color: 'cool', style: 'area', x: BAND, y: referenceDb },
    ];
    if (take)
      curves.push({
        name: other === heard && listen !== 'model' ? 'Residual' : 'Model',
        color: 'ink',
        style: 'thin',
        x: BAND,
        y: otherDb,
      });
    drawSpectrum();
    if (analysed === heard) return;
    analysed = heard;
    spectrogram.show({
      x: seconds(duration),
      maps: [await spectrogramOf(heard, { seconds: duration, lowestHz, topDb })],
    });
  });

  return {
    spectrum: spectrum.element,
    spectrogram: spectrogram.element,
    /** @type {(next: State, sounds: Signals) => Promise<unknown>} */
    show(next, sounds) {
      [state, signals] = [next, sounds];
      drawModes();
      return analyse();
    },
  };
}
