// Importing this defines the custom elements. Where there is no DOM, it does nothing.
import { elementClass } from './host.js';
import * as filter from './panels/filter.js';
import * as instrument from './panels/instrument.js';
import * as phaser from './panels/phaser.js';

/**
 * What the three elements share. Each fires `load` when it shows a model, and `error` when it cannot.
 * @typedef {object} RingdownElementProperties
 * @property {string} src the URL of a model file, as the attribute
 * @property {object | undefined} model what is shown, with the listener's changes; set it to show another
 * @property {AudioContext} context Default: one that all the elements of the page share.
 */

/** @typedef {HTMLElement & RingdownElementProperties} RingdownElement */

const ELEMENTS = {
  'ringdown-instrument': { title: 'Instrument', createPanel: instrument.createPanel },
  'ringdown-phaser': { title: 'Phaser', createPanel: phaser.createPanel, preset: phaser.DEFAULT },
  'ringdown-filter-fit': {
    title: 'Filter fit',
    createPanel: filter.createPanel,
    preset: filter.DEFAULT,
  },
};

if (globalThis.customElements) {
  for (const [tag, kind] of Object.entries(ELEMENTS)) {
    if (!customElements.get(tag)) customElements.define(tag, elementClass(kind));
  }
}
