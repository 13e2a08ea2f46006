/** @param {import('../instance.js').Call} _call */
export const bodyMethods = (_call) => ({});
