// The steps of fitInstrument before and after each recording is fitted, wherever that happens.
import { MAX_CHANNELS } from '../../../../worklet/protocol.js';
import { messageOf, RingdownError } from '../../checks/error.js';
import {
  audioRate,
  flag,
  integer,
  isArrayLike,
  list,
  optional,
  options,
  record,
  refuse,
  text,
} from '../../checks/index.js';
import { MAX_ZONES, zoneKey } from '../../models/instrument.js';
import { noteNumber } from '../../models/notes.js';
import { detectors } from '../methods/detectors.js';
import { channelsOf } from '../methods/modes.js';
import { surveyZone } from './even.js';
import { checkLayers, inWords, octavesOff, setVelocities } from './keys.js';
import { bytesOf, fitZone, ZONE_BYTES } from './zone.js';

/** @import { Warning } from '../../checks/error.js' */
/** @import { Numbers } from '../../checks/index.js' */
/** @import { InstrumentModel } from '../../models/instrument.js' */
/** @import { Call } from '../instance.js' */
/** @import { Goal, Survey } from './even.js' */
/** @import { ZoneFit } from './zone.js' */

/**
 * @typedef {object} Recording
 * @property {readonly Numbers[]} channels
 * @property {number} sampleRate
 * @property {import('../../models/notes.js').Note} [note] Default: found from the sound.
 * @property {number} [velocity] above 0 and up to 1. Default: by its level among those of its note.
 * @property {number} [release] the t60 that a note off will add. Default: by the note's pitch.
 * @property {string} [name]
 */

/**
 * A recording that is read when its turn comes, so that a large set need not be in memory.
 * `channels` is how many it will have.
 * @typedef {Omit<Recording, 'channels' | 'sampleRate'> & { channels: number,
 *   read(): Promise<Pick<Recording, 'channels' | 'sampleRate'>> }} LazyRecording
 */

/**
 * @typedef {object} FitInstrumentOptions
 * @property {number} [maxBytes] of the packed file. Default: 1,480 for each mono recording, and 280
 *   more for each further channel.
 * @property {boolean} [evenLoudness] gives takes one loudness, and smooths it from key to key. Each
 *   recording is then read twice. Default false.
 * @property {import('../methods/detectors.js').Detectors} [detect]
 */

/**
 * What became of one recording. One that was left out has only a name, no modes, and a warning.
 * @typedef {object} NoteReport
 * @property {string} name
 * @property {number} [note]
 * @property {number} [velocity]
 * @property {number} [pitch] in Hz, as found in the sound
 * @property {number} modes
 * @property {number} bytes
 * @property {number} [distance] from the recording, in dB
 * @property {number} [gainDb] by which `evenLoudness` made it louder than the recording
 * @property {Warning[]} warnings
 */

/**
 * @typedef {object} InstrumentFit
 * @property {InstrumentModel} model
 * @property {NoteReport[]} notes
 * @property {(Warning & { semitones?: number, count?: number, total?: number })[]} warnings
 *   `OCTAVE_OFF` has the `semitones` to add to each note, for `count` of `total` recordings.
 */

/**
 * @typedef {object} Task
 * @property {Record<string, any>} recording
 * @property {number} bytes
 * @property {object} detect
 * @property {boolean} isSurvey it is measured, and not yet fitted
 * @property {Goal} [goal]
 */

/** @typedef {ZoneFit & { survey?: Survey }} Outcome */

const [MONO_BYTES, CHANNEL_BYTES] = [1480, 280];
/** The header, the text and the checksum of a file. */
const FILE_BYTES = 48;
/** A zone with room for a few modes. */
const LEAST_BYTES = 2 * ZONE_BYTES;
/** A set is off by the octaves that this share of its given notes are. */
const MOST_NOTES = 0.7;

const fitOptions = options({
  maxBytes: optional(integer({ min: 1, max: 2 ** 26 })),
  evenLoudness: optional(flag, false),
  detect: detectors,
});

const labels = record({
  sampleRate: audioRate,
  note: optional(noteNumber),
  velocity: optional(zoneKey.velocity),
  release: zoneKey.release,
  name: optional(text),
});

/**
 * Shares out the bytes. With `evenLoudness`, the tasks are surveys, which `withGoals` turns into fits.
 * @type {(recordings: unknown, given: unknown) => Task[]}
 */
