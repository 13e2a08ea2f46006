// Makes the string presets in web/presets/ from the recordings in the folder that RINGDOWN_DATA
// names. Each note is a fitted loop, an ideal pluck and a burst of noise; the body is resonators.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeWav, loadDesigner, loadRenderer, stringifyModel } from 'ringdown';

/** @import { BodyModel } from '../web/lib/models/body.js' */
/** @import { NoiseExcitation, TableExcitation } from '../web/lib/models/excitation.js' */
/** @import { Mode } from '../web/lib/models/modal.js' */
/** @import { StringNote } from '../web/lib/models/string.js' */
/** @typedef {ReturnType<typeof calibrate>} Fit */
/** @typedef {StringNote & { excitation: NoiseExcitation }} NoisyNote */

const folder = process.env.RINGDOWN_DATA ?? '';
if (!folder) throw new Error('RINGDOWN_DATA must name the folder of recordings');
const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);

/** Plucks are compared from 0.04 to 0.2 s, once the knock of the body has passed. */
const SPAN = [0.04, 0.2];
const COMPARED_PARTIALS = 24;
const POSITIONS = Array.from({ length: 26 }, (_, i) => 0.12 + 0.01 * i);
const TONES = Array.from({ length: 12 }, (_, i) => 200 * 2 ** (i / 2));
/** The noise beside the pluck in the upper partials; it is kept from the lower ones. */
const NOISE_SHARE = 0.6;
const NOISE_CUTOFF = 700;
/** A smooth colour transposes well, and is quick to load. */
const NOISE_ORDER = 6;
const BODY = { modes: 12, lowest: 80, highest: 1500, largestGain: 2.8, t60: [0.06, 0.6] };
/** Partials up to this one keep their own tuning, decay and beating. */
const OWN_PARTIALS = 7;
const NOTE_RMS = 0.08;

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** @param {string} name */
function calibrate(name) {
  const { channels, sampleRate } = decodeWav(readFileSync(join(folder, 'plucked', `${name}.wav`)));
  const fit = design.fitString(channels[0], { sampleRate });
  return { ...fit, sampleRate, samples: channels[0].subarray(fit.onset) };
}

/** @type {(note: StringNote, body: BodyModel, sampleRate: number) => Float32Array} */
function play(note, body, sampleRate) {
  const strings = dsp.createString({ sampleRate, model: { kind: 'string', notes: [note], body } });
  const output = new Float32Array(Math.ceil(SPAN[1] * sampleRate));
  strings.pluck();
  strings.process([], [output]);
  strings.dispose();
  return output;
}

/**
 * The natural logarithm of each partial's amplitude.
 * @param {Float32Array} samples
 * @param {Fit} fit
 */
function levelsOf(samples, { partials, sampleRate }) {
  const part = samples.subarray(...SPAN.map((time) => Math.floor(time * sampleRate)));
  const windowed = part.map((x, n) => x * Math.sin((Math.PI * n) / part.length) ** 2);
  return partials.slice(0, COMPARED_PARTIALS).map(({ frequency }) => {
    const twiceCosine = 2 * Math.cos((2 * Math.PI * frequency) / sampleRate);
    let [last, older] = [0, 0];
    for (const x of windowed) [last, older] = [x + twiceCosine * last - older, last];
    return Math.log(last * last + older * older - twiceCosine * last * older) / 2;
  });
}

/**
 * What the string leaves of a note is the knock of the body.
 * @param {Fit} fit
 */
function knockModes({ model, partials, sampleRate }) {
  const { samples } = /** @type {TableExcitation} */ (model.notes[0].excitation);
  /** @type {(a: Mode, b: { frequency: number }) => boolean} */
  const near = (a, b) => Math.abs(a.frequency / b.frequency - 1) < 0.03;
  return design
    .fitModes(samples, { sampleRate, maxModes: 48 })
    .model.modes.filter((mode) => mode.frequency > BODY.lowest && mode.frequency < BODY.highest)
    .filter((mode) => mode.t60 > BODY.t60[0] && !partials.some((partial) => near(mode, partial)));
}

/**
 * The tallest modes of the knock become peaks in series.
 * @param {Fit[]} fits
 * @returns {BodyModel}
 */
