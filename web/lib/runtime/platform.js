/**
 * One of Node's own modules. The name is a variable so that bundlers leave it alone.
 * @param {string} name
 * @returns {Promise<any>}
 */
export const importBuiltin = (name) => import(/* webpackIgnore: true */ /* @vite-ignore */ name);

export const isNode = () => globalThis.process?.versions?.node !== undefined;
