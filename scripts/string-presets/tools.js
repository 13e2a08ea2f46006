// What the parts of make-string-presets.js share.
import { loadDesigner, loadRenderer } from 'ringdown';

export const [design, dsp] = await Promise.all([loadDesigner(), loadRenderer()]);
export const sampleRate = 44100;

/** @param {number[]} values */
export const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;
/** @type {(x: number, digits: number) => number} */
export const rounded = (x, digits) => +x.toPrecision(digits);
