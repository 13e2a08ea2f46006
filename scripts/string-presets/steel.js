// Synthetic steel strings, with the scrape of a recorded pluck.
import { LEVEL, measure, scaled, thinned } from './notes.js';
import { design, rounded, sampleRate } from './tools.js';

/** @import { BodyModel } from '../../web/lib/models/body.js' */
/** @import { TableExcitation } from '../../web/lib/models/excitation.js' */
/** @import { StringNote } from '../../web/lib/models/string.js' */
/** @import { NoisyNote } from './notes.js' */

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
    const slow = rounded(t60 / number ** 0.25, 3);
    const twin = { frequency: rounded(place * 1.0007, 6), t60: slow, share: 0.3, phase: 0 };
    return { number, frequency: rounded(place, 6), t60: rounded(0.6 * slow, 3), twin };
  });
const steel = [
  { frequency: 82.41, t60: 11, inharmonicity: 9e-5, damping: 0.25 },
  { frequency: 196, t60: 9, inharmonicity: 4e-5, damping: 0.15 },
  { frequency: 329.63, t60: 7, inharmonicity: 1.5e-5, damping: 0.09 },
];
/** The scrape of the plectrum goes into the string, and makes its upper partials uneven. */
const SCRAPE = { cutoff: 700, seconds: 0.12, share: 0.12 };

/** @param {Float32Array} samples */
function highpassed(samples) {
  const rate = 1 - Math.exp((-2 * Math.PI * SCRAPE.cutoff) / sampleRate);
  let low = 0;
  return samples.map((x) => {
    low += rate * (x - low);
    return x - low;
  });
}

/** @type {(string: (typeof steel)[number], nylon: Float32Array, body: BodyModel) => NoisyNote} */
function steelNote(string, nylon, body) {
  const { frequency } = string;
  const treble = highpassed(highpassed(nylon));
  const fit = design.fitString(treble, { sampleRate, frequency, duration: SCRAPE.seconds });
  const { samples } = /** @type {TableExcitation} */ (fit.model.notes[0].excitation);
  const { model } = design.factorBody(samples, {
    sampleRate,
    maxModes: 0,
    excitation: 'noise',
    minimumPhase: false,
  });
  const note = { ...string, ...plectrum, partials: beating(string) };
  const noise = thinned(model.excitation);
  /** @param {Partial<StringNote>} fields */
  const rmsWith = (fields) => measure({ ...note, ...fields }, body).rms;
  const gain = (SCRAPE.share * rmsWith({})) / rmsWith({ excitation: noise });
  const level = LEVEL.rms / rmsWith({ level: 1, excitation: scaled(noise, gain) });
  return { ...note, level: rounded(level, 3), excitation: scaled(noise, level * gain) };
}

/** @type {(nylon: Float32Array[], body: BodyModel) => NoisyNote[]} From recordings of E2, G3 and E4. */
export const steelNotes = (nylon, body) =>
  steel.map((string, i) => steelNote(string, nylon[i], body));
