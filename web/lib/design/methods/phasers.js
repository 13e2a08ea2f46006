/** @param {import('../instance.js').Call} _call */
export const phaserMethods = (_call) => ({});
