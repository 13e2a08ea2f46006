// The pitch and the loudness of notes as they are played. Both are measured on the waveform, and
// share nothing with the fit, which goes by spectra.
import { cents, energy, hann, render } from '../support/signals.js';
import { biquad, butterworth, mean } from './fidelity.js';
import { dsp, hertzOf } from './support.js';

const channelsOf = ({ zones }) => Math.max(...zones.map(({ residues }) => residues.length));

/** How often a note must be struck for each of its takes to be heard. */
export const mostTakes = ({ zones }) =>
  Math.max(
    ...zones.map((a) => zones.filter((b) => a.note === b.note && a.velocity === b.velocity).length),
  );

/** Every key from the lowest zone's to the highest's. */
export const keysOf = ({ zones }) =>
  Array.from({ length: zones.at(-1).note - zones[0].note + 1 }, (_, i) => zones[0].note + i);

/** Gives a function that plays one note after another on one instrument, so that takes take turns. */
export function striker(t, model, sampleRate, options) {
  const channels = channelsOf(model);
  const keys = dsp.createInstrument({ sampleRate, model, channels, variation: 0, ...options });
  t.after(() => keys.dispose());
  return (note, velocity, seconds) => {
    keys.noteOn({ note, velocity });
    const played = render(keys, Math.round(seconds * sampleRate), { channels });
    keys.midi([0xb0, 120, 0]);
    render(keys, Math.round(0.1 * sampleRate), { channels });
    return played;
  };
}

/** The lag of the largest autocorrelation within 4 % of `near`, between samples. */
function lagNear(channels, near) {
  const correlation = (lag) =>
    channels.reduce((total, samples) => {
      let sum = 0;
      for (let n = lag; n < samples.length; n++) sum += samples[n] * samples[n - lag];
      return total + sum;
    }, 0);
  let lag = Math.round(near);
  let [before, at, after] = [lag - 1, lag, lag + 1].map(correlation);
  while (Math.max(before, after) > at && Math.abs(lag / near - 1) < 0.04) {
    if (after > before) [before, at, after] = [at, after, correlation(++lag + 1)];
    else [before, at, after] = [correlation(--lag - 1), before, at];
  }
  return lag + (after - before) / (2 * (2 * at - before - after));
}

/** How sharp of `note` a sound is, by the time that `periods` take in a band of ratios to that pitch. */
function centsInBand(channels, sampleRate, note, [low, high], periods) {
  const pitch = hertzOf(note);
  const band = (samples) =>
    butterworth(
      butterworth(samples, 'highpass', low * pitch, sampleRate),
      'lowpass',
      Math.min(high * pitch, 0.45 * sampleRate),
      sampleRate,
    );
  const heard = channels.map((samples) =>
    hann([band, band, band, band].reduce((x, pass) => pass(x), samples)),
  );
  const lag = (periods * sampleRate) / pitch;
  return cents(lag, lagNear(heard, lag));
}

/** Of a bar or a bell: the period of its partial at `ratio`, over enough periods to shed its neighbours. */
export const centsOfPartial = (ratio) => (channels, sampleRate, note) =>
  centsInBand(channels, sampleRate, note + 12 * Math.log2(ratio), [0.9, 1.1], 12);

/** The ear takes no pitch from overtones above about this, in Hz. */
const HIGHEST_OVERTONE = 2800;

/** Of a string: that of its first six partials, or of those that the ear goes by. */
export function centsOfString(channels, sampleRate, note) {
  const highest = Math.min(6, HIGHEST_OVERTONE / hertzOf(note));
  return highest > 2
    ? centsInBand(channels, sampleRate, note, [0.7, highest], 4)
    : centsOfPartial(1)(channels, sampleRate, note);
}

export const LOUDNESS_RATE = 48000;
export const LOUDNESS_SECONDS = 0.4;
/** The two stages of ITU-R BS.1770, for that rate. */
const K_WEIGHTING = [
  [
    [1.53512485958697, -2.69169618940638, 1.19839281085285],
    [1, -1.69065929318241, 0.73248077421585],
  ],
  [
    [1, -2, 1],
    [1, -1.99004745483398, 0.99007225036621],
  ],
];

export function loudnessDb(channels) {
  const weighted = channels.map((samples) =>
    K_WEIGHTING.reduce((x, [b, a]) => biquad(x, b, a), samples),
  );
  return 10 * Math.log10(mean(weighted.map(energy)) / channels[0].length);
}

/** For each key, the loudness of each of its takes. */
export function loudnessOfKeys(t, model, velocity) {
  const strike = striker(t, model, LOUDNESS_RATE);
  const length = mostTakes(model);
  return keysOf(model).map((note) =>
    Array.from({ length }, () => loudnessDb(strike(note, velocity, LOUDNESS_SECONDS))),
  );
}

/** The largest difference between any two notes of one key, or of two neighbours. */
export function largestStepDb(keys) {
  const spreads = keys.map((takes, i) => {
    const both = [...takes, ...(keys[i + 1] ?? [])];
    return Math.max(...both) - Math.min(...both);
  });
  return Math.max(...spreads);
}
