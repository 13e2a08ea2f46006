/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const filterControls = Object.freeze({});
