// The page's own worklet. Loaded ahead of Ringdown's, it also sees what that does in their scope.
const seen = { memories: [], processCalls: 0, openPorts: 0 };

WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    seen.memories.push(this.exports.memory);
  }
};

const register = registerProcessor;
globalThis.registerProcessor = (name, Processor) =>
  register(
    name,
    class extends Processor {
      constructor(options) {
        super(options);
        seen.openPorts++;
        const close = this.port.close.bind(this.port);
        this.port.close = () => {
          seen.openPorts--;
          close();
        };
      }

      process(...args) {
        seen.processCalls++;
        return super.process(...args);
      }
    },
  );

register(
  'spy',
  class extends AudioWorkletProcessor {
    constructor() {
      super();
      this.port.onmessage = () => {
        const { memories, ...counts } = seen;
        this.port.postMessage({ ...counts, sizes: memories.map((each) => each.buffer.byteLength) });
      };
    }

    /** Plays the counts too, since a port need not work once an offline context has finished. */
    process(_inputs, [[output]]) {
      output.fill(seen.processCalls);
      return true;
    }
  },
);
