// Loaded into every test by scripts/test.js. The engine zeroes output that is not finite, which would
// let any test of finite output pass. So here a render that had to do that throws.
const { instantiate } = WebAssembly;
const state = { isExpected: false, count: 0 };

function watched({ exports }) {
  let seen = 0;
  function render(handle, frames, inputs, outputs, controls, varying) {
    exports.render(handle, frames, inputs, outputs, controls, varying);
    const count = exports.scrubbed() - seen;
    if (count === 0) return;
    seen += count;
    state.count += count;
    if (!state.isExpected) throw new Error(`${count} samples of output were not finite`);
  }
  return { exports: { ...exports, render } };
}

WebAssembly.instantiate = async (...args) => {
  const made = await instantiate(...args);
  return made.exports?.scrubbed ? watched(made) : made;
};

/** The samples that the engine zeroed during `work`, for a test that overflows it on purpose. */
export function scrubbedBy(work) {
  Object.assign(state, { isExpected: true, count: 0 });
  try {
    work();
    return state.count;
  } finally {
    state.isExpected = false;
  }
}
