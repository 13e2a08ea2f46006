// Says how the model will differ from what a player makes of the regions that are fitted.
import { fileNameOf } from '../paths.js';
import { counted } from '../words.js';
import { keyOf, velocityOf } from './placing.js';
import { Voice } from './voice.js';

/** @import { Part } from './set.js' */

/** These change no sound, or only serve other opcodes. */
const SILENT =
  /label|^hint_|^sw_(default|lokey|hikey|up)$|^(note|octave)_offset$|^hichan$|^xf_|_(curve|step|smooth)cc\d+$/;
const MODULATOR = /_oncc\d+$|(?<=_)vel2/g;

/** @type {(voice: Voice, name: string) => boolean} */
const isSet = (voice, name) => voice.value(name) !== 0;

/**
 * What an opcode changes, and whether it does so with no controller moved. The first match holds.
 * @type {[RegExp, string, typeof isSet?][]}
 */
const EFFECTS = [
  [/^ampeg_sustain$/, 'the level', (voice, name) => voice.value(name, 100) < 100],
  // Shorter attacks only keep a sample from clicking.
  [/^ampeg_attack$/, 'the level', (voice, name) => voice.value(name) > 0.02],
  [/^(amplfo_depth|amp_\w*random|volume_random|eg\d+_ampeg)$/, 'the level', isSet],
  [/^(lfo|eg|var)\d+_(volume|amplitude|gain)$/, 'the level', isSet],
  [/^(volume|amplitude)_|^(direction|set_(hd)?cc\d+)$/, 'the level'],
  [/^(cutoff\d?|eq\d+_gain|fil\d?_gain|var\d+_eq\d+gain)$/, 'the level and the tone', isSet],
  [/^(pitch(eg|lfo)_depth|(pitch|tune)_random|(lfo|eg|var)\d+_pitch)$/, 'the pitch', isSet],
  [/^(pitch|tune)_mod$|^oscillator$/, 'the pitch'],
  [/^(lo|hi)(timer|hdcc\d+)$|^(off_by|sw_\w+|stop_\w+)$/, 'which regions sound'],
];

/** A level that is off by less is not worth a warning. */
const NOTICED_DB = 3;
const NOTICED_CENTS = 10;
const SOFT_VELOCITY = 32;

/** @param {Part} part */
const voiceOf = (part) => new Voice(part.region, keyOf(part), velocityOf(part));

/**
 * The opcodes that the fit has not read, as they were written, by what they change.
 * @type {(parts: Part[]) => Map<string, Set<string>>} The harmless ones are under ''.
 */
export function unusedOpcodesOf(parts) {
  const unused = new Map();
  /** @type {(effect: string, name: string) => unknown} */
  const add = (effect, name) => unused.set(effect, (unused.get(effect) ?? new Set()).add(name));
  for (const part of parts) {
    const voice = voiceOf(part);
    for (const [name, opcode] of part.region.opcodes.unread) {
      if (SILENT.test(name)) continue;
      const target = name.replace(MODULATOR, '');
      const [, effect = '', acts] = EFFECTS.find(([pattern]) => pattern.test(target)) ?? [];
      const written = opcode.name.replace(/(?<=cc)\d+$/, 'N');
      add(!acts || acts(voice, target) ? effect : '', written);
    }
    if (voice.loopMode.startsWith('loop_')) add('the level', 'loop_mode');
    if (voice.value('count') > 1) add('the level', 'count');
    if (Math.abs(voice.value('pitch_veltrack')) > NOTICED_CENTS) add('the pitch', 'pitch_veltrack');
  }
  for (const [effect, names] of unused) {
    for (const name of effect ? names : []) unused.get('')?.delete(name);
  }
  return unused;
}

/** @type {(parts: Part[]) => string[]} Beyond its layers, a model follows the square of the velocity. */
export function velocityWarnings(parts) {
  const errors = parts.flatMap((part) => {
    const [own, [low, high]] = [velocityOf(part), part.velocities];
    const gainAt = (/** @type {number} */ at) => new Voice(part.region, keyOf(part), at).gain;
    const softer = Math.min(SOFT_VELOCITY, Math.ceil(own / 2));
    return [...(low === 1 ? [softer] : []), ...(high === 127 ? [high] : [])].map((velocity) => {
      const ratio = (gainAt(own) * (velocity / own) ** 2) / gainAt(velocity);
      return { part, velocity, decibels: 20 * Math.log10(Math.abs(ratio)) };
    });
  });
  const noticed = errors.filter(({ decibels }) => Math.abs(decibels) > NOTICED_DB);
  if (noticed.length === 0) return [];
  const { part, velocity, decibels } = noticed.reduce((a, b) =>
    Math.abs(b.decibels) > Math.abs(a.decibels) ? b : a,
  );
  const difference = Number.isFinite(decibels)
    ? `is ${Math.abs(decibels).toFixed(0)} dB ${decibels < 0 ? 'softer' : 'louder'} than in the file`
    : 'sounds, where the file is silent';
  return [
    `The level will differ: beyond its softest and loudest layers the model follows the square of the velocity, and not amp_veltrack or amp_velcurve_N. At velocity ${velocity}, ${fileNameOf(part.path)} ${difference}.`,
  ];
}

/** @type {(parts: Part[]) => string[]} A model's pitch always follows the key. */
export function keyWarnings(parts) {
  const untracked = parts.filter((part) => {
    const tracking = voiceOf(part).value('pitch_keytrack', 100);
    return Math.abs(tracking - 100) * (part.keys[1] - part.keys[0]) > NOTICED_CENTS;
  });
  if (untracked.length === 0) return [];
  const [first] = untracked;
  return [
    `The pitch will differ in ${counted(untracked.length, 'region')}: the model moves a semitone a key, whatever pitch_keytrack says. Of keys ${first.keys.join(' to ')}, ${fileNameOf(first.path)} is right only on ${keyOf(first)}.`,
  ];
}