function bodyOf(fits) {
  const { sampleRate } = fits[0];
  const height = (/** @type {Mode} */ mode) => mode.amplitude * mode.t60;
  /** @type {(a: Mode, b: Mode) => boolean} */
  const apart = (a, b) => Math.abs(a.frequency / b.frequency - 1) > 0.1;
  const modes = fits
    .flatMap(knockModes)
    .sort((a, b) => height(b) - height(a))
    .filter((mode, i, all) => all.slice(0, i).every((taller) => apart(mode, taller)))
    .slice(0, BODY.modes);
  const resonators = modes.map((mode) => {
    const t60 = Math.min(mode.t60, BODY.t60[1]);
    const gain = 1 + (BODY.largestGain - 1) * (height(mode) / height(modes[0])) ** 0.25;
    // The peak is as much higher than its surroundings as the zeros are wider than the poles.
    return { frequency: mode.frequency, t60, isolation: 1000 ** ((1 - gain) / (t60 * sampleRate)) };
  });
  resonators.sort((a, b) => a.frequency - b.frequency);
  return { kind: 'body', sampleRate, form: 'series', resonators };
}

/**
 * The position and tone whose partials come nearest to the recording's, the low ones above all.
 * @param {StringNote} loop
 * @param {BodyModel} body
 * @param {Fit} fit
 */
function fitPluck(loop, body, fit) {
  const wanted = levelsOf(fit.samples, fit);
  let best = { error: Infinity, note: loop };
  for (const position of POSITIONS) {
    for (const tone of TONES) {
      const levels = levelsOf(play({ ...loop, position, tone }, body, fit.sampleRate), fit);
      const gaps = levels.map((level, i) => level - wanted[i]);
      // The first three partials carry the loudness, so the rest are compared at their level.
      const offset = mean(gaps.slice(0, 3));
      const error = mean(gaps.map((gap, i) => Math.abs(gap - offset) / Math.sqrt(i + 1)));
      if (error < best.error) best = { error, note: { ...loop, position, tone } };
    }
  }
  return best.note;
}

/** @type {(samples: Float32Array, sampleRate: number) => Float32Array} */
function highpassed(samples, sampleRate) {
  const rate = 1 - Math.exp((-2 * Math.PI * NOISE_CUTOFF) / sampleRate);
  let low = 0;
  return samples.map((x) => {
    low += rate * (x - low);
    return x - low;
  });
}

/** @type {(noise: NoiseExcitation, gain: number) => NoiseExcitation} */
const scaled = (noise, gain) => ({
  ...noise,
  levels: Array.from(noise.levels, (level) => gain * level),
});

/** @type {(fit: Fit, body: BodyModel) => NoisyNote} */
function noteOf(fit, body) {
  const { sampleRate, samples } = fit;
  const bare = design.fitString(samples, { sampleRate, excitation: 'none' });
  const [note] = bare.model.notes;
  const { loop = note, inharmonicity, damping, corner, partials: all = [] } = note;
  const { frequency, t60 } = loop;
  // A twin with more than the whole share would make its partial swell after every pluck.
  const partials = all.filter(
    ({ number, twin }) => number <= OWN_PARTIALS && (twin?.share ?? 0) <= 1,
  );
  const pluck = fitPluck({ frequency, t60, inharmonicity, damping, corner, partials }, body, fit);
  const treble = highpassed(highpassed(samples, sampleRate), sampleRate);
  const { model } = design.fitString(treble, {
    sampleRate,
    frequency,
    excitation: 'noise',
    duration: 0.12,
  });
  const noise = /** @type {Required<NoiseExcitation>} */ (model.notes[0].excitation);
  const excitation = { ...noise, reflections: Array.from(noise.reflections).slice(0, NOISE_ORDER) };
  /** @param {StringNote} played */
  const upper = (played) => mean(levelsOf(play(played, body, sampleRate), fit).slice(4));
  const gain = NOISE_SHARE * Math.exp(upper(pluck) - upper({ ...pluck, excitation }));
  return { ...pluck, level: 1, excitation: scaled(excitation, gain) };
}

/**
 * The same pluck on another string: its noise keeps its duration and its share of the partials.
 * @param {NoisyNote} note
 * @param {StringNote} changes
 */
const movedTo = (note, changes) => ({
  ...note,
  partials: [],
  ...changes,
  excitation: scaled(note.excitation, note.frequency / changes.frequency),
});

