import { record } from '../checks/index.js';

/** @typedef {object} BodyModel */

export const bodyModel = record({});
