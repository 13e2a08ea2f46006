// From a set of samples to an instrument. No more than a recording a worker is in memory at once.
import { readSample } from './audio.js';
import { checkTakes, loudnessOf, onsetOf, peakOf, setLoudness, settleLayers } from './levels.js';
import { sum } from './lists.js';
import { settleNotes } from './pitches.js';
import { copiesFor } from './ranges.js';

/** @import { AsyncDesigner, InstrumentFit, Renderer, Zone } from 'ringdown' */
/** @import { Files, Sample, SampleSet } from './set.js' */

/**
 * @typedef {object} Fitting
 * @property {Files} files
 * @property {AsyncDesigner} design
 * @property {Renderer} dsp
 * @property {AbortSignal} [signal]
 * @property {(stage: 'Reading' | 'Listening' | 'Fitting', fraction: number) => void} [onProgress]
 * @property {(sample: Sample, zone?: Zone) => void} [onZone]
 * @property {number} [maxBytes]
 * @property {number} [loudness] of a note at full velocity, in LUFS. Default: as recorded.
 * @property {boolean} [evenLoudness]
 */

/** @typedef {InstrumentFit['notes'][number] & { sample: Sample, zone?: Zone }} FittedNote */
/** @typedef {Awaited<ReturnType<typeof fitSet>>} SetFit */
/** @typedef {{ channels: number, bytes: number, peakDb: number, lufs: number, warnings: string[] }} Survey */

/** A fit this small, of a note's start, is quick and finds the same pitch. */
const PROBE = { bytes: 200, seconds: 3, leadSeconds: 0.1 };

/** @type {(sample: Sample, fitting: Fitting) => Promise<Survey>} Its levels are without its gain. */
async function survey(sample, { files, dsp }) {
  let bytes = 0;
  /** @param {string} path */
  async function read(path) {
    const file = await files.read(path);
    bytes = file.length;
    return file;
  }
  try {
    const sound = await readSample({ ...files, read }, { ...sample, gain: 1 });
    const peakDb = 20 * Math.log10(peakOf(sound.channels));
    const { channels, warnings = [] } = sound;
    return { channels: channels.length, bytes, peakDb, lufs: loudnessOf(dsp, sound), warnings };
  } catch {
    // The fit reports it, and leaves it out.
    return { channels: 1, bytes, peakDb: Number.NaN, lufs: Number.NaN, warnings: [] };
  }
}

/** @type {(samples: Sample[], fitting: Fitting) => Promise<(number | undefined)[]>} */
async function listen(samples, { files, design, signal, onProgress }) {
  const recordings = samples.map((sample) => ({
    channels: 1,
    async read() {
      const { channels, sampleRate } = await readSample(files, sample);
      const start = Math.max(0, onsetOf(channels) - PROBE.leadSeconds * sampleRate);
      const end = start + PROBE.seconds * sampleRate;
      return { channels: channels.map((channel) => channel.slice(start, end)), sampleRate };
    },
  }));
  try {
    const { notes } = await design
      .with({ signal, onProgress: (fraction) => onProgress?.('Listening', fraction) })
      .fitInstrument(recordings, { maxBytes: PROBE.bytes * samples.length });
    return notes.map(({ pitch }) => pitch);
  } catch (error) {
    if (Object(error).code !== 'NO_SOLUTION') throw error;
    return samples.map(() => undefined);
  }
}

/**
 * Fits samples whose notes and velocities are settled.
 * @param {Sample[]} samples
 * @param {number[]} channels how many each has
 * @param {Fitting} fitting
 */
export async function fitSamples(samples, channels, fitting) {
  const { files, design, signal, onProgress, onZone, maxBytes, evenLoudness } = fitting;
  const recordings = samples.map((sample, i) => {
    const { name, note, velocity, release } = sample;
    const read = () => readSample(files, sample);
    return { name, note, velocity, release, channels: channels[i], read };
  });
  /** @type {(Zone | undefined)[]} */
  const zones = [];
  const { model, notes, warnings } = await design
    .with({
      signal,
      onProgress: (fraction) => onProgress?.('Fitting', fraction),
      onZone(i, zone) {
        zones[i] = zone;
        onZone?.(samples[i], zone);
      },
    })
    .fitInstrument(recordings, { maxBytes, evenLoudness });
  /** @type {FittedNote[]} */
  const fitted = notes.map((report, i) => ({ ...report, sample: samples[i], zone: zones[i] }));
  return { model, notes: fitted, warnings };
}

/**
 * @param {SampleSet} set its samples get their notes, velocities and gains
 * @param {Fitting} fitting
 */
export async function fitSet({ samples, notices }, fitting) {
  /** @type {Map<Sample, Survey>} */
  const surveys = new Map();
  for (const sample of samples) {
    fitting.signal?.throwIfAborted();
    fitting.onProgress?.('Reading', surveys.size / samples.length);
    surveys.set(sample, await survey(sample, fitting));
  }
  const surveyOf = (/** @type {Sample} */ sample) => /** @type {Survey} */ (surveys.get(sample));
  const lufsOf = (/** @type {Sample} */ sample) =>
    surveyOf(sample).lufs + 20 * Math.log10(Math.abs(sample.gain ?? 1));
  const hear = (/** @type {Sample[]} */ some) => listen(some, fitting);

  const ofNotes = await settleNotes(samples, hear);
  const ofLayers = settleLayers(samples, (sample) => surveyOf(sample).peakDb);
  if (fitting.loudness !== undefined) setLoudness(samples, lufsOf, fitting.loudness);
  const copies = await copiesFor(samples, lufsOf, hear);
  for (const [copy, original] of copies) surveys.set(copy, surveyOf(original));

  const all = [...samples, ...copies.keys()];
  const channels = all.map((sample) => surveyOf(sample).channels);
  const fit = await fitSamples(all, channels, fitting);
  const byFile = [...new Map(samples.map((sample) => [sample.path, sample])).values()];
  const ofFiles = byFile.flatMap((sample) =>
    surveyOf(sample).warnings.map((warning) => `${sample.name}: ${warning}`),
  );
  const ofTakes = checkTakes(
    fit.notes
      .filter(({ zone }) => zone)
      .map((note) => ({ ...note, levelDb: lufsOf(note.sample) + (note.gainDb ?? 0) })),
  );
  return {
    ...fit,
    notices: [...notices, ...ofFiles, ...ofNotes, ...ofLayers, ...ofTakes],
    copies: copies.size,
    recordedBytes: sum(byFile.map((sample) => surveyOf(sample).bytes)),
  };
}
