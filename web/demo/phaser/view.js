import { designer, renderer } from '../../ui/audio/modules.js';
import { createPanel, DEFAULT } from '../../ui/panels/phaser.js';
import { box, hint } from '../../ui/widgets/dom.js';
import { digitsOf } from '../../ui/widgets/units.js';
import { effectView } from '../shell/effect-view.js';
import { card, table } from '../shell/view.js';

const PRESETS = {
  [DEFAULT.name]: DEFAULT.phaser,
  'Four equal stages': {
    frequencies: Array(4).fill(700),
    shape: 'triangle',
    rate: 0.6,
    sweep: 1.2,
  },
  'Staggered stages': { frequencies: [60, 190, 950, 6000], rate: 2 },
  'Six with feedback': { frequencies: Array(6).fill(800), feedback: 0.6, rate: 0.25, sweep: 1.5 },
  Jet: {
    order: 2,
    frequencies: [250, 500, 1000, 2000, 4000, 8000],
    feedback: 0.75,
    rate: 0.12,
    sweep: 1,
  },
};

/** @type {import('../shell/view.js').ViewType} */
export const phaser = {
  tab: 'Phaser',
  title: 'Put the notches where you want them',
  lede: 'An allpass chain mixed with its input, drawn as it moves.',
  tag: 'ringdown-phaser',
  takes: (document) => Boolean(document.phaser) && !document.kind,
  presets: () =>
    Object.fromEntries(Object.entries(PRESETS).map(([name, phaser]) => [name, () => ({ phaser })])),

  async create(host) {
    const design = await designer();
    const { sampleRate } = host.output.context;
    const notches = box('');

    function compare() {
      const { phaser } = panel.save();
      const analog = design.phaserNotches({ ...phaser, domain: 's' });
      const rows = design.phaserNotches({ ...phaser, sampleRate }).map((digital, i) => {
        const cents = 1200 * Math.log2(digital / analog[i]);
        const cells = analog[i]
          ? [`${analog[i].toFixed(1)} Hz`, `${digitsOf(cents, 2)} cents`]
          : ['none', ''];
        return [String(i + 1), cells[0], `${digital.toFixed(1)} Hz`, cells[1]];
      });
      notches.replaceChildren(table(['Notch', 'Analog', 'Digital', 'Shift'], rows));
    }

    const panel = await createPanel({
      ...host,
      onChange() {
        compare();
        host.onChange();
      },
    });
    const note = hint(
      'With the sweep at rest. The bilinear transform moves the high notches most, and oversampling brings them back.',
    );
    panel.stage.append(card('Analog against digital', box('stack', note, notches)));

    return effectView(host, panel, {
      onLoad: compare,
      open: ({ file }) => panel.source.open(file),
      headless: async (rate) =>
        (await renderer()).createPhaser({ ...panel.save().phaser, sampleRate: rate }),
    });
  },
};
