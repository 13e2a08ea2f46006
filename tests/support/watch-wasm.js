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
  watchWasm(({ memory }) => memory && memories.push(memory));
  return () => memories.reduce((sum, memory) => sum + memory.buffer.byteLength, 0);
}

/**
 * Gives a function that runs some work and tells the milliseconds of each call that it made of these
 * exports, in the instances made from now on. A call includes finding room for its message and
 * copying that in. Validating and encoding a request is the main thread's work.
 */
export function watchCalls(names) {
  let [calls, reserved] = [[], undefined];
  watchWasm((exports) => {
    const { reserve } = exports;
    if (!reserve) return;
    exports.reserve = (size) => {
      reserved = performance.now();
      return reserve(size);
    };
    for (const name of names) {
      const original = exports[name];
      exports[name] = (...values) => {
        const start = name === 'render' ? performance.now() : reserved;
        const result = original(...values);
        calls.push(performance.now() - start);
        return result;
      };
    }
  });
  return (work) => {
    calls = [];
    work();
    return calls;
  };
}

/** The same, in all. */
export function watchTime(names) {
  const callsOf = watchCalls(names);
  return (work) => callsOf(work).reduce((sum, ms) => sum + ms, 0);
}
