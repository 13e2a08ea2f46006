/**
 * @typedef {'INVALID_ARGUMENT' | 'UNKNOWN_OPTION' | 'LIMIT_EXCEEDED' | 'INVALID_FILE'
 *   | 'UNSUPPORTED' | 'NO_SOLUTION' | 'UNSTABLE' | 'OUT_OF_MEMORY' | 'QUEUE_FULL' | 'DISPOSED'
 *   | 'ABORTED' | 'LOAD_FAILED' | 'INTERNAL'} ErrorCode
 */

/**
 * Something worth knowing about a result that is still usable.
 * @typedef {{ code: string, message: string }} Warning
 */

/** Every failure of the library. `code` is stable between releases; the message is for people. */
export class RingdownError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {{ cause?: unknown }} [options]
   */
  constructor(code, message, options) {
    super(message, options);
    this.name = 'RingdownError';
    /** @readonly */
    this.code = code;
  }
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
