import { shareOf, valueAt } from './axes.js';
import { themedCanvas } from './canvas.js';
import { box, h } from './dom.js';
import { MARGIN, paintScene } from './paint.js';
import { clamp, format, indexOfLeast } from './units.js';

/** @import { Axis } from './axes.js' */
/** @import { Scene, Trace } from './paint.js' */

/**
 * A point that is moved by the pointer or by the arrow keys.
 * @typedef {object} Handle
 * @property {string} label
 * @property {number} x
 * @property {number} y
 * @property {(x: number, y: number) => void} move
 * @property {() => void} [drop] after a drag, or on Enter
 * @property {() => void} [remove] on a double click, or on Delete
 * @property {boolean} [tagged] whether the label is shown
 * @property {import('./canvas.js').Color} [color]
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const CURVES = ['line', 'thin', 'dashed', 'area', 'band'];
const KEY_STEP = 0.01;
const LARGE_KEY_STEP = 0.05;

/** A titled plot with a legend, a read-out under the pointer, and handles. */
export class Plot {
  /** @type {Scene} */
  #scene;
  /** @type {Handle[]} */
  #handles = [];
  #knobs = box('contents');
  #legend = box('legend');
  #readout = box('readout');
  #field = box('plot-field', this.#readout, this.#knobs);
  #redraw;

  /**
   * @param {string} title
   * @param {object} options
   * @param {Axis} options.x
   * @param {Axis} options.y
   * @param {'short' | 'tall' | 'square'} [options.size]
   * @param {string} [options.empty] shown while there is nothing to draw
   * @param {(x: number, y: number) => void} [options.onPick] a click beside the handles
   */
  constructor(title, { x, y, size, empty = '', onPick }) {
    this.#scene = { x, y, traces: [], maps: [] };
    const { canvas, redraw } = themedCanvas(title, (surface) => paintScene(surface, this.#scene));
    this.#redraw = redraw;
    const field = this.#field;
    field.dataset.empty = empty;
    field.style.inset = `${MARGIN.top}px ${MARGIN.right}px ${MARGIN.bottom}px ${MARGIN.left}px`;
    field.addEventListener('pointermove', (event) => this.#read(event));
    field.addEventListener('pointerdown', (event) => this.#read(event));
    field.addEventListener('click', (event) => {
      if (event.target === field) onPick?.(...this.#valuesAt(event));
    });
    this.element = h(
      'figure',
      { class: `plot ${size ?? ''}` },
      h('figcaption', {}, h('b', {}, title), this.#legend),
      box('plot-area', canvas, field),
    );
  }

  /** @param {Partial<Scene>} changes */
  show(changes) {
    Object.assign(this.#scene, changes);
    const named = this.#scene.traces.filter(({ name, x }) => name && x.length > 0);
    if (this.#legend.textContent !== named.map(({ name }) => name).join('')) {
      const entries = named.map(({ name, color, style }) =>
        h('span', { class: `${color} ${style ?? ''}` }, name),
      );
      this.#legend.replaceChildren(...entries);
    }
    this.#field.classList.toggle('empty', named.length === 0);
    if (changes.x || changes.y) this.setHandles(this.#handles);
    this.#redraw();
  }

  /** @param {Handle[]} handles */
  setHandles(handles) {
    this.#handles = handles;
    // Knobs are kept by their index, so that a drag or the focus outlives the change it causes.
    const knobs = this.#knobs.children;
    while (knobs.length > handles.length) knobs[knobs.length - 1].remove();
    while (knobs.length < handles.length) this.#knobs.append(this.#knob(knobs.length));
    const { x: across, y: up } = this.#scene;
    for (const [i, { label, x, y, tagged, color = 'accent' }] of handles.entries()) {
      const knob = /** @type {HTMLElement} */ (knobs[i]);
      const left = 100 * clamp(shareOf(across, x), 0, 1);
      knob.className = `knob ${color}`;
      knob.style.left = `${left}%`;
      knob.style.bottom = `${100 * clamp(shareOf(up, y), 0, 1)}%`;
      knob.dataset.tag = tagged ? label : '';
      knob.ariaLabel = label;
      knob.setAttribute('aria-valuenow', left.toFixed(1));
      knob.ariaValueText = `${format(x, across.unit)}, ${format(y, up.unit)}`;
    }
  }

  /** @param {number} index */
  #knob(index) {
    const knob = h('div', { role: 'slider', tabindex: 0 });
    const handle = () => this.#handles[index];
    knob.addEventListener('pointerdown', (event) => knob.setPointerCapture(event.pointerId));
    knob.addEventListener('pointermove', (event) => {
      if (knob.hasPointerCapture(event.pointerId)) handle().move(...this.#valuesAt(event));
    });
    knob.addEventListener('pointerup', () => handle().drop?.());
    knob.addEventListener('dblclick', () => handle().remove?.());
    knob.addEventListener('keydown', (event) => {
      if (event.key === 'Enter') handle().drop?.();
      if (event.key === 'Delete' || event.key === 'Backspace') handle().remove?.();
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const step = event.shiftKey ? LARGE_KEY_STEP : KEY_STEP;
      /** @type {(axis: Axis, value: number, steps: number) => number} */
      const moved = (axis, value, steps) =>
        steps ? valueAt(axis, clamp(shareOf(axis, value) + steps * step, 0, 1)) : value;
      const [right, up] = ARROWS[event.key];
      handle().move(moved(this.#scene.x, handle().x, right), moved(this.#scene.y, handle().y, up));
    });
    return knob;
  }

  /** @type {(event: MouseEvent) => [number, number]} */
  #valuesAt({ clientX, clientY }) {
    const { left, bottom, width, height } = this.#field.getBoundingClientRect();
    return [
      valueAt(this.#scene.x, clamp((clientX - left) / width, 0, 1)),
      valueAt(this.#scene.y, clamp((bottom - clientY) / height, 0, 1)),
    ];
  }

  /** @param {MouseEvent} event */
  #read(event) {
    const [x, y] = this.#valuesAt(event);
    const { x: across, y: up, traces } = this.#scene;
    /** @param {Trace} trace */
    const isCurve = ({ name, x, style = 'line' }) => name && x.length > 0 && CURVES.includes(style);
    const values = traces.filter(isCurve).map((trace) => {
      const nearest = indexOfLeast(trace.x, (value) => Math.abs(value - x));
      return `${trace.name} ${format(trace.y[nearest], up.unit)}`;
    });
    const rest = values.length > 0 ? values : [format(y, up.unit)];
    const share = shareOf(across, x);
    this.#readout.textContent = [format(x, across.unit), ...rest].join('\n');
    this.#readout.classList.toggle('flipped', share > 0.55);
    this.#field.style.setProperty('--pointer', `${100 * share}%`);
  }
}
