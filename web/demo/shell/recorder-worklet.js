// Hands the microphone's channels to the page, untouched.
const scope = /** @type {any} */ (globalThis);

scope.registerProcessor(
  'demo-recorder',
  class extends scope.AudioWorkletProcessor {
    isOpen = true;

    constructor() {
      super();
      this.port.onmessage = () => {
        this.isOpen = false;
      };
    }

    /** @param {Float32Array[][]} inputs */
    process([channels]) {
      if (channels.length > 0) this.port.postMessage(channels);
      return this.isOpen;
    }
  },
);
