import { audioBand, liveSpectrum } from '../audio/spectrum.js';
import { decibels, FREQUENCY } from '../widgets/axes.js';
import { animation } from '../widgets/dom.js';
import { Heatmap } from '../widgets/heatmap.js';
import { Plot } from '../widgets/plot.js';
import { clamp, levelsOf } from '../widgets/units.js';

/** @import { PhaserOptions } from 'ringdown' */

const POINTS = 600;
const ROWS = 150;
const ROWS_PER_SECOND = 30;
const HEAT_DB = { floor: -85, span: 60 };
const HANDLE_DB = -36;

/**
 * The moving response, over a spectrogram of the output that flows down the plot.
 * @param {object} parts
 * @param {import('../audio/modules.js').Designer} parts.design
 * @param {import('../audio/output.js').Output} parts.output
 * @param {AudioNode} parts.heard
 * @param {() => number} parts.lfo where the sweep stands, in octaves
 */
export function createPhaserPlot({ design, output, heard, lfo }) {
  const { context } = output;
  const { sampleRate } = context;
  const title = `Response, over the last ${ROWS / ROWS_PER_SECOND} s of output`;
  const plot = new Plot(title, { x: FREQUENCY, y: decibels(-40, 12, 'Gain'), size: 'tall' });
  const band = audioBand(POINTS);
  const x = band.filter((frequency) => frequency < sampleRate / 2);
  const read = liveSpectrum(heard, band, 0.2);
  const map = new Heatmap(POINTS, ROWS, 'cool');
  /** @type {PhaserOptions} */
  let settings = {};
  let rowsDrawn = 0;
  let offset = 0;

  function draw() {
    const phaser = { ...settings, position: (settings.position ?? 0) + offset };
    const analog = levelsOf(design.phaserResponse({ ...phaser, domain: 's' }, x));
    const digital = levelsOf(design.phaserResponse({ ...phaser, sampleRate }, x));
    plot.show({
      maps: [map],
      traces: [
        { name: 'Analog', color: 'ink', style: 'dashed', x, y: analog },
        { name: 'Digital', color: 'accent', x, y: digital },
      ],
    });
  }

  function step() {
    if (!plot.element.isConnected) return false;
    const levels = read(plot.element);
    const row = Math.floor(context.currentTime * ROWS_PER_SECOND);
    for (rowsDrawn = Math.max(rowsDrawn, row - ROWS); rowsDrawn < row; rowsDrawn++) {
      map.scroll();
      for (let i = 0; i < POINTS; i++) {
        const strength = levels ? (levels[i] - HEAT_DB.floor) / HEAT_DB.span : 0;
        map.set(i, 0, 0.7 * clamp(strength, 0, 1) ** 1.5);
      }
    }
    offset = levels ? lfo() : 0;
    draw();
    return levels;
  }
  output.watch(animation(step, 0.5));

  return {
    element: plot.element,
    /** @type {(next: PhaserOptions, notches: number[], move: (index: number, frequency: number) => void) => void} */
    show(next, notches, move) {
      settings = next;
      draw();
      plot.setHandles(
        notches.map((frequency, i) => ({
          label: `Notch ${i + 1}`,
          x: frequency,
          y: HANDLE_DB,
          tagged: i === 0,
          move: (to) => move(i, to),
        })),
      );
    },
  };
}
