/** @typedef {Node | string | false | undefined} Child */

/** Some 30 frames a second are smooth enough, and leave a slow machine time for its audio. */
const FRAME_MILLISECONDS = 30;

/**
 * Makes an element. Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} [attributes] a function under `onclick` and the like is a listener
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** @type {(className: string, ...children: Child[]) => HTMLDivElement} */
export const box = (className, ...children) => h('div', { class: className }, ...children);

/** @type {(title: string, ...children: Child[]) => HTMLElement} */
export const group = (title, ...children) =>
  h('fieldset', { class: 'group' }, h('legend', {}, title), ...children);

/** @type {(...children: Child[]) => HTMLElement} */
export const hint = (...children) => h('p', { class: 'hint' }, ...children);

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Wraps slow work that reads the present state. Calls made while it runs share one more run.
 * @param {() => Promise<unknown>} work
 * @returns {() => Promise<unknown>}
 */
export function coalesce(work) {
  /** @type {Promise<unknown>} */
  let running = Promise.resolve();
  /** @type {Promise<unknown> | undefined} */
  let waiting;
  return () => {
    waiting ??= running.then(() => {
      waiting = undefined;
      return work();
    });
    running = waiting.catch(() => {});
    return waiting;
  };
}

/**
 * An animation that sleeps when there is nothing to show.
 * @param {() => unknown} step draws a frame, and gives a truthy value while something is happening
 * @param {number} linger seconds to go on after that
 * @returns {() => void} wakes it
 */
export function animation(step, linger) {
  let until = 0;
  const extend = () => {
    until = performance.now() + 1000 * linger;
  };
  let lastStep = 0;
  function frame() {
    const now = performance.now();
    if (now - lastStep >= FRAME_MILLISECONDS) {
      lastStep = now;
      if (step()) extend();
      if (now >= until) until = 0;
    }
    if (until > 0) requestAnimationFrame(frame);
  }
  return () => {
    if (until === 0) requestAnimationFrame(frame);
    extend();
  };
}
