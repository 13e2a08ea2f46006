// The samples of an attack, which stand in the text of a packed file (docs/reference/packed-format.md).

/** So many samples share a step, which thus follows a decay. */
const BLOCK = 128;
/** The peak of a block has 10 to 95 steps, before rounding and after it, so a second packing agrees. */
const FEWEST_STEPS = 9.54;
const LEAST_EXPONENT = -99;

/** @param {Float64Array} samples As the items of a JSON array, in two digits and their shortest form. */
export function tableText(samples) {
  let exponent = 0;
  return Array.from(samples, (sample, i) => {
    if (i % BLOCK === 0) {
      const peak = Math.max(...samples.subarray(i, i + BLOCK).map(Math.abs));
      exponent = Math.max(Math.floor(Math.log10(peak / FEWEST_STEPS)), LEAST_EXPONENT);
    }
    const text = `${Math.round(sample / 10 ** exponent)}e${exponent}`;
    return text.length < `${+text}`.length ? text : +text;
  }).join();
}
