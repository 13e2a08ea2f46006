/** @param {import('../instance.js').Call} _call */
export const modeMethods = (_call) => ({});
