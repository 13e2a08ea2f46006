import { h } from './dom.js';

/** A grid of strengths from 0 to 1, drawn as the opacity of one colour. Row 0 is at the top. */
export class Heatmap {
  #image;
  #canvas;

  /**
   * @param {number} columns
   * @param {number} rows
   * @param {import('./canvas.js').Color} color
   */
  constructor(columns, rows, color) {
    this.color = color;
    this.#image = new ImageData(columns, rows);
    this.#canvas = h('canvas', { width: columns, height: rows });
  }

  /** @type {(column: number, row: number, strength: number) => void} */
  set(column, row, strength) {
    this.#image.data[4 * (row * this.#image.width + column) + 3] = 255 * strength;
  }

  /** Moves every row down by one. */
  scroll() {
    this.#image.data.copyWithin(4 * this.#image.width, 0);
  }

  /** @param {import('./canvas.js').Palette} palette */
  tinted(palette) {
    const pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext('2d'));
    pen.putImageData(this.#image, 0, 0);
    pen.globalCompositeOperation = 'source-in';
    pen.fillStyle = palette[this.color];
    pen.fillRect(0, 0, this.#image.width, this.#image.height);
    return this.#canvas;
  }
}
