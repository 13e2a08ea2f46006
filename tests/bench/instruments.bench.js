// Fits each sample library whole, with the default settings, packs it, and plays it back.
// RINGDOWN_SETS names some of the sets, with commas between them.
import { availableParallelism } from 'node:os';
import { loadAsyncDesigner, loadRenderer, packModel, parseModel } from 'ringdown';
import {
  distances,
  lateErrorsDb,
  mean,
  playLike,
  resampled,
  withoutRumble,
} from '../instrument/fidelity.js';
import { needsData, readRecording } from '../support/data.js';
import { INSTRUMENT_SETS, instrumentNotes, readFlac } from '../support/instruments.js';
import { printTable } from './measure.js';

const VELOCITIES = { pp: 0.3, mp: 0.5, mf: 0.75, ff: 1 };

const dsp = await loadRenderer();

async function read({ name, note, path }) {
  const velocity =
    VELOCITIES[/^(pp|mp|mf|ff) |_(pp|ff)$/i.exec(name)?.[0].replace(/[ _]/, '').toLowerCase()] ?? 1;
  return { ...(await readFlac(path)), name, note, velocity };
}

async function fit(recordings, options) {
  const designer = await loadAsyncDesigner({ workers: availableParallelism() });
  const start = process.cpuUsage();
  const { model, notes, warnings } = await designer.fitInstrument(recordings, options);
  const { user, system } = process.cpuUsage(start);
  designer.dispose();
  for (const { message } of warnings) console.log(`- ${message}`);
  return { file: packModel(model), notes, seconds: (user + system) / 1e6 };
}

/** Each recording as it is played back. Takes come in the order of their recordings. */
function playBack(recordings, { file, notes }) {
  const { zones } = parseModel(file);
  const taken = new Set();
  return recordings.map((recording, i) => {
    const { note, velocity } = notes[i];
    const zone = zones.find(
      (each) => each.note === note && each.velocity === velocity && !taken.has(each),
    );
    taken.add(zone);
    const played = playLike(dsp, { kind: 'instrument', zones: [zone] }, recording, note, velocity);
    const above = (channels) => withoutRumble(channels, recording.sampleRate);
    return {
      ...distances(recording, played),
      late: lateErrorsDb(recording, played).map(Math.abs),
      lateAbove: lateErrorsDb({ channels: above(recording.channels) }, above(played)).map(Math.abs),
    };
  });
}

/** `bands` for every second note: from the instrument without those notes, and from a neighbour. */
function leaveOut(recordings, { file, notes }) {
  const keys = [...new Set(notes.map(({ note }) => note))];
  const isKept = (note) => keys.indexOf(note) % 2 === 0;
  const model = {
    kind: 'instrument',
    zones: parseModel(file).zones.filter(({ note }) => isKept(note)),
  };
  const [kept, missing] = [true, false].map((wanted) =>
    recordings.filter((_, i) => isKept(notes[i].note) === wanted),
  );
  const pairs = missing.map((recording) => {
    const { note, velocity, channels } = recording;
    const gap = (other) => Math.abs(other.note - note) + 12 * Math.abs(other.velocity - velocity);
    const neighbour = kept.reduce((best, other) => (gap(other) < gap(best) ? other : best));
    const ratio = 2 ** ((note - neighbour.note) / 12);
    const sampled = neighbour.channels.map((samples) =>
      resampled(samples, ratio, channels[0].length),
    );
    return [playLike(dsp, model, recording, note, velocity), sampled].map(
      (played) => distances(recording, played).bands,
    );
  });
  return {
    'Left out': mean(pairs.map(([own]) => own)),
    Resampled: mean(pairs.map(([, other]) => other)),
  };
}

if (needsData.skip) console.log(`Instruments: skipped, since ${needsData.skip}`);
else {
  const rows = [];
  for (const set of process.env.RINGDOWN_SETS?.split(',') ?? INSTRUMENT_SETS) {
    const recordings = [];
    for (const entry of instrumentNotes(set)) recordings.push(await read(entry));
    const fitted = await fit(recordings);
    const results = playBack(recordings, fitted);
    rows.push({
      Set: set,
      Recordings: recordings.length,
      kB: fitted.file.length / 1000,
      Bands: mean(results.map(({ bands }) => bands)),
      Fine: mean(results.map(({ fine }) => fine)),
      Late: mean(results.flatMap((result) => result.late)),
      'Late above 100 Hz': mean(results.flatMap((result) => result.lateAbove)),
      ...leaveOut(recordings, fitted),
      'Seconds each': fitted.seconds / recordings.length,
    });
  }
  printTable(rows);
  const timpani = [readRecording('faults/timpani.wav')];
  const fitted = await fit(timpani, { maxBytes: 4000 });
  console.log(
    `A timpani in ${fitted.file.length} bytes: bands ${playBack(timpani, fitted)[0].bands.toFixed(2)} dB`,
  );
}
