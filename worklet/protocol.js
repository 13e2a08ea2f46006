// What both threads must agree on. tests/api/shared-constants.test.js holds the numbers equal to
// those of wasm/dsp/.

export const BLOCK = 128;
export const MAX_CHANNELS = 32;
export const MAX_CONTROLS = 16;
export const MAX_EVENTS = 65536;

export const OK = 0;
export const NO_MEMORY = 1;
export const QUEUE_FULL = 2;
export const INCOMPLETE = 3;

/**
 * A continuous control, as Web Audio describes an AudioParam.
 * @typedef {object} Control
 * @property {number} defaultValue
 * @property {number} minValue
 * @property {number} maxValue
 * @property {'a-rate' | 'k-rate'} automationRate
 */

/** The last message to a processor. Every other is an encoded request. */
export const DISPOSE = 'dispose';

/**
 * The version lets two releases share a page.
 * @param {string} name
 */
export const registeredName = (name) => `ringdown-${name}@${RINGDOWN_VERSION}`;
