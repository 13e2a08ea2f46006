const phaser = {
  preset: 'four-stage',
  order: 2,
  frequencies: [300, 900],
  bandwidths: [100, 200],
  mode: 'normal',
  shape: 'sine',
  oversample: 2,
  channels: 2,
  depth: 0.9,
  feedback: 0.3,
  rate: 1,
  sweep: 1,
  position: 0.5,
  stereoPhase: 1,
  domain: 'z',
  sampleRate: 48000,
};

export default () => ({
  phaserResponse: [phaser, [0, 440, 5000]],
  phaserNotches: [phaser],
  placeNotches: [
    [300, 900],
    { order: 2, bandwidths: [100, 200], domain: 'z', sampleRate: 48000, oversample: 1 },
  ],
  spaceNotches: [4, { low: 200, high: 4000, scale: 'bark' }],
});
