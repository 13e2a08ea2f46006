/** @satisfies {Record<string, import('../protocol.js').Control>} */
export const stringControls = Object.freeze({});
