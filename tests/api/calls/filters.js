const response = {
  frequencies: [100, 300, 1000, 3000],
  magnitudeDb: [0, 6, -3, 1],
  phase: [0.2, 0, -0.4, 0.1],
};
const weights = [1, 2, 2, 1];
const measurement = {
  sampleRate: 8000,
  sections: 1,
  band: [100, 3000],
  weights,
  smoothing: 0.1,
  interpolation: 'linear',
};
const h = { re: [2, 1.2, 0.8, 0.7], im: [-0.2, -0.7, -0.4, -0.1] };
const w = [0.1, 0.7, 1.5, 2.8];
const samples = [0.5, 1, -0.6, 0.3, -0.2, 0.1];
const input = [1, 0.5, 0, 0, 0, 0];
const biquad = {
  kind: 'sos',
  domain: 'z',
  sampleRate: 8000,
  sections: [[1, 0.2, 0.1, 1, -0.5, 0.3]],
};
const guardBand = { sampleRate: 8000, order: 6, bandwidth: 3000 };

export default () => ({
  fitResponse: [response, { ...measurement, method: 'cascade', phase: 'minimum', start: biquad }],
  fitParallel: [response, measurement],
  invfreqz: [h, w, 1, 1, { weights, iterations: 1, stabilize: true, sampleRate: 8000 }],
  invfreqs: [h, w, 1, 1, { weights, iterations: 1, stabilize: true }],
  fitImpulseResponse: [
    samples,
    1,
    1,
    { method: 'steiglitz-mcbride', iterations: 1, input, stabilize: true, sampleRate: 8000 },
  ],
  linearPrediction: [samples, 2, { warp: 0.3, sampleRate: 8000 }],
  fitPowerSpectrum: [[4, 2, 0.8, 0.5], w, 1, 1, { weights, sampleRate: 8000 }],
  differentiator: [guardBand],
  integrator: [guardBand],
  minimumPhase: [samples],
  minimumPhaseResponse: [
    response,
    { sampleRate: 8000, fftSize: 256, interpolation: 'spline', extension: 'slope' },
  ],
  spectralFactor: [[1.25, 0.5]],
  smoothResponse: [response, { octaves: 1 }],
  warpCoefficient: ['bark', 8000],
  warpSignal: [samples, 0.5, { length: 16 }],
  exportFilter: [biquad, { format: 'c', name: 'eq' }],
  warpSystem: [biquad, 0.5],
});
