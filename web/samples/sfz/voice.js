// A region as a player sounds it on one key at one velocity, with no controller moved. The rules are
// those of sfzformat.com, and of sfizz where that leaves them open.
import { clamp, sum } from '../lists.js';
import { curveThrough } from './curves.js';

/** @import { Opcodes } from './opcodes.js' */
/** @import { Region } from './regions.js' */

/** Controllers past MIDI's own, which stand for the note. */
export const [VELOCITY_CC, KEY_CC, RANDOM_CC] = [131, 133, 135];
const SCOPES = ['', 'group_', 'master_', 'global_'];

/** @param {number[]} values */
const product = (values) => values.reduce((total, value) => total * value, 1);

/**
 * Where a region starts to fade in, is whole, starts to fade out, and is gone.
 * @param {Opcodes} opcodes
 * @param {string} axis 'key', 'vel', or 'cc' and a number
 */
export function crossfadeOf(opcodes, axis) {
  /** @type {(name: string, fallback: number) => number} */
  const at = (name, fallback) => opcodes[axis === 'key' ? 'key' : 'number'](name + axis, fallback);
  const [start, end] = [at('xfin_lo', 0), at('xfout_hi', 127)];
  return [start, Math.max(start, at('xfin_hi', 0)), Math.min(at('xfout_lo', 127), end), end];
}

export class Voice {
  #opcodes;
  #player;
  #key;
  #velocity;

  /**
   * @param {Region} region
   * @param {number} key
   * @param {number} velocity from 1 to 127
   */
  constructor({ opcodes, player }, key, velocity) {
    this.#opcodes = opcodes;
    this.#player = player;
    this.#key = key;
    this.#velocity = velocity / 127;
  }

  /** @param {number} index From 0 to 1. The random one lies at its mean. */
  #controller(index) {
    const ofNote = { [VELOCITY_CC]: this.#velocity, [KEY_CC]: this.#key / 127, [RANDOM_CC]: 0.5 };
    return clamp(ofNote[index] ?? this.#player.controller(index), 0, 1);
  }

  /** @param {string} target What each controller gives to this opcode. */
  #modulations(target) {
    return this.#opcodes.numbersAfter(`${target}_oncc`).map((index) => {
      const [depth, curve, step] = ['on', 'curve', 'step'].map((part) =>
        this.#opcodes.number(`${target}_${part}cc${index}`, 0),
      );
      const amount = depth * this.#player.curve(curve)(this.#controller(index));
      return step > 0 ? step * Math.trunc(amount / step) : amount;
    });
  }

  /** @type {(name: string, fallback?: number) => number} Of any opcode that controllers add to. */
  value(name, fallback = 0) {
    const byVelocity = this.#opcodes.number(name.replace(/_|$/, '_vel2'), 0) * this.#velocity;
    return this.#opcodes.number(name, fallback) + byVelocity + sum(this.#modulations(name));
  }

  /** @type {(axis: string, at: number) => number} How much of the sound a crossfade gives it. */
  #share(axis, at) {
    const [start, whole, last, end] = crossfadeOf(this.#opcodes, axis);
    if (at < start || at > end) return 0;
    return (
      (at < whole ? (at - start) / (whole - start) : 1) *
      (at > last ? (end - at) / (end - last) : 1)
    );
  }

  /** From 0 to 1, by each kind of crossfade. */
  get shares() {
    const stems = ['xfin_locc', 'xfin_hicc', 'xfout_locc', 'xfout_hicc'];
    const controllers = this.#opcodes.numbersAfter(...stems);
    return {
      key: this.#share('key', this.#key),
      vel: this.#share('vel', 127 * this.#velocity),
      cc: product(controllers.map((i) => this.#share(`cc${i}`, 127 * this.#controller(i)))),
    };
  }

  /** @type {(kind: keyof Voice['shares'], share: number) => number} The gain of a crossfade. */
  faded(kind, share) {
    const curve = this.#opcodes.choice(`xf_${kind}curve`, ['power', 'gain']);
    return curve === 'power' ? Math.sqrt(share) : share;
  }

  /** Its gain apart from the velocity's curve, and from crossfades by key and velocity. */
  get fader() {
    const centre = this.#opcodes.note('amp_keycenter', 60);
    const decibels =
      sum(SCOPES.map((scope) => this.value(`${scope}volume`))) +
      this.value('amp_keytrack') * (this.#key - centre);
    // Of all that controllers modulate, only the amplitude is multiplied.
    const percents = [
      ...SCOPES.map((scope) => this.#opcodes.number(`${scope}amplitude`, 100)),
      ...this.#modulations('amplitude'),
    ];
    const amplitude = product(percents.map((percent) => percent / 100));
    return 10 ** (decibels / 20) * amplitude * this.faded('cc', this.shares.cc);
  }

  /** Its gain apart from crossfades by key and velocity. */
  get gain() {
    const hasCurve = this.#opcodes.numbersAfter('amp_velcurve_').length > 0;
    const x = this.#velocity;
    const fall = 1 - (hasCurve ? curveThrough(this.#opcodes, 'amp_velcurve_')(x) : x * x);
    const tracking = this.value('amp_veltrack', 100) / 100;
    return this.fader * (tracking < 0 ? -tracking * fall : 1 - tracking * fall);
  }

  /** @param {number} centre The cents by which it plays a sample of that key. */
  centsFrom(centre) {
    return (
      this.value('pitch_keytrack', 100) * (this.#key - centre) +
      this.value('pitch_veltrack') * this.#velocity +
      100 * this.value('transpose') +
      sum(SCOPES.map((scope) => this.value(`${scope}tune`)))
    );
  }

  get loopMode() {
    const modes = ['no_loop', 'one_shot', 'loop_continuous', 'loop_sustain'];
    const mode = this.#opcodes.choice('loop_mode', modes);
    return this.value('count') > 0 ? 'one_shot' : mode;
  }
}
