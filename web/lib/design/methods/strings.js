/** @param {import('../instance.js').Call} _call */
export const stringMethods = (_call) => ({});