/**
 * @param {string} file
 * @param {{ name: string, credit: string, notes: NoisyNote[], body: BodyModel }} preset
 */
function save(file, { notes, body, ...labels }) {
  const even = notes.map((note, seed) => {
    const seeded = { ...note, excitation: { ...note.excitation, seed } };
    const rms = Math.sqrt(mean(Array.from(play(seeded, body, body.sampleRate), (x) => x * x)));
    const level = NOTE_RMS / rms;
    return { ...seeded, level, excitation: scaled(seeded.excitation, level) };
  });
  const text = stringifyModel({ kind: 'string', ...labels, notes: even, body });
  // An isolation differs from 1 only in its later digits.
  const round = (/** @type {string} */ key, /** @type {unknown} */ x) =>
    typeof x === 'number' ? +x.toPrecision(key === 'isolation' ? 7 : 5) : x;
  const path = new URL(`../web/presets/${file}.json`, import.meta.url);
  writeFileSync(path, `${JSON.stringify(JSON.parse(text), round)}\n`);
}

const guitar = ['E2', 'G3', 'E4'].map((pitch) => calibrate(`guitar-nylon-${pitch}`));
// The partials of the lowest note would hide the body's modes.
const guitarBody = bodyOf(guitar.slice(1));
const nylon = guitar.map((fit) => noteOf(fit, guitarBody));
const guitarCredit = "FreePats' Spanish classical guitar, recorded by Roberto (CC0 1.0)";
save('nylon-guitar', {
  name: 'Nylon guitar',
  credit: `Fitted from three notes of ${guitarCredit}`,
  notes: nylon,
  body: guitarBody,
});

// Steel loses little treble, and a plectrum is hard and close to the bridge. The wound strings are
// stiffer than the plain first.
const plectrum = { position: 0.13, corner: 12000, tone: 12000 };
/**
 * A second plane of vibration, a cent or so sharp, makes the upper partials beat slowly.
 * @param {(typeof steel)[number]} string
 */
const beating = ({ frequency, t60, inharmonicity }) =>
  [2, 3, 4, 5, 6].map((number) => {
    const place = number * frequency * Math.sqrt(1 + inharmonicity * (number * number - 1));
    const twin = { frequency: place * 1.0007, t60: t60 / number ** 0.25, share: 0.3, phase: 0 };
    return { number, frequency: place, t60: 0.6 * twin.t60, twin };
  });
const steel = [
  { frequency: 82.41, t60: 11, inharmonicity: 9e-5, damping: 0.25 },
  { frequency: 196, t60: 9, inharmonicity: 4e-5, damping: 0.15 },
  { frequency: 329.63, t60: 7, inharmonicity: 1.5e-5, damping: 0.09 },
];
save('steel-guitar', {
  name: 'Steel-string guitar',
  credit: `Synthetic strings; the body and the noise of the pluck are fitted from ${guitarCredit}`,
  notes: steel.map((string, i) =>
    movedTo(nylon[i], { ...string, ...plectrum, partials: beating(string) }),
  ),
  body: guitarBody,
});

// One string is measured. The others are longer, slacker and softer below it, and the reverse above.
const harp = calibrate('harp-C5');
const harpBody = bodyOf([harp]);
const harpString = noteOf(harp, harpBody);
const { inharmonicity = 0, damping = 0, tone = 0 } = harpString;
save('harp', {
  name: 'Harp',
  credit: "Fitted from one note of Versilian Studios' VCSL folk harp (CC0 1.0), and scaled from it",
  notes: [-3, -1.5, 0, 1, 2].map((octaves) => {
    const frequency = harpString.frequency * 2 ** octaves;
    const t60 = harpString.t60 * 2 ** (octaves * (octaves < 0 ? -0.25 : -1.2));
    return movedTo(harpString, {
      frequency,
      t60,
      // The soundboard takes most of the fundamental early, and the rest rings on.
      twin: { frequency, t60: t60 / 8, share: 0.7, phase: 0 },
      inharmonicity: inharmonicity * 2 ** octaves,
      damping: damping * 2 ** (-0.6 * octaves),
      tone: tone * 2 ** (0.5 * octaves),
    });
  }),
  body: harpBody,
});
