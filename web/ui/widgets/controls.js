// Labelled native controls. `set` shows a value without calling back.
import { box, h } from './dom.js';
import { format } from './units.js';

/**
 * @template Value
 * @typedef {{ element: HTMLElement, set(value: Value): void }} Control
 */

/**
 * @typedef {object} Range
 * @property {string} label
 * @property {number} min
 * @property {number} max
 * @property {number} [step] Default: a hundredth of the way.
 * @property {boolean} [log]
 * @property {string} [unit]
 * @property {(value: number) => string} [text] in place of the number and its unit
 */

let radioGroups = 0;

/** @type {(label: string, onclick: () => unknown, className?: string) => HTMLButtonElement} */
export const button = (label, onclick, className) =>
  h('button', { type: 'button', class: className, onclick: () => onclick() }, label);

/**
 * @param {Range} range
 * @param {(value: number) => unknown} onInput
 */
export function slider({ label, min, max, step, log, unit, text }, onInput) {
  const [toTrack, fromTrack] = log ? [Math.log, Math.exp] : [Number, Number];
  const [from, to] = [toTrack(min), toTrack(max)];
  const track = { min: from, max: to, step: step ?? (log ? 'any' : (to - from) / 100) };
  const input = h('input', { type: 'range', 'aria-label': label, ...track });
  const shown = h('span', { class: 'value', 'aria-hidden': 'true' });

  /** @param {number} value */
  function set(value) {
    input.value = String(toTrack(value));
    input.ariaValueText = shown.textContent = text?.(value) ?? format(value, unit);
    const share = (input.valueAsNumber - from) / (Number(input.max) - from || 1);
    input.style.setProperty('--filled', `${100 * share}%`);
  }
  input.addEventListener('input', () => {
    const value = Number(fromTrack(input.valueAsNumber).toPrecision(4));
    set(value);
    onInput(value);
  });
  return {
    element: h('label', { class: 'slider' }, h('span', {}, label), shown, input),
    input,
    set,
  };
}

/**
 * A slider for each field of a record.
 * @template {string} Key
 * @param {Record<Key, Range>} ranges
 * @param {(change: Partial<Record<Key, number>>) => unknown} onInput
 * @returns {Control<Record<Key, number>>}
 */
export function sliders(ranges, onInput) {
  const keys = /** @type {Key[]} */ (Object.keys(ranges));
  const all = keys.map((key) =>
    slider(ranges[key], (value) => onInput(/** @type {Record<Key, number>} */ ({ [key]: value }))),
  );
  return {
    element: box('sliders', ...all.map(({ element }) => element)),
    set(values) {
      for (const [i, key] of keys.entries()) all[i].set(values[key]);
    },
  };
}

/**
 * A row of radio buttons.
 * @template {string} Key
 * @param {string} label
 * @param {Record<Key, string>} labels
 * @param {(key: Key) => unknown} onChange
 */
export function choice(label, labels, onChange) {
  const name = `choice-${++radioGroups}`;
  const keys = /** @type {Key[]} */ (Object.keys(labels));
  const inputs = keys.map((key) =>
    h('input', { type: 'radio', name, onchange: () => onChange(key) }),
  );
  const segments = inputs.map((input, i) => h('label', {}, input, h('span', {}, labels[keys[i]])));
  return {
    element: h('div', { class: 'choice', role: 'radiogroup', 'aria-label': label }, ...segments),
    /** @type {(chosen: Key, disabled?: Key[]) => void} */
    set(chosen, disabled = []) {
      for (const [i, input] of inputs.entries()) {
        input.checked = keys[i] === chosen;
        input.disabled = disabled.includes(keys[i]);
      }
    },
  };
}

/**
 * @template {string} Key
 * @param {string} label
 * @param {Record<Key, string>} labels
 * @param {(key: Key) => unknown} onChange
 */
export function menu(label, labels, onChange) {
  const select = h('select', { 'aria-label': label });
  const value = () => /** @type {Key} */ (select.value);
  select.addEventListener('change', () => onChange(value()));
  /** @type {(chosen: string, options?: Record<string, string>) => void} */
  function set(chosen, options) {
    const rows = Object.entries(options ?? {}).map(([value, text]) => h('option', { value }, text));
    if (options) select.replaceChildren(...rows);
    select.value = chosen;
  }
  set(Object.keys(labels)[0], labels);
  return { element: h('label', { class: 'field' }, h('span', {}, label), select), set, value };
}

/** @type {(label: string, onChange: (on: boolean) => unknown) => Control<boolean>} */
export function toggle(label, onChange) {
  const input = h('input', { type: 'checkbox' });
  input.addEventListener('change', () => onChange(input.checked));
  return {
    element: h('label', { class: 'toggle' }, input, label),
    set(on) {
      input.checked = on;
    },
  };
}

/** @type {(label: string, onFiles: (files: File[]) => unknown, attributes?: object) => HTMLElement} */
export function filesButton(label, onFiles, attributes) {
  const input = h('input', { type: 'file', hidden: true, ...attributes });
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])];
    // Otherwise the same file could not be chosen twice.
    input.value = '';
    if (files.length > 0) onFiles(files);
  });
  return box(
    'contents',
    button(label, () => input.click()),
    input,
  );
}

/** @type {(label: string, onFile: (file: File) => unknown) => HTMLElement} */
export const fileButton = (label, onFile) => filesButton(label, ([file]) => onFile(file));
