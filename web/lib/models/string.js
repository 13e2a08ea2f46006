import { record } from '../checks/index.js';

/** @typedef {object} StringModel */

export const stringModel = record({});
