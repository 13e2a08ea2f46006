import { processClip } from '../../ui/audio/clips.js';
import { Player } from '../../ui/audio/player.js';

/** @import { Panel } from '../../ui/panels/panel.js' */
/** @import { View, ViewHost } from './view.js' */

/** @typedef {ReturnType<typeof import('../../ui/panels/source-picker.js').createSourcePicker>} Source */

/**
 * The view of an effect's panel. The keyboard plays a string through the effect.
 * @param {ViewHost} host
 * @param {Panel & { source: Source }} panel
 * @param {object} parts
 * @param {() => void} parts.onLoad
 * @param {View['open']} parts.open
 * @param {(sampleRate: number) => Promise<Parameters<typeof processClip>[0]>} parts.headless
 * @returns {View}
 */
export function effectView({ output, report }, panel, { onLoad, open, headless }) {
  const player = new Player(output, report, panel.source.send);
  player.load({ kind: 'string', notes: [{ frequency: 220, t60: 6, damping: 0.2 }] });

  /** @param {import('../../ui/panels/panel.js').Document} document */
  async function load(document) {
    await panel.load(document);
    onLoad();
  }

  return {
    element: panel.element,
    player,
    load,
    save: panel.save,
    open,
    async render() {
      const { samples, sampleRate } = await panel.source.clip();
      return processClip(await headless(sampleRate), { samples: samples.slice(), sampleRate });
    },
    state: () => ({ name: '', ...panel.save() }),
    restore: load,
    leave: panel.source.stop,
  };
}
