// The mode in which free biquads follow a drawn or a measured curve.
import { designer, renderer } from '../../ui/audio/modules.js';
import { createPanel, DEFAULT } from '../../ui/panels/filter.js';
import { atRate } from '../../ui/panels/filter-rate.js';
import { fileButton } from '../../ui/widgets/controls.js';
import { box, hint } from '../../ui/widgets/dom.js';
import { effectView } from '../shell/effect-view.js';
import { createComparison } from './comparison.js';
import { createDetails } from './details.js';
import { isForListening } from './files.js';

export const CURVES = {
  [DEFAULT.name]: DEFAULT.target,
  Telephone: {
    frequencies: [20, 80, 180, 320, 900, 2200, 3400, 5000, 9000, 20000],
    magnitudeDb: [-42, -32, -15, -1, 2, 5, 1, -16, -34, -42],
  },
  'Vowel “ah”': {
    frequencies: [20, 150, 450, 720, 900, 1150, 1800, 2600, 3600, 8000, 20000],
    magnitudeDb: [-10, -8, -4, 10, 3, 8, -12, 0, -12, -24, -28],
  },
  Loudness: {
    frequencies: [20, 60, 200, 1000, 3500, 10000, 20000],
    magnitudeDb: [11, 9, 2, -3, -5, 3, 6],
  },
};

/** @type {import('../shell/view.js').ViewType['create']} */
export async function createCurveView(host) {
  const design = await designer();
  const panel = await createPanel({
    ...host,
    onChange() {
      update();
      host.onChange();
    },
  });
  const details = createDetails(design, host.output.context.sampleRate);
  const comparison = createComparison(panel);

  function update() {
    details.show(panel.current());
    comparison.update();
  }

  const zone = box(
    'dropzone',
    fileButton('Load a measurement…', (file) => host.open(file, zone)),
    hint('REW, FRD, AutoEq, any table of levels, or a WAV of an impulse response.'),
  );
  panel.rail.lastElementChild?.append(zone);
  panel.stage.append(
    box('pair', details.phase, details.impulse),
    box('pair', details.roots, comparison.element),
  );

  return effectView(host, panel, {
    onLoad: update,
    async open(opened) {
      const { file, bytes, name } = opened;
      if (isForListening(opened, panel.source.element, zone)) return panel.source.open(file);
      panel.load({ ...(await panel.read(bytes, file.name)), name });
      update();
    },
    async headless(sampleRate) {
      const system = atRate(design, panel.current().system, sampleRate);
      return (await renderer()).createFilter({ system, sampleRate });
    },
  });
}
