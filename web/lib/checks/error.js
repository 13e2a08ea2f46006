/**
 * @typedef {'INVALID_ARGUMENT' | 'UNKNOWN_OPTION' | 'LIMIT_EXCEEDED' | 'INVALID_FILE'
 *   | 'UNSUPPORTED' | 'NO_SOLUTION' | 'UNSTABLE' | 'OUT_OF_MEMORY' | 'QUEUE_FULL' | 'DISPOSED'
 *   | 'ABORTED' | 'LOAD_FAILED' | 'INTERNAL'} ErrorCode
 */

/**
 * Something worth knowing about a result that is still usable.
 * @typedef {{ code: string, message: string }} Warning
 */

/**
 * What the message of an error says, for a program.
 * @typedef {object} ErrorDetails
 * @property {string} [argument] the one that was refused, such as `model.modes[2].t60`
 * @property {import('./scalars.js').Range} [range] of a number that was refused
 */

/** Every failure of the library. `code` is stable between releases; the message is for people. */
export class RingdownError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {{ cause?: unknown, details?: ErrorDetails }} [options]
   */
  constructor(code, message, options) {
    super(message, options);
    this.name = 'RingdownError';
    /** @readonly */
    this.code = code;
    /** @readonly @type {ErrorDetails} */
    this.details = options?.details ?? {};
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
