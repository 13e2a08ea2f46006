// The curves through which a controller or a velocity acts. They run over 0 to 1.

/** @import { Opcodes } from './opcodes.js' */
/** @typedef {(x: number) => number} Curve */

/** @type {Curve[]} Those that every player has, by their `curve_index`. */
const BUILT_IN = [
  (x) => x,
  (x) => 2 * x - 1,
  (x) => 1 - x,
  (x) => 1 - 2 * x,
  (x) => x * x,
  Math.sqrt,
  (x) => Math.sqrt(1 - x),
];

/**
 * Straight lines through the opcodes `stem0` to `stem127`, from 0 to 1 unless they give the ends.
 * @type {(opcodes: Opcodes, stem: string) => Curve}
 */
export function curveThrough(opcodes, stem) {
  const inner = opcodes.numbersAfter(stem).filter((step) => step > 0 && step < 127);
  const steps = [0, ...inner.sort((a, b) => a - b), 127];
  const values = steps.map((step) => opcodes.number(stem + step, step / 127));
  return (x) => {
    const i = steps.findIndex((step, i) => i > 0 && step >= 127 * x);
    const share = (127 * x - steps[i - 1]) / (steps[i] - steps[i - 1]);
    return values[i - 1] + share * (values[i] - values[i - 1]);
  };
}

/** @type {(headers: Opcodes[]) => (index: number) => Curve} Of a file with these `<curve>`s. */
export function curvesOf(headers) {
  const curves = new Map(BUILT_IN.entries());
  for (const header of headers)
    curves.set(header.number('curve_index', curves.size), curveThrough(header, 'v'));
  return (index) => curves.get(index) ?? BUILT_IN[0];
}
