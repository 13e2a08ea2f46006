import { phaserControls } from '../../../worklet/controls/phaser.js';
import { options } from '../checks/index.js';
import { phase, when } from '../engine/description.js';
import { changeableOptions, phaserOptions, resolvePhaser } from '../models/phaser.js';

/** @import { Command } from '../engine/description.js' */

/** @typedef {import('../models/phaser.js').PhaserOptions} PhaserOptions */
/** @typedef {Pick<PhaserOptions, keyof typeof changeableOptions>} PhaserChanges */

/** In frames. */
export const OVERSAMPLING_LATENCY = 48;

export const phaser = {
  name: 'phaser',
  controls: phaserControls,
  options: phaserOptions,

  /**
   * @param {import('../checks/index.js').Checked<typeof phaserOptions>} settings
   * @param {number} sampleRate
   */
  plan(settings, sampleRate) {
    const { oversample, channels } = settings;
    const { initial, ...setup } = resolvePhaser(settings, sampleRate * oversample);
    let current = { ...settings, order: setup.order };

    const commands = {
      /**
       * Glides to other sections of the same order, or changes the mode or the LFO's shape.
       * @param {PhaserChanges} given
       * @returns {Command}
       */
      update(given) {
        const changes = Object.entries(options(changeableOptions)(given));
        const next = { ...current, ...Object.fromEntries(changes.filter(([, value]) => value)) };
        const load = resolvePhaser(next, sampleRate * oversample);
        current = next;
        return { load };
      },

      /**
       * Sets the LFO to `phase` radians (default 0) at a known time.
       * @param {{ phase?: number, when?: number }} [given]
       * @returns {Command}
       */
      setPhase(given) {
        const checked = options({ phase, when })(given);
        return { event: { phase: checked.phase }, when: checked.when };
      },
    };

    const properties = { latency: oversample > 1 ? OVERSAMPLING_LATENCY / sampleRate : 0 };
    return { outputs: channels, setup: { ...setup, oversample }, commands, properties, initial };
  },
};

/** @typedef {import('../engine/node.js').ProcessorNode<typeof phaser>} PhaserNode */
