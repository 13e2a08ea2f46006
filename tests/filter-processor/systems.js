// Systems to play, and their outputs in double precision, from the definitions.
export const sampleRate = 48000;
export const digital = (kind, fields) => ({ kind, domain: 'z', sampleRate, ...fields });
export const cascade = (...sections) => digital('sos', { sections });
export const fir = (b) => digital('tf', { b, a: [1] });

/** The bilinear transform of (low w^2 + band w s / q) / (s^2 + w s / q + w^2), prewarped. */
function section(frequency, q, low, band) {
  const k = Math.tan((Math.PI * frequency) / sampleRate);
  const [l, b] = [low * k * k, (band * k) / q];
  return [l + b, 2 * l, l - b, 1 + k / q + k * k, 2 * (k * k - 1), 1 - k / q + k * k];
}

export const bandpass = (frequency, q) => section(frequency, q, 0, 1);

export function butterworth(order, frequency) {
  const q = (i) => 0.5 / Math.sin((Math.PI * (2 * i + 1)) / (2 * order));
  return cascade(...Array.from({ length: order / 2 }, (_, i) => section(frequency, q(i), 1, 0)));
}

/** The difference equation. It passes over zero coefficients, so long sparse filters are quick. */
export function difference(b, a, input) {
  const terms = (list) => Array.from(list, (c, k) => [k, c]).filter(([, c]) => c !== 0);
  const [forward, backward] = [terms(b), terms(a).slice(1)];
  const output = new Float64Array(input.length);
  for (let n = 0; n < input.length; n++) {
    let sum = 0;
    for (const term of forward) if (term[0] <= n) sum += term[1] * input[n - term[0]];
    for (const term of backward) if (term[0] <= n) sum -= term[1] * output[n - term[0]];
    output[n] = sum / a[0];
  }
  return output;
}

export const throughSection = (input, row) =>
  difference(row.slice(0, row.length / 2), row.slice(row.length / 2), input);

export const throughCascade = ({ sections }, input) => sections.reduce(throughSection, input);

export function throughStates({ A, B, C, D }, inputs) {
  const dot = (row, x) => row.reduce((sum, value, j) => sum + value * x[j], 0);
  const outputs = D.map(() => new Float64Array(inputs[0].length));
  let state = A.map(() => 0);
  for (let n = 0; n < inputs[0].length; n++) {
    const u = inputs.map((input) => input[n]);
    for (let i = 0; i < D.length; i++) outputs[i][n] = dot(C[i], state) + dot(D[i], u);
    state = A.map((row, i) => dot(row, state) + dot(B[i], u));
  }
  return outputs;
}
