import { captionOf, shareOf, ticksOf } from './axes.js';
import { clamp } from './units.js';

/** @import { Axis } from './axes.js' */
/** @import { Color, Surface } from './canvas.js' */

/**
 * @typedef {object} Trace
 * @property {ArrayLike<number>} x
 * @property {ArrayLike<number>} y
 * @property {Color} color
 * @property {string} [name] for the legend and the read-out
 * @property {keyof typeof STYLES} [style] Default 'line'.
 */

/**
 * @typedef {object} Scene
 * @property {Axis} x
 * @property {Axis} y
 * @property {Trace[]} traces
 * @property {import('./heatmap.js').Heatmap[]} maps stretched over the whole field
 */

/** @typedef {(pen: CanvasRenderingContext2D, points: number[][], floor: number) => void} Style */

/** Around the field, in CSS pixels. */
export const MARGIN = { top: 8, right: 14, bottom: 36, left: 50 };
const TICK_SPACING = { x: 52, y: 26 };

/** @type {(width: number, dash?: number[], opacity?: number) => Style} */
const stroke =
  (width, dash = [], opacity = 1) =>
  (pen, points) => {
    for (const [x, y] of points) pen.lineTo(x, y);
    pen.lineWidth = width;
    pen.globalAlpha = opacity;
    pen.setLineDash(dash);
    pen.stroke();
  };

/** @type {(pen: CanvasRenderingContext2D, points: number[][], radius: number) => void} */
function circles(pen, points, radius) {
  for (const [x, y] of points) {
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
}

const STYLES = /** @satisfies {Record<string, Style>} */ ({
  line: stroke(2),
  thin: stroke(1.1),
  dashed: stroke(1.5, [5, 4]),
  faint: stroke(1, [], 0.4),
  band: stroke(7, [], 0.35),
  area(pen, points, floor) {
    stroke(1.1)(pen, points, floor);
    pen.lineTo(points[points.length - 1][0], floor);
    pen.lineTo(points[0][0], floor);
    pen.globalAlpha = 0.13;
    pen.fill();
  },
  dots(pen, points) {
    circles(pen, points, 2.75);
    pen.fill();
  },
  stems(pen, points, floor) {
    circles(pen, points, 2.75);
    pen.fill();
    pen.globalAlpha = 0.4;
    for (const [x, y] of points) pen.fillRect(x - 0.5, y, 1, floor - y);
  },
  /** From the left edge to each point. */
  rays(pen, points) {
    circles(pen, points, 2);
    pen.fill();
    pen.globalAlpha = 0.35;
    for (const [x, y] of points) pen.fillRect(0, y - 0.5, x, 1);
  },
  rings(pen, points) {
    circles(pen, points, 4);
    pen.lineWidth = 1.5;
    pen.stroke();
  },
  crosses(pen, points) {
    for (const [x, y] of points) {
      for (const slope of [-4, 4]) {
        pen.moveTo(x - 4, y - slope);
        pen.lineTo(x + 4, y + slope);
      }
    }
    pen.lineWidth = 1.5;
    pen.stroke();
  },
});

/** @type {(surface: Surface, scene: Scene) => void} With the field's corner as the origin. */
function paintAxes({ pen, width, height, palette }, { x, y }) {
  /** @type {(text: string | undefined, ...rectangle: [number, number, number, number]) => void} */
  function gridLine(text, ...rectangle) {
    pen.fillStyle = palette.line;
    pen.globalAlpha = text ? 0.9 : 0.35;
    pen.fillRect(...rectangle);
    pen.fillStyle = palette.muted;
    pen.globalAlpha = 1;
  }
  pen.textBaseline = 'middle';
  pen.textAlign = 'right';
  for (const { value, text } of ticksOf(y, height / TICK_SPACING.y)) {
    const at = Math.round(height * (1 - shareOf(y, value)));
    gridLine(text, 0, at, width, 1);
    if (text) pen.fillText(text, -6, at);
  }
  pen.textAlign = 'center';
  for (const { value, text } of ticksOf(x, width / TICK_SPACING.x)) {
    const at = Math.round(width * shareOf(x, value));
    gridLine(text, at, 0, 1, height);
    if (text) pen.fillText(text, at, height + 12);
  }
  pen.fillText(captionOf(x), width / 2, height + 28);
  pen.rotate(-Math.PI / 2);
  pen.fillText(captionOf(y), -height / 2, 7 - MARGIN.left);
  pen.rotate(Math.PI / 2);
}

/** @type {(surface: Surface, scene: Scene) => void} */
export function paintScene(surface, scene) {
  const { pen, palette } = surface;
  const width = surface.width - MARGIN.left - MARGIN.right;
  const height = surface.height - MARGIN.top - MARGIN.bottom;
  pen.translate(MARGIN.left, MARGIN.top);
  paintAxes({ pen, palette, width, height }, scene);
  pen.rect(0, 0, width, height);
  pen.clip();
  for (const map of scene.maps) pen.drawImage(map.tinted(palette), 0, 0, width, height);
  for (const { x, y, color, style = 'line' } of scene.traces) {
    if (x.length === 0) continue;
    const points = Array.from(x, (value, i) => [
      width * clamp(shareOf(scene.x, value), -1, 2),
      height * clamp(1 - shareOf(scene.y, y[i]), -1, 2),
    ]);
    pen.save();
    pen.beginPath();
    pen.strokeStyle = pen.fillStyle = palette[color];
    STYLES[style](pen, points, height);
    pen.restore();
  }
}
