import { h } from './dom.js';

const COLORS = /** @type {const} */ (['ink', 'muted', 'line', 'panel', 'accent', 'cool', 'third']);

/** @typedef {(typeof COLORS)[number]} Color */
/** @typedef {Record<Color, string>} Palette */
/** @typedef {{ pen: CanvasRenderingContext2D, width: number, height: number, palette: Palette }} Surface */

/** @param {HTMLElement} parent */
function readPalette(parent) {
  const probe = parent.appendChild(h('i'));
  const entries = COLORS.map((name) => {
    probe.style.color = `var(--${name})`;
    return [name, getComputedStyle(probe).color];
  });
  probe.remove();
  return /** @type {Palette} */ (Object.fromEntries(entries));
}

/**
 * A canvas that stays sharp and in the theme's colours, and paints at most once a frame.
 * @param {string} label
 * @param {(surface: Surface) => void} paint in CSS pixels
 */
export function themedCanvas(label, paint) {
  const canvas = h('canvas', { role: 'img', 'aria-label': label });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  /** @type {Palette | undefined} */
  let palette;
  let asked = false;

  function paintNow() {
    asked = false;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0 || height === 0) return;
    palette ??= readPalette(canvas);
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(canvas.width / width, canvas.height / height);
    pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    pen.lineJoin = 'round';
    paint({ pen, width, height, palette });
  }

  function redraw() {
    if (!asked) requestAnimationFrame(paintNow);
    asked = true;
  }

  function restyle() {
    palette = undefined;
    redraw();
  }
  new ResizeObserver(restyle).observe(canvas);
  // The style sheet gives the canvas's colour a transition, which reports any change of theme.
  canvas.addEventListener('transitionend', restyle);
  return { canvas, redraw };
}
