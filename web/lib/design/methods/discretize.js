/** @param {import('../instance.js').Call} _call */
export const discretizeMethods = (_call) => ({});
