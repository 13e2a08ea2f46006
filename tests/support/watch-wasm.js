/**
 * Shows every wasm instance made from now on to `watch(exports)`, which may replace exports in that
 * object before the library sees them.
 */
export function watchWasm(watch) {
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (module, imports) => {
    const exports = { ...(await instantiate(module, imports)).exports };
    watch(exports);
    return { exports };
  };
}

/** Gives a function that tells the bytes held by the instances made from now on. */
export function watchMemory() {
  const memories = [];
  watchWasm(({ memory }) => memories.push(memory));
  return () => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
}
