// Drawings of a structure's displacement.
import { themedCanvas } from '../../ui/widgets/canvas.js';
import { h } from '../../ui/widgets/dom.js';
import { Heatmap } from '../../ui/widgets/heatmap.js';
import { format, toDb } from '../../ui/widgets/units.js';
import { shapeAt } from './structures.js';

/** @import { Scene } from '../../ui/widgets/paint.js' */
/** @import { Grid } from './structures.js' */

const CELLS = { columns: 64, rows: 48 };
const SILENT_GAIN = 0.005;

/** @type {(grid: Grid, shape: ArrayLike<number>) => Heatmap[]} Up in one colour, down in another. */
function mapsOf(grid, shape) {
  const { columns, rows } = CELLS;
  const [up, down] = [new Heatmap(columns, rows, 'accent'), new Heatmap(columns, rows, 'cool')];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const place = { x: (100 * (column + 0.5)) / columns, y: 100 - (100 * (row + 0.5)) / rows };
      const value = 0.8 * shapeAt(grid, shape, place);
      up.set(column, row, value);
      down.set(column, row, -value);
    }
  }
  return [up, down];
}

/** @type {(grid: Grid, shape: ArrayLike<number>) => Scene} */
export function sceneOf(grid, shape) {
  const across = { title: 'Along', unit: '%', min: 0, max: 100 };
  if (grid.rows > 1)
    return { x: across, y: { ...across, title: 'Across' }, traces: [], maps: mapsOf(grid, shape) };
  const y = [0, ...Array.from(shape), 0];
  const x = y.map((_, i) => (100 * i) / (y.length - 1));
  return {
    x: across,
    y: { title: 'Displacement', min: -1.2, max: 1.2 },
    maps: [],
    traces: [
      { color: 'accent', style: 'dots', x, y },
      { color: 'accent', style: 'thin', x, y },
    ],
  };
}

/**
 * A button that shows one mode's shape, and how much of it is heard.
 * @param {Grid} grid
 * @param {Float64Array} shape
 * @param {number} frequency
 * @param {() => void} onclick
 */
export function modeButton(grid, shape, frequency, onclick) {
  const { maps, traces } = sceneOf(grid, shape);
  const { canvas } = themedCanvas('Shape', ({ pen, width, height, palette }) => {
    for (const map of maps) pen.drawImage(map.tinted(palette), 0, 0, width, height);
    for (const { x, y } of traces.slice(0, 1)) {
      for (let i = 0; i < x.length; i++)
        pen.lineTo((width * x[i]) / 100, height * (0.5 - 0.45 * y[i]));
      pen.strokeStyle = palette.accent;
      pen.lineWidth = 1.5;
      pen.stroke();
    }
  });
  const level = h('small');
  const element = h('button', { type: 'button', onclick }, canvas, format(frequency, 'Hz'), level);
  return {
    element,
    /** @type {(gain: number, isChosen: boolean) => void} */
    show(gain, isChosen) {
      const isSilent = Math.abs(gain) < SILENT_GAIN;
      level.textContent = isSilent ? 'at a node' : format(toDb(gain), 'dB');
      element.classList.toggle('silent', isSilent);
      element.ariaPressed = String(isChosen);
    },
  };
}
