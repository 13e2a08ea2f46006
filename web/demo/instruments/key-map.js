// The recordings of an instrument as cells on a map of keys and velocities.
import { groupBy } from '../../samples/lists.js';
import { nameOfNote } from '../../samples/notes.js';
import { box, h } from '../../ui/widgets/dom.js';

/** @import { Zone } from 'ringdown' */

/** @typedef {{ note: number, velocity: number, zone?: Zone, isDoubtful?: boolean }} Cell Without a zone, it waits. */

const [FEWEST_KEYS, FLASH_MILLISECONDS] = [24, 700];

/** @type {(sorted: number[], i: number, ends: number[]) => number[]} Halfway to each neighbour. */
const reachOf = (sorted, i, [low, high]) => [
  i > 0 ? (sorted[i - 1] + sorted[i]) / 2 : low,
  i + 1 < sorted.length ? (sorted[i] + sorted[i + 1]) / 2 : high,
];

/** @param {Cell[]} cells Takes share their layer's height. */
function placesOf(cells) {
  const sorted = cells.toSorted((a, b) => a.note - b.note || a.velocity - b.velocity);
  const byKey = groupBy(sorted, ({ note }) => note);
  const keys = [...byKey.keys()];
  return [...byKey.values()].flatMap((column, k) => {
    const [left, right] = reachOf(keys, k, [keys[k] - 0.5, keys[k] + 0.5]);
    const layers = groupBy(column, ({ velocity }) => velocity);
    return [...layers.values()].flatMap((takes, layer) => {
      const [low, high] = reachOf([...layers.keys()], layer, [0, 1]);
      const height = (high - low) / takes.length;
      return takes.map((cell, i) => ({ cell, left, right, bottom: low + i * height, height }));
    });
  });
}

/** @param {(zone: Zone) => void} onChoose */
export function createKeyMap(onChoose) {
  const field = h('div', { class: 'key-map', role: 'group', 'aria-label': 'Recordings' });
  const scale = h('div', { class: 'key-scale', 'aria-hidden': 'true' });
  /** @type {(ReturnType<typeof placesOf>[number] & { element: HTMLButtonElement })[]} */
  let places = [];

  field.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const ready = places.filter(({ cell }) => cell.zone);
    ready[ready.findIndex(({ element }) => element === event.target) + step]?.element.focus();
  });

  /** @param {Cell} cell */
  const buttonOf = ({ note, velocity, zone, isDoubtful }) =>
    h('button', {
      type: 'button',
      class: isDoubtful && 'doubtful',
      disabled: !zone,
      title: `${nameOfNote(note)} at velocity ${Math.round(127 * velocity)}`,
      onclick: () => zone && onChoose(zone),
    });

  return {
    element: box('key-map-frame', h('span', { class: 'hint' }, 'soft to loud'), field, scale),

    /** @param {Cell[]} cells */
    show(cells) {
      places = placesOf(cells).map((place) => ({ ...place, element: buttonOf(place.cell) }));
      const [first, last] = [places[0]?.left ?? 60, places.at(-1)?.right ?? 60];
      const span = Math.max(last - first, FEWEST_KEYS);
      const start = (first + last - span) / 2;
      const percent = (/** @type {number} */ share) => `${100 * share}%`;
      for (const { element, cell, left, right, bottom, height } of places) {
        Object.assign(element.style, {
          left: percent((left - start) / span),
          width: percent((right - left) / span),
          bottom: percent(bottom),
          height: percent(height),
        });
        element.style.setProperty('--strength', percent(0.25 + 0.5 * cell.velocity));
      }
      field.replaceChildren(...places.map(({ element }) => element));
      scale.replaceChildren();
      for (let c = 12 * Math.ceil(Math.max(start, 0) / 12); c < start + span; c += 12) {
        const label = scale.appendChild(h('span', {}, nameOfNote(c)));
        label.style.left = percent((c - start) / span);
      }
    },

    /** @param {Zone | undefined} zone It is also where the Tab key lands. */
    mark(zone) {
      for (const { cell, element } of places) {
        const isChosen = Boolean(zone) && cell.zone === zone;
        element.ariaPressed = String(isChosen);
        element.tabIndex = isChosen ? 0 : -1;
      }
    },

    /** @type {(note: number, velocity: number) => void} */
    flash(note, velocity) {
      places
        .find(
          ({ left, right, bottom, height }) =>
            note >= left && note <= right && velocity <= bottom + height,
        )
        ?.element.animate({ backgroundColor: 'var(--accent)', offset: 0 }, FLASH_MILLISECONDS);
    },
  };
}
