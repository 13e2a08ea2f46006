/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const oscillatorControls = Object.freeze({});