export function tasksFor(recordings, given) {
  const all = list((recording) => Object(recording), { maxLength: MAX_ZONES })(
    recordings,
    'recordings',
  );
  const { maxBytes, evenLoudness, detect } = fitOptions(given);
  const shares = all.map(({ channels }) => {
    const count = isArrayLike(channels) ? channels.length : Number.isInteger(channels) && channels;
    return MONO_BYTES + CHANNEL_BYTES * Math.max(0, Math.min(count, MAX_CHANNELS) - 1);
  });
  const total = shares.reduce((sum, share) => sum + share);
  const least = FILE_BYTES + Math.ceil((LEAST_BYTES * total) / MONO_BYTES);
  if (maxBytes !== undefined && maxBytes < least)
    refuse('maxBytes', maxBytes, `at least ${least} for these recordings`, 'INVALID_ARGUMENT', {
      min: least,
    });
  const scale = ((maxBytes ?? total) - FILE_BYTES) / total;
  return all.map((recording, i) => ({
    recording,
    bytes: Math.floor(scale * shares[i]),
    detect,
    isSurvey: evenLoudness,
  }));
}

/** @type {(tasks: Task[], goals: (Goal | undefined)[]) => Task[]} */
export const withGoals = (tasks, goals) =>
  tasks.map((task, i) => ({ ...task, isSurvey: false, goal: goals[i] }));

/** @type {(error: unknown) => ZoneFit} */
export const leftOut = (error) => ({ warnings: [{ code: 'LEFT_OUT', message: messageOf(error) }] });

/** @type {(call: Call, task: Task) => Outcome} */
export function runTask(call, { recording, bytes, detect, isSurvey, goal }) {
  try {
    const channels = channelsOf(recording.channels, 'channels');
    const job = { ...labels(recording, ''), ...goal, channels, bytes, detect };
    return isSurvey ? { survey: surveyZone(call, job), warnings: [] } : fitZone(call, job);
  } catch (error) {
    if (error instanceof RingdownError && error.code !== 'INTERNAL') return leftOut(error);
    throw error;
  }
}

/**
 * If most notes that were given are off by the same octaves, one warning says so in place of theirs.
 * @param {NoteReport[]} given they are changed
 * @returns {InstrumentFit['warnings']}
 */
function checkOctave(given) {
  const offsets = given.map(({ pitch = 0, note = 0 }) => octavesOff(pitch, note));
  const count = (/** @type {unknown} */ octaves) =>
    offsets.filter((offset) => offset === octaves).length;
  const octaves = [...new Set(offsets)].find(
    (offset) => offset && count(offset) >= MOST_NOTES * given.length,
  );
  if (!octaves) return [];
  for (const report of given.filter((_, i) => offsets[i] === octaves)) {
    report.warnings = report.warnings.filter(({ code }) => code !== 'WRONG_NOTE');
  }
  const message = `${count(octaves)} of ${given.length} recordings sound ${inWords(octaves)} their notes; add ${12 * octaves} to each note, or leave the notes out`;
  return [
    {
      code: 'OCTAVE_OFF',
      message,
      semitones: 12 * octaves,
      count: count(octaves),
      total: given.length,
    },
  ];
}

/** @type {(tasks: Task[], fits: ZoneFit[]) => InstrumentFit} */
export function assemble(tasks, fits) {
  const isGiven = (/** @type {string} */ key, /** @type {number} */ i) =>
    tasks[i].recording[key] !== undefined;
  setVelocities(
    fits.flatMap(({ zone }, i) =>
      zone && !isGiven('velocity', i) && !tasks[i].goal ? [zone] : [],
    ),
  );
  const notes = fits.map(({ zone, ...report }, i) => {
    const { name } = tasks[i].recording;
    return {
      name: typeof name === 'string' ? name : `recordings[${i}]`,
      ...(zone && { note: zone.note, velocity: zone.velocity }),
      modes: zone?.t60s.length ?? 0,
      bytes: zone ? bytesOf(zone) : 0,
      ...report,
    };
  });
  const warnings = checkOctave(notes.filter(({ pitch }, i) => pitch && isGiven('note', i)));
  for (const { name, warnings: own } of notes) {
    for (const { code, message } of own.filter(
      ({ code }) => code === 'LEFT_OUT' || code === 'WRONG_NOTE',
    )) {
      warnings.push({
        code,
        message: `${name}${code === 'LEFT_OUT' ? ' is left out' : ''}: ${message}`,
      });
    }
  }
  const zones = fits
    .flatMap(({ zone }) => zone ?? [])
    .sort((a, b) => a.note - b.note || a.velocity - b.velocity);
  if (zones.length === 0)
    throw new RingdownError(
      'NO_SOLUTION',
      `none of the recordings can be fitted; ${warnings[0].message}`,
    );
  return {
    model: { kind: 'instrument', zones },
    notes,
    warnings: [...warnings, ...checkLayers(zones)],
  };
}
