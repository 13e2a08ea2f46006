// The option evenLoudness. A zone packs small only at the level at which it was rounded, so every
// recording is surveyed first, and each is then fitted to the loudness that it should have.
import { keyFor, velocitiesFor } from './keys.js';

/** @import { Call } from '../instance.js' */
/** @import { Job } from './zone.js' */

/** @typedef {{ note: number, velocity?: number, loudnessDb: number }} Survey */
/** @typedef {Pick<Job, 'velocity' | 'loudnessDb'>} Goal */

/** @type {(call: Call, job: Job) => Survey} */
export function surveyZone(call, { channels, sampleRate, note, velocity, detect }) {
  const { pitch, loudnessDb } = call('survey_zone', { channels, sampleRate, detect });
  return { note: keyFor(pitch, note).note, velocity, loudnessDb };
}

/**
 * @param {Call} call
 * @param {(Survey | undefined)[]} surveys none for a recording that is left out
 * @returns {(Goal | undefined)[]}
 */
export function evenGoals(call, surveys) {
  const heard = surveys.flatMap((survey) => survey ?? []).sort((a, b) => a.note - b.note);
  const found = velocitiesFor(
    heard.filter(({ velocity }) => velocity === undefined),
    ({ loudnessDb }) => loudnessDb,
  );
  const velocities = Float64Array.from(heard, (each) => Number(each.velocity ?? found.get(each)));
  const even = call('even_loudness', {
    notes: Float64Array.from(heard, ({ note }) => note),
    velocities,
    loudnessDb: Float64Array.from(heard, ({ loudnessDb }) => loudnessDb),
  });
  return surveys.map((survey) => {
    const i = survey ? heard.indexOf(survey) : -1;
    return survey && { velocity: velocities[i], loudnessDb: even[i] };
  });
}
