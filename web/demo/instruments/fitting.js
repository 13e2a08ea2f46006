// Fits in the page's workers, and the recording behind each zone that they gave.
import { fitSamples, fitSet } from '../../samples/fit.js';
import { warningsOf } from '../../samples/summary.js';
import { renderer } from '../../ui/audio/modules.js';
import { workerDesigner } from '../shell/view.js';
import { openLibrary } from './library.js';

/** @import { Zone } from 'ringdown' */
/** @import { FittedNote } from '../../samples/fit.js' */
/** @import { Files, Sample } from '../../samples/set.js' */
/** @import { Task } from '../shell/notices.js' */

/** @typedef {{ files: Files, sample: Sample, report?: FittedNote }} Origin */
/** @typedef {{ name: string, zones: Zone[], waiting: Sample[] }} Draft A fit that is under way. */

/** @type {WeakMap<Zone, Origin>} Files are not stored, so a reload forgets these. */
export const origins = new WeakMap();

/** @type {(files: Files, notes: FittedNote[]) => void} */
function remember(files, notes) {
  for (const report of notes) {
    if (report.zone) origins.set(report.zone, { files, sample: report.sample, report });
  }
}

const OCTAVE_ADVICE = 'drop the samples without their SFZ to have them where they sound';

const tools = async () => ({ design: await workerDesigner(), dsp: await renderer() });

/**
 * @param {import('../shell/dropped.js').Dropped} dropped
 * @param {Task} task
 * @param {(draft: Draft) => void} onDraft
 */
export async function fitLibrary(dropped, { signal, say, onProgress }, onDraft) {
  const { name, files, set } = await openLibrary(dropped);
  /** @type {Draft} */
  let draft = { name, zones: [], waiting: set.samples };
  let current = '';
  const fitted = await fitSet(set, {
    ...(await tools()),
    files,
    signal,
    onProgress(stage, fraction) {
      onProgress(fraction);
      if (stage === current) return;
      current = stage;
      say(`${stage}: “${name}”`);
      if (stage === 'Fitting') onDraft(draft);
    },
    onZone(sample, zone) {
      if (zone) origins.set(zone, { files, sample });
      const waiting = draft.waiting.filter((other) => other !== sample);
      draft = { name, zones: zone ? [...draft.zones, zone] : draft.zones, waiting };
      onDraft(draft);
    },
  });
  const { model, notes, notices, recordedBytes } = fitted;
  remember(files, notes);
  const warnings = warningsOf(fitted, () => OCTAVE_ADVICE);
  return {
    model: { ...model, name, recordedBytes },
    remarks: [...notices, ...warnings.map((warning) => `Note: ${warning}.`)],
  };
}

/**
 * Fits a zone's recording again, on another key or retuned by some cents.
 * @type {(zone: Zone, change: { note?: number, cents?: number }, task: Task) => Promise<Zone>}
 */
export async function refit(zone, { note = zone.note, cents = 0 }, { signal, onProgress }) {
  const { files, sample: old } = /** @type {Origin} */ (origins.get(zone));
  const sample = { ...old, note, velocity: zone.velocity, cents: (old.cents ?? 0) + cents };
  const { model, notes } = await fitSamples([sample], [zone.residues.length], {
    ...(await tools()),
    files,
    signal,
    onProgress: (_, fraction) => onProgress(fraction),
  });
  remember(files, notes);
  return model.zones[0];
}
