// Responses from their definitions, so that no fit is judged by the code that made it.
import { readFileSync } from 'node:fs';
import { parseResponse } from 'ringdown';
import { dataPath, readReference } from '../support/data.js';
import { magnitudeDb, spectrumAt } from '../support/signals.js';

export const sampleRate = 48000;

export const logGrid = (low, high, length) =>
  Array.from({ length }, (_, i) => low * (high / low) ** (i / (length - 1)));

export const evenGrid = (high, length) =>
  Array.from({ length }, (_, i) => (high * i) / (length - 1));

export const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

export const largest = (values) => Math.max(...Array.from(values, Math.abs));

/** The response of b / a at `omega` radians a sample. */
export function ratioAt({ b, a }, omega) {
  const [above, below] = [b, a].map((taps) => spectrumAt(taps, omega, 2 * Math.PI));
  const size = below.re ** 2 + below.im ** 2;
  return {
    re: (above.re * below.re + above.im * below.im) / size,
    im: (above.im * below.re - above.re * below.im) / size,
  };
}

export const distance = (x, y) => Math.hypot(x.re - y.re, x.im - y.im);

export const sectionsAt = (rows, frequency) =>
  rows.map((row) =>
    ratioAt({ b: row.slice(0, 3), a: row.slice(3) }, (2 * Math.PI * frequency) / sampleRate),
  );

export const levelOf = (rows, frequency) =>
  sectionsAt(rows, frequency).reduce((sum, value) => sum + magnitudeDb(value), 0);

export const phaseOf = (rows, frequency) =>
  sectionsAt(rows, frequency).reduce((sum, { re, im }) => sum + Math.atan2(im, re), 0);

export const wrap = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));

export const measure = (rows, frequencies = logGrid(20, 20000, 480)) => ({
  frequencies,
  magnitudeDb: frequencies.map((frequency) => levelOf(rows, frequency)),
});

export function peakingSection(frequency, q, gainDb) {
  const omega = (2 * Math.PI * frequency) / sampleRate;
  const side = (width) => [1 + width, -2 * Math.cos(omega), 1 - width];
  const [width, gain] = [Math.sin(omega) / (2 * q), 10 ** (gainDb / 40)];
  return [...side(width * gain), ...side(width / gain)];
}

/** The Schur-Cohn test, on coefficients in rising powers of 1/z. */
export function hasRootsInside(p) {
  if (p.length === 1) return true;
  const reflection = p.at(-1) / p[0];
  const lower = p.slice(0, -1).map((value, i) => value - reflection * p[p.length - 1 - i]);
  return Math.abs(reflection) < 1 && hasRootsInside(lower);
}

export const readResponse = (name) => parseResponse(readFileSync(dataPath(`responses/${name}`)));

/** The errors in dB that the SciPy cascade fit leaves with 8 sections, as baselineError measures. */
export const BASELINE_ERRORS = readReference('responses.json');

/** RMS at 400 log-spaced points from 20 Hz to 19 kHz, against straight lines between the points. */
export function baselineError(rows, { frequencies, magnitudeDb: levels }) {
  const errors = logGrid(20, 19000, 400).map((frequency) => {
    const i = Math.max(
      1,
      frequencies.findIndex((point) => point >= frequency),
    );
    const share = (frequency - frequencies[i - 1]) / (frequencies[i] - frequencies[i - 1]);
    return levelOf(rows, frequency) - levels[i - 1] - share * (levels[i] - levels[i - 1]);
  });
  return rms(errors);
}

/** The ten synthetic points of "Fitting Filters to Measured Amplitude Responses" (J. O. Smith). */
export const TEN_POINTS = {
  frequencies: logGrid(100, 3000, 10),
  magnitudeDb: [2, 4, 6, 8, 10, 10, 8, 6, 4, 2],
};

export function fitTenPoints(design) {
  const target = design.minimumPhaseResponse(TEN_POINTS, {
    sampleRate: 10000,
    fftSize: 512,
    extension: 'slope',
  });
  const w = target.frequencies.map((frequency) => (2 * Math.PI * frequency) / 10000);
  const weights = target.frequencies.map((frequency) => 1 / (frequency + 1));
  return { target, filter: design.invfreqz(target.spectrum, w, 1, 4, { weights }) };
}
