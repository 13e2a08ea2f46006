// Hands the microphone's samples to the page, untouched.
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
    process([[samples]]) {
      if (samples) this.port.postMessage(samples);
      return this.isOpen;
    }
  },
);
