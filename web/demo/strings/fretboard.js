import { themedCanvas } from '../../ui/widgets/canvas.js';
import { animation, box } from '../../ui/widgets/dom.js';
import { clamp } from '../../ui/widgets/units.js';

/** In CSS pixels, from each side to the strings' ends. */
const NUT = 46;
const BRIDGE = 22;
const SWING = 13;
const FADE_SECONDS = 0.7;
/** The strings are drawn in slow motion. */
const DRAWN_HZ = 7;
const DRAWN_HARMONICS = 8;
const TYPICAL_POSITION = 0.17;
const CLICK_VELOCITY = 0.8;

/**
 * Strings that are plucked by a click, or strummed by a pointer that crosses them.
 * @param {(string: number, position: number, velocity: number) => void} onPluck
 */
export function createFretboard(onPluck) {
  /** @type {string[]} */
  let names = [];
  let position = 0;
  /** @type {{ start: number, velocity: number, position: number }[]} */
  const plucks = [];
  const now = () => performance.now() / 1000;

  /** @type {(string: number, along: number) => number} An ideal string's shape, from the bridge. */
  function displacement(string, along) {
    const pluck = plucks[string];
    const age = now() - pluck?.start;
    if (!(age >= 0)) return 0;
    let sum = 0;
    for (let n = 1; n <= DRAWN_HARMONICS; n++) {
      const shape =
        (Math.sin(n * Math.PI * pluck.position) * Math.sin(n * Math.PI * along)) / n ** 2;
      const swing = Math.cos(2 * Math.PI * n * (DRAWN_HZ + string) * age);
      sum += shape * swing * Math.exp((-age * Math.sqrt(n)) / FADE_SECONDS);
    }
    return (SWING * pluck.velocity * sum) / Math.sin(Math.PI * pluck.position);
  }

  const { canvas, redraw } = themedCanvas('Six strings', ({ pen, width, height, palette }) => {
    const length = width - NUT - BRIDGE;
    const end = NUT + length;
    pen.fillStyle = palette.line;
    for (let fret = 1; fret <= 12; fret++) {
      pen.fillRect(Math.round(NUT + length * (1 - 2 ** (-fret / 12))), 8, 2, height - 16);
    }
    for (const radius of [0.36, 0.4]) {
      pen.beginPath();
      pen.arc(
        NUT + 0.72 * length,
        height / 2,
        Math.min(radius * height, radius * 0.45 * length),
        0,
        2 * Math.PI,
      );
      pen.strokeStyle = palette.line;
      pen.lineWidth = 2;
      pen.stroke();
    }
    pen.fillStyle = palette.muted;
    for (const x of [NUT - 4, end]) pen.fillRect(x, 8, 4, height - 16);
    pen.textBaseline = 'middle';
    for (const [string, name] of names.entries()) {
      const y = (height * (string + 0.5)) / names.length;
      pen.fillText(name, 12, y);
      pen.beginPath();
      for (let x = 0; x <= 100; x++)
        pen.lineTo(end - (length * x) / 100, y + displacement(string, x / 100));
      pen.lineWidth = 3 - 0.4 * string;
      pen.strokeStyle =
        now() - plucks[string]?.start < 3 * FADE_SECONDS ? palette.accent : palette.ink;
      pen.stroke();
    }
    pen.fillStyle = palette.cool;
    if (position) pen.fillRect(end - length * position - 1, 0, 2, height);
  });
  const wake = animation(redraw, 5 * FADE_SECONDS);

  /** @param {PointerEvent} event in strings down, and as a share of the way from the nearer end */
  function placeOf({ offsetX, offsetY, timeStamp }) {
    const along = (offsetX - NUT) / (canvas.clientWidth - NUT - BRIDGE);
    const pick = Number(clamp(Math.min(along, 1 - along), 0.02, 0.5).toFixed(2));
    return { row: (offsetY / canvas.clientHeight) * names.length - 0.5, pick, timeStamp };
  }

  /** @type {Map<number, ReturnType<typeof placeOf> & { clicked?: number }>} */
  const pointers = new Map();
  canvas.addEventListener('pointerdown', (event) => {
    const place = placeOf(event);
    const clicked = clamp(Math.round(place.row), 0, names.length - 1);
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, { ...place, clicked });
    onPluck(clicked, place.pick, CLICK_VELOCITY);
  });
  canvas.addEventListener('pointermove', (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    const place = placeOf(event);
    const stringsPerSecond =
      (1000 * Math.abs(place.row - last.row)) / (place.timeStamp - last.timeStamp || 1);
    const velocity = clamp(0.35 + stringsPerSecond / 120, 0, 0.8);
    const crossed = [...names.keys()].filter((string) => string > last.row !== string > place.row);
    for (const string of crossed)
      if (string !== last.clicked) onPluck(string, place.pick, velocity);
    // The string under the click has sounded, and is not plucked again as the pointer leaves it.
    const isStillThere = Math.round(place.row) === last.clicked;
    pointers.set(event.pointerId, { ...place, clicked: isStillThere ? last.clicked : undefined });
  });
  canvas.addEventListener('lostpointercapture', (event) => pointers.delete(event.pointerId));

  return {
    element: box('strings', canvas),
    /** @type {(notes: string[], pick: number) => void} */
    show(notes, pick) {
      [names, position] = [notes, pick];
      redraw();
    },
    /** @type {(string: number, velocity: number, delay: number) => void} */
    shake(string, velocity, delay) {
      plucks[string] = { start: now() + delay, velocity, position: position || TYPICAL_POSITION };
      wake();
    },
  };
}
