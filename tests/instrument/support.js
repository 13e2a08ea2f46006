import { loadRenderer } from 'ringdown';
import { hann, magnitudeDb, render, spectrumAt } from '../support/signals.js';

export const RATE = 24000;
export const dsp = await loadRenderer();

export const SINE = {
  kind: 'modal',
  sampleRate: RATE,
  modes: [{ frequency: 300, t60: 30, amplitude: 0.5, phase: -Math.PI / 2 }],
};
export const STRING = { kind: 'string', notes: [{ frequency: 220, t60: 30 }] };
export const MODELS = { modal: SINE, string: STRING };

export const hertzOf = (note) => 440 * 2 ** ((note - 69) / 12);

/** What `script` asks of an instrument, in as many channels as `options` has, or in one. */
export function playChannels(model, seconds, script, options) {
  const instrument = dsp.createInstrument({ sampleRate: RATE, model, ...options });
  script(instrument);
  const outputs = render(instrument, Math.round(seconds * RATE), { channels: options?.channels });
  instrument.dispose();
  return outputs;
}

export const play = (...given) => playChannels(...given)[0];

const around = (samples, time, seconds) =>
  hann(samples.subarray(Math.round(time * RATE), Math.round((time + seconds) * RATE)));

/** Of one key's fundamental, in the 0.1 s from `time`. */
export const levelDb = (samples, note, time) =>
  magnitudeDb(spectrumAt(around(samples, time, 0.1), hertzOf(note), RATE));

/** The frequency of a tone within 10 Hz of `near`, by how far its phase moves in 50 ms. */
export function frequencyAt(samples, near, time) {
  const [a, b] = [0, 0.05].map((lag) => spectrumAt(around(samples, time + lag, 0.2), near, RATE));
  const turns = (Math.atan2(b.im, b.re) - Math.atan2(a.im, a.re)) / (2 * Math.PI) - 0.05 * near;
  return near + (turns - Math.round(turns)) / 0.05;
}

/** The keys among `notes` that still ring at `time`, within 20 dB of their start. */
export const ringing = (samples, notes, time) =>
  notes.filter((note) => levelDb(samples, note, time) > levelDb(samples, note, 0.02) - 20);
