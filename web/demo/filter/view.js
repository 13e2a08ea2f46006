import { equalizerPresetKind } from '../../samples/equalizer-preset.js';
import { once } from '../../ui/audio/modules.js';
import { choice } from '../../ui/widgets/controls.js';
import { box } from '../../ui/widgets/dom.js';
import { CURVES, createCurveView } from './curve.js';
import { EXAMPLES } from './equalizer/examples.js';
import { createEqualizerView } from './equalizer/view.js';

/** @import { Document } from '../../ui/panels/panel.js' */
/** @import { View } from '../shell/view.js' */

const MODES = { curve: 'Curve', equalizer: 'Equalizer' };

/** @typedef {keyof typeof MODES} Mode */

/** @type {(document: Document) => Mode} */
const modeOf = (document) => (document.equalizer ? 'equalizer' : 'curve');

/** @type {Document[]} */
const PRESETS = [
  ...Object.entries(CURVES).map(([name, target]) => ({ name, target })),
  ...Object.entries(EXAMPLES).map(([name, equalizer]) => ({ name, equalizer })),
];

/** @type {import('../shell/view.js').ViewType} */
export const filter = {
  tab: 'Filter fit',
  title: 'Draw a curve, get a filter',
  lede: 'Stable, minimum-phase biquads, refitted as you drag. Or an equalizer for headphones or a room.',
  tag: 'ringdown-filter-fit',
  takes: ({ target, domain, source }) => Boolean(target) || (domain === 'z' && !source?.form),
  presets: () => Object.fromEntries(PRESETS.map((preset) => [preset.name, () => preset])),

  async create(host) {
    const views = {
      curve: once(() => createCurveView(host)),
      equalizer: once(() => createEqualizerView(host)),
    };
    /** @type {View} */
    let shown;
    /** @type {Mode} */
    let mode = 'curve';
    /** @type {Document | undefined} The work of the mode that is not shown. */
    let otherMode;

    /** @type {(next: Mode, work: (view: View) => unknown) => Promise<void>} */
    async function enter(next, work) {
      try {
        const view = await views[next]();
        await work(view);
        if (view === shown) return;
        otherMode = shown?.state();
        shown?.leave?.();
        shown?.player.hush();
        [shown, mode] = [view, next];
        body.replaceChildren(view.element);
      } finally {
        modes.set(mode);
      }
    }

    /** @param {Document} document */
    const load = (document) => enter(modeOf(document), (view) => view.load(document));

    const modes = choice('Mode', MODES, (next) => {
      const first = PRESETS.find((preset) => modeOf(preset) === next);
      host.act(() => load(otherMode ?? first ?? {}));
    });
    modes.element.classList.add('tabs', 'filter-modes');
    const body = box('');

    return {
      element: box('', modes.element, body),
      get player() {
        return shown.player;
      },
      load,
      save: () => shown.save(),
      open: (opened) =>
        enter(equalizerPresetKind(opened.bytes) ? 'equalizer' : mode, (view) => view.open(opened)),
      render: () => shown.render(),
      state: () => ({ ...shown.state(), otherMode }),
      async restore(state) {
        await load(state);
        otherMode = state.otherMode ?? otherMode;
      },
      leave: () => shown.leave?.(),
    };
  },
};
