import { Plot } from '../../ui/widgets/plot.js';
import { peakOf } from '../../ui/widgets/units.js';

/** @import { Scene } from '../../ui/widgets/paint.js' */

const CIRCLE = Array.from({ length: 121 }, (_, i) => (2 * Math.PI * i) / 120);
const REACH = 1.2;

/** @type {(response: Float64Array, sampleRate: number) => Partial<Scene>} */
export function impulseTrace(response, sampleRate) {
  const x = response.map((_, n) => (1000 * n) / sampleRate);
  const reach = 1.1 * peakOf(response) || 1;
  const lowest = Math.min(...response, 0) - 0.1 * reach;
  return {
    x: { title: 'Time', unit: 'ms', min: -x[x.length - 1] / 50, max: x[x.length - 1] },
    y: { title: 'Amplitude', min: lowest, max: reach },
    traces: [{ color: 'accent', x, y: response }],
  };
}

/** The poles and zeros of a digital system, with the unit circle. */
export class RootPlot {
  #plot = new Plot('Poles and zeros', {
    x: { title: 'Real part', min: -REACH, max: REACH },
    y: { title: 'Imaginary part', min: -REACH, max: REACH },
    size: 'square',
  });
  #design;
  element = this.#plot.element;

  /** @param {import('../../ui/audio/modules.js').Designer} design */
  constructor(design) {
    this.#design = design;
  }

  /** @param {import('ringdown').System} system */
  show(system) {
    /** @param {{ re: number, im: number }[]} roots */
    const points = (roots) => ({ x: roots.map(({ re }) => re), y: roots.map(({ im }) => im) });
    this.#plot.show({
      traces: [
        { color: 'muted', style: 'thin', x: CIRCLE.map(Math.cos), y: CIRCLE.map(Math.sin) },
        { name: 'Zeros', color: 'cool', style: 'rings', ...points(this.#design.zeros(system)) },
        { name: 'Poles', color: 'accent', style: 'crosses', ...points(this.#design.poles(system)) },
      ],
    });
  }
}
