// Says what an opened file was taken for, and offers the other ways to read it.
import { equalizerPresetKind } from '../../../samples/equalizer-preset.js';
import { menu } from '../../../ui/widgets/controls.js';
import { box, hint } from '../../../ui/widgets/dom.js';

/** @import { OpenedFile } from '../../shell/view.js' */

/** @typedef {{ isPreset: boolean, channel: string }} Way */
/** @typedef {ReturnType<import('ringdown').Designer['parseEqualizer']>} Preset */
/** @typedef {(opened: OpenedFile, way: Way) => Promise<Preset | undefined>} Read */

const KINDS = { preset: 'A preset', measurement: 'A measurement' };

/**
 * @param {Read} read shows the file, and gives the preset if it is one
 * @param {(work: () => Promise<void>) => unknown} act runs a change, and reports its failure
 */
export function createReading(read, act) {
  const element = box('stack');

  /** @type {(opened: OpenedFile, way: Way) => Promise<void>} */
  async function show(opened, way) {
    const preset = await read(opened, way);
    const { channels: named = [], warnings = [] } = preset ?? {};
    const names = named.length ? [...new Set(['L', 'R', ...named])] : [];
    const showWay = () => {
      kinds.set(way.isPreset ? 'preset' : 'measurement');
      channels.set(way.channel);
    };
    /** @param {Partial<Way>} change */
    const reread = (change) => act(() => show(opened, { ...way, ...change }).finally(showWay));
    const kinds = menu('Read as', KINDS, (kind) => reread({ isPreset: kind === 'preset' }));
    const channels = menu(
      'Channel',
      Object.fromEntries(names.map((name) => [name, name])),
      (channel) => reread({ channel }),
    );
    showWay();
    const taken = preset ? 'a preset, and is played' : 'a measurement, and is corrected';
    const notes = warnings.map(({ message }) => ` ${message[0].toUpperCase()}${message.slice(1)}.`);
    element.replaceChildren(
      hint(`${opened.file.name} was taken for ${taken}.`, ...notes),
      ...(equalizerPresetKind(opened.bytes) === 'curve' ? [kinds.element] : []),
      ...(names.length ? [channels.element] : []),
    );
  }

  return {
    element,
    clear: () => element.replaceChildren(),
    /** @param {OpenedFile} opened */
    open: (opened) =>
      show(opened, { isPreset: Boolean(equalizerPresetKind(opened.bytes)), channel: 'L' }),
  };
}
