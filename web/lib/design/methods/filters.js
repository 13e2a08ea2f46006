/** @param {import('../instance.js').Call} _call */
export const filterMethods = (_call) => ({});
