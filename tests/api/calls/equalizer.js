const sampleRate = 8000;
const curve = { frequencies: [100, 300, 1000, 3000], magnitudeDb: [0, 6, -3, 1] };
const equalizer = {
  filters: [{ type: 'peaking', frequency: 300, gainDb: -4, q: 1 }],
  preampDb: -1,
};
const sweepOptions = { sampleRate: 3000, duration: 0.5, band: [100, 1200], levelDb: -12 };

export default (design) => {
  const sweep = design.exponentialSweep(sweepOptions);
  return {
    fitEqualizer: [
      curve,
      {
        sampleRate,
        filters: 2,
        target: { frequencies: [100, 3000], magnitudeDb: [1, 0] },
        band: [100, 3000],
        gainDb: [-9, 9],
        q: [0.5, 4],
        shelfQ: [0.5, 1],
        maxBoostDb: 4,
        smoothing: 0.1,
        graphic: [300, 1000],
        gainStepDb: 0.5,
        qStep: 0.1,
        frequencyStep: 1,
        start: equalizer,
      },
    ],
    buildEqualizer: [equalizer, { sampleRate }],
    parseEqualizer: [
      'Channel: L\nFilter: ON PK Fc 300 Hz Gain 3 dB Q 1',
      { sampleRate, channel: 'L' },
    ],
    exportEqualizer: [equalizer, { format: 'wav', name: 'Mine', sampleRate, taps: 512 }],
    exponentialSweep: [sweepOptions],
    deconvolveSweep: [sweep.samples, sweep, { duration: 0.1, calibration: curve }],
  };
};
