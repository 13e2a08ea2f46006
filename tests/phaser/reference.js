// A phaser in double precision that designs every section anew at every sample, from its poles.

/** The reflection coefficients, outer and inner, of each stage at `ratio` times its tuning. */
function reflections({ frequencies, bandwidths, sampleRate }, ratio) {
  const angle = (hz) => (Math.PI * Math.min(hz * ratio, 0.49 * sampleRate)) / sampleRate;
  const stages = [];
  if (bandwidths) {
    frequencies.forEach((frequency, i) => {
      const radius = Math.exp(-angle(bandwidths[i]));
      stages.push([-2 * radius * Math.cos(2 * angle(frequency)), radius ** 2]);
    });
  } else {
    const poles = frequencies.map((hz) => (1 - Math.tan(angle(hz))) / (1 + Math.tan(angle(hz))));
    for (let i = 0; i < poles.length; i += 2) {
      const [p, q = 1] = poles.slice(i);
      stages.push([-p - q, p * q]);
    }
  }
  return stages.map(([a1, a2]) => [a2, Math.max(-1, a1 / (1 + a2))]);
}

const complement = (k) => Math.sqrt(1 - k * k);

/** `octavesAt(n)` is the position of the sweep. */
export function referencePhaser(options, input, octavesAt) {
  const { depth = 1, feedback = 0 } = options;
  const outer = new Float64Array(12);
  const inner = new Float64Array(12);
  return Float64Array.from(input, (x, n) => {
    const stages = reflections(options, 2 ** octavesAt(n));
    const chainOutput = (u) => stages.reduce((y, [k], i) => k * y + complement(k) * outer[i], u);
    const free = chainOutput(0);
    let signal = (x + feedback * free) / (1 - feedback * (chainOutput(1) - free));
    stages.forEach(([k, innerK], i) => {
      const between = complement(k) * signal - k * outer[i];
      signal = k * signal + complement(k) * outer[i];
      outer[i] = innerK * between + complement(innerK) * inner[i];
      inner[i] = complement(innerK) * between - innerK * inner[i];
    });
    return (x + depth * signal) / (1 + Math.abs(depth));
  });
}
