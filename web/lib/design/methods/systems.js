/** @param {import('../instance.js').Call} _call */
export const systemMethods = (_call) => ({});
