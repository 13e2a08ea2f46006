/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const phaserControls = Object.freeze({});
