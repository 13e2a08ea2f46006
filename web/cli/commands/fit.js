import { availableParallelism } from 'node:os';
import { basename, resolve } from 'node:path';
import { loadAsyncDesigner, loadRenderer, packModel, stringifyModel } from 'ringdown';
import { fitSet } from '../../samples/fit.js';
import { withoutExtension } from '../../samples/paths.js';
import { noteInWords, summaryOf, warningsOf, worstOf } from '../../samples/summary.js';
import { byteCount, note, numberFrom, UsageError } from '../arguments.js';
import { diskFiles } from '../disk.js';
import { openLibrary } from '../library.js';
import { checkOutput, writeWhole } from '../output.js';
import { progressLine } from '../progress.js';
import { columns } from '../text.js';

/** @import { SampleSet } from '../../samples/set.js' */

const MOST_JOBS = 64;
const WORST_SHOWN = 5;

/** @type {(set: SampleSet, options: { note?: number, transpose?: number, release?: number }) => void} */
function applyOptions({ samples }, { note, transpose, release }) {
  if (release) for (const sample of samples) sample.release = release;
  if (note !== undefined) {
    if (samples.length > 1)
      throw new UsageError(`--note is for one recording, and there are ${samples.length}`);
    Object.assign(samples[0], { note, named: undefined });
  }
  if (transpose) {
    if (samples.some((sample) => sample.note === undefined))
      throw new UsageError('--transpose is for the notes that an SFZ file gives');
    for (const sample of samples) sample.note = Number(sample.note) + transpose;
  }
}

/** @param {import('../../samples/fit.js').SetFit['notes']} notes */
function worstTable(notes) {
  const rows = worstOf(notes, WORST_SHOWN).map(({ name, note, distance, warnings }) => [
    name,
    noteInWords(Number(note)),
    `${distance?.toFixed(2)} dB`,
    warnings.map(({ code }) => code).join(', '),
  ]);
  return columns([['Worst', 'Note', 'Distance', 'Warnings'], ...rows]);
}

/** @type {import('../arguments.js').Command} */
export const fit = {
  summary: 'Makes an instrument of one recording, a folder of them, or an SFZ file.',
  paths: ['PATH'],
  options: {
    output: { short: 'o', value: 'FILE', isNeeded: true, help: 'a .ringdown file, or .json' },
    'max-bytes': {
      value: 'SIZE',
      read: byteCount,
      help: 'such as 400k (default: 1.5k a recording, 1.8k in stereo)',
    },
    loudness: {
      value: 'LUFS',
      read: numberFrom(-80, 0),
      help: 'of a note at full velocity (default: as recorded)',
    },
    note: { value: 'N', read: note, help: 'of a single recording, such as 60 or C4' },
    transpose: {
      value: 'N',
      read: numberFrom(-127, 127, 'whole number'),
      help: 'semitones to add to the notes of an SFZ file',
    },
    release: {
      value: 'SECONDS',
      read: numberFrom(0.001, 1000),
      help: "the t60 that a note off adds (default: the SFZ's, or by pitch)",
    },
    name: { value: 'TEXT', help: 'kept in the file' },
    credit: { value: 'TEXT', help: 'kept in the file' },
    report: {
      value: 'FILE.html',
      onlyLike: /\.html?$/i,
      help: 'a page to see and hear the fit (default: beside the output)',
    },
    jobs: {
      value: 'N',
      read: numberFrom(1, MOST_JOBS, 'whole number'),
      help: 'recordings fitted at once (default: one a core)',
    },
  },

  async run([path], options) {
    const { output, loudness, name, credit } = options;
    const report =
      options.report === '' ? `${withoutExtension(output)}.report.html` : options.report;
    if (report && resolve(report) === resolve(output))
      throw new UsageError('the report and the output need different names');
    const files = diskFiles();
    const set = await openLibrary(files, path);
    applyOptions(set, options);
    const inputs = [path, ...files.found, ...set.samples.map((sample) => sample.path)];
    for (const file of report ? [output, report] : [output]) checkOutput(file, inputs);

    const fields = { name, credit, recordedBytes: Number.MAX_SAFE_INTEGER };
    const textBytes = Buffer.byteLength(JSON.stringify(fields));
    const maxBytes = options.maxBytes && Math.max(options.maxBytes - textBytes, 1);
    const workers = options.jobs ?? Math.min(availableParallelism(), MOST_JOBS);
    const [design, dsp] = await Promise.all([loadAsyncDesigner({ workers }), loadRenderer()]);
    const progress = progressLine();
    try {
      const onProgress = progress.show;
      const fitted = await fitSet(set, { files, design, dsp, maxBytes, loudness, onProgress });
      const model = { ...fitted.model, name, credit, recordedBytes: fitted.recordedBytes };
      const content = /\.json$/i.test(output) ? stringifyModel(model) : packModel(model);
      await writeWhole(output, content);

      const bytes = Buffer.byteLength(content);
      const { facts, rows } = summaryOf(fitted, bytes);
      const ofFit = warningsOf(fitted, (semitones) => `--transpose ${semitones} moves them`);
      const warnings = [...fitted.notices, ...ofFit];
      if (report) {
        const { reportPage } = await import('../report/page.js');
        const content = { title: name ?? basename(output), rows, warnings, notes: fitted.notes };
        await writeWhole(report, await reportPage(content, { files, dsp, onProgress }));
      }
      const written = [['Written', [output, report].filter(Boolean).join(', ')]];
      const notes = fitted.notes.map(({ sample, zone, ...rest }) => rest);
      return {
        facts: { output, report, ...facts, notes },
        text: `${columns([...written, ...rows])}\n\n${worstTable(fitted.notes)}`,
        warnings,
      };
    } catch (error) {
      const [, least] = /^maxBytes must be at least (\d+)/.exec(Object(error).message) ?? [];
      if (!least) throw error;
      throw new UsageError(`--max-bytes must be at least ${Number(least) + textBytes} here`);
    } finally {
      progress.clear();
      design.dispose();
    }
  },
};
