import { byKind } from '../checks/index.js';
import { modalModel } from './modal.js';

/** @typedef {import('./modal.js').ModalModel} System */

/** The check of each linear kind. */
export const systemKinds = { modal: modalModel };

export const system = byKind(systemKinds);
