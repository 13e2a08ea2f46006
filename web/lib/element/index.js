// Importing this defines the custom elements. Where there is no DOM, it does nothing.
import { elementClass } from './host.js';
import { createPanel } from './panels/instrument.js';

/**
 * What the three elements share. Each fires `load` when it shows a model, and `error` when it cannot.
 * @typedef {object} RingdownElementProperties
 * @property {string} src the URL of a model file, as the attribute
 * @property {object | undefined} model what is shown, with the listener's changes; set it to show another
 * @property {AudioContext} context Default: one that all the elements of the page share.
 */

/** @typedef {HTMLElement & RingdownElementProperties} RingdownElement */

const ELEMENTS = {
  'ringdown-instrument': { title: 'Instrument', open: async () => ({ createPanel }) },
  // The effects need the designer, which a page that only plays should not load.
  'ringdown-phaser': { title: 'Phaser', open: () => import('./panels/phaser.js') },
  'ringdown-filter-fit': { title: 'Filter fit', open: () => import('./panels/filter.js') },
};

if (globalThis.customElements) {
  for (const [tag, { title, open }] of Object.entries(ELEMENTS)) {
    if (!customElements.get(tag)) customElements.define(tag, elementClass(title, open));
  }
}
