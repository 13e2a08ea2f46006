/** @param {import('../instance.js').Call} _call */
export const stateSpaceMethods = (_call) => ({});
