import { availableParallelism } from 'node:os';
import { basename, resolve } from 'node:path';
import {
  loadAsyncDesigner,
  loadRenderer,
  packModel,
  RingdownError,
  stringifyModel,
} from 'ringdown';
import { fitSet } from '../../samples/fit.js';
import { withoutExtension } from '../../samples/paths.js';
import { noteInWords, summaryOf, warningsOf, worstOf } from '../../samples/summary.js';
import { sizeInWords } from '../../samples/words.js';
import { byteCount, note, numberFrom, oneOf, UsageError } from '../arguments.js';
import { diskFiles } from '../disk.js';
import { fitModal } from '../fit-modal.js';
import { filesOfLibrary, openLibrary } from '../library.js';
import { checkOutput, writeWhole } from '../output.js';
import { progressLine } from '../progress.js';
import { columns } from '../text.js';

/** @import { Files, SampleSet } from '../../samples/set.js' */

const MOST_JOBS = 64;
const MOST_MODES = 4096;
const WORST_SHOWN = 5;
/** The options that only one kind of model takes. */
const OPTIONS_OF = {
  instrument: ['max-bytes', 'loudness', 'even-loudness', 'transpose', 'release', 'piano', 'report'],
  modal: ['max-modes'],
};

/** @param {Record<string, any>} options */
function checkKind({ kind = 'instrument', ...given }) {
  for (const [owner, names] of Object.entries(OPTIONS_OF)) {
    const misplaced = names.find(
      (name) => name.replace(/-(.)/, (_, c) => c.toUpperCase()) in given,
    );
    if (misplaced && owner !== kind) throw new UsageError(`--${misplaced} is for --kind ${owner}`);
  }
}

/** @type {(set: SampleSet, options: { note?: number, transpose?: number, release?: number }) => void} */
function applyOptions({ samples }, { note, transpose, release }) {
  if (release) for (const sample of samples) sample.release = release;
  if (note !== undefined) {
    if (samples.length > 1)
      throw new UsageError(`--note is for one recording, and there are ${samples.length}`);
    Object.assign(samples[0], { note, named: undefined, keys: undefined });
  }
  if (transpose) {
    if (samples.some((sample) => sample.note === undefined))
      throw new UsageError('--transpose is for the notes that an SFZ file gives');
    for (const sample of samples) {
      sample.note = Number(sample.note) + transpose;
      sample.keys = sample.keys?.map((key) => key + transpose);
    }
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

/** @type {(output: string, model: Parameters<typeof packModel>[0]) => Promise<number>} Gives its bytes. */
async function writeModel(output, model) {
  const content = /\.json$/i.test(output) ? stringifyModel(model) : packModel(model);
  await writeWhole(output, content);
  return Buffer.byteLength(content);
}

/** @typedef {(set: SampleSet, files: Files, options: Record<string, any>) => Promise<import('../arguments.js').Outcome>} Writer */

/** @type {Writer} */
async function writeModal(set, files, { output, name, credit, maxModes, note }) {
  const { model, facts, rows, warnings } = await fitModal(set, files, { maxModes, note });
  const named = { ...model, name, credit };
  const bytes = await writeModel(output, named);
  const text = columns([['Written', output], ...rows, ['Bytes', sizeInWords(bytes)]]);
  return { facts: { output, ...facts, bytes }, text, warnings };
}

/** @type {Writer} */
async function writeInstrument(set, files, options) {
  const { output, report, loudness, evenLoudness, name, credit } = options;
  const fields = { name, credit, ...(options.piano && { piano: {} }) };
  const textBytes = Buffer.byteLength(
    JSON.stringify({ ...fields, recordedBytes: Number.MAX_SAFE_INTEGER }),
  );
  const maxBytes = options.maxBytes && Math.max(options.maxBytes - textBytes, 1);
  const workers = options.jobs ?? Math.min(availableParallelism(), MOST_JOBS);
  const [design, dsp] = await Promise.all([loadAsyncDesigner({ workers }), loadRenderer()]);
  const progress = progressLine();
  try {
    const onProgress = progress.show;
    const fitted = await fitSet(set, {
      files,
      design,
      dsp,
      maxBytes,
      loudness,
      evenLoudness,
      onProgress,
    });
    const model = { ...fitted.model, ...fields, recordedBytes: fitted.recordedBytes };
    const { facts, rows } = summaryOf(fitted, await writeModel(output, model));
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
    const { argument, range } = error instanceof RingdownError ? error.details : {};
    if (argument !== 'maxBytes' || !range) throw error;
    const { min = 0, max = Infinity } = range;
    const limit = maxBytes > max ? `most ${max + textBytes}` : `least ${min + textBytes}`;
    throw new UsageError(`--max-bytes must be at ${limit} here`);
  } finally {
    progress.clear();
    design.dispose();
  }
}

/** @type {import('../arguments.js').Command} */
export const fit = {
  summary: 'Makes a model of one recording, a folder of them, or an SFZ file.',
  paths: ['PATH'],
  options: {
    output: { short: 'o', value: 'FILE', isNeeded: true, help: 'a .ringdown file, or .json' },
    kind: {
      value: 'NAME',
      read: oneOf(Object.keys(OPTIONS_OF)),
      help: 'instrument, or modal for one strike on the modal bank (default: instrument)',
    },
    'max-modes': {
      value: 'N',
      read: (text) => (text === 'auto' ? text : numberFrom(1, MOST_MODES, 'whole number')(text)),
      help: 'of a modal model, or auto for as many as it needs (default: 64)',
    },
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
    'even-loudness': { help: 'evens the loudness of takes and neighbouring keys' },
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
    piano: { help: "gives it a piano's dampers, pedals and sympathetic resonance" },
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
    checkKind(options);
    const { output } = options;
    const report =
      options.report === '' ? `${withoutExtension(output)}.report.html` : options.report;
    if (report && resolve(report) === resolve(output))
      throw new UsageError('the report and the output need different names');
    const files = diskFiles();
    const set = await openLibrary(files, path);
    applyOptions(set, options);
    const outputs = report ? [output, report] : [output];
    const inputs = filesOfLibrary(path, files.found, outputs);
    checkOutput(output, inputs);
    if (report) checkOutput(report, [...inputs, output]);

    return options.kind === 'modal'
      ? writeModal(set, files, options)
      : writeInstrument(set, files, { ...options, report });
  },
};
