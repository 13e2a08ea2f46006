import { record } from '../checks/index.js';

/** @typedef {object} Excitation */

export const excitation = record({});
