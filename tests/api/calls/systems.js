const lowpass = { kind: 'tf', domain: 's', b: [1e7], a: [1, 2000, 1e7] };
const rate = { domain: 'z', sampleRate: 48000 };
const tf = { kind: 'tf', ...rate, b: [1, 0.5], a: [1, -0.5, 0.25] };
const zpk = { kind: 'zpk', ...rate, zeros: [{ re: -1, im: 0 }], poles: [0.5, 0.25], gain: 2 };
const sos = { kind: 'sos', ...rate, sections: [[1, 2, 1, 1, -0.5, 0.25]] };
const bank = { kind: 'parallel', ...rate, sections: [[1, 0.5, 0, 1, -1, 0.5]], direct: [0.5] };
const ss = {
  kind: 'ss',
  ...rate,
  A: [
    [0.5, -0.25],
    [1, 0],
  ],
  B: [[1], [0]],
  C: [[1, 0.5]],
  D: [[0.1]],
};
const modal = {
  kind: 'modal',
  sampleRate: 48000,
  modes: [{ frequency: 440, t60: 0.5, amplitude: 0.5, phase: 0.1 }],
};
const shear = [
  [1, 1],
  [0, 2],
];
const springs = [
  [2e6, -1e6],
  [-1e6, 2e6],
];

export default () => ({
  convert: [sos, 'ss', { form: 'observer', sampleRate: 48000 }],
  partialFractions: [tf],
  frequencyResponse: [bank, [100, 1000]],
  groupDelay: [tf, [100, 1000]],
  impulseResponse: [modal, 16],
  poles: [ss],
  zeros: [bank],
  stability: [zpk],
  series: [zpk, sos],
  parallel: [tf, ss],
  feedback: [tf, zpk, { sign: -1 }],
  discretize: [
    lowpass,
    {
      sampleRate: 48000,
      method: 'bilinear',
      aboveNyquist: 'error',
      prewarp: 500,
      matchFrequency: 500,
      bandwidth: 20000,
      extraZeros: 1,
      length: 64,
      taper: 0.5,
      antialias: true,
    },
  ],
  markovParameters: [ss, 4],
  simulate: [ss, [[1, 0, 0.5]], { initialState: [1, 0] }],
  transferMatrix: [ss, { kind: 'zpk' }],
  transpose: [ss],
  similarityTransform: [ss, shear],
  controllability: [ss, { tolerance: 1e-10 }],
  observability: [ss, { tolerance: 1e-10 }],
  minimalRealization: [ss, { tolerance: 1e-10 }],
  diagonalize: [ss, { form: 'complex', tolerance: 1e-13 }],
  massSpringModes: [
    { mass: [1, 1], stiffness: springs, damping: [4, 4] },
    { sampleRate: 48000, strike: 0, pickups: [1], quantity: 'velocity', peak: 1 },
  ],
});
