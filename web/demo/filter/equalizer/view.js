// The mode that corrects a measurement with bands that other equalizers can load.
import { createFilterNode, parseResponse } from 'ringdown';
import { equalizerPresetKind } from '../../../samples/equalizer-preset.js';
import { decodeClip, isWav } from '../../../ui/audio/clips.js';
import { designer, renderer } from '../../../ui/audio/modules.js';
import { atRate } from '../../../ui/panels/filter-rate.js';
import { targetOf } from '../../../ui/panels/filter-target.js';
import { layout, nameOf } from '../../../ui/panels/panel.js';
import { createSourcePicker } from '../../../ui/panels/source-picker.js';
import { button, fileButton, toggle } from '../../../ui/widgets/controls.js';
import { box, coalesce, group, h, hint, messageOf } from '../../../ui/widgets/dom.js';
import { format } from '../../../ui/widgets/units.js';
import { effectView } from '../../shell/effect-view.js';
import { card } from '../../shell/view.js';
import { isForListening } from '../files.js';
import { createBands } from './bands.js';
import { createControls } from './controls.js';
import { createExports } from './exports.js';
import { measure, warnOfSweep } from './measure.js';
import { createPlots } from './plots.js';
import { createPreamp } from './preamp.js';
import { createReading } from './reading.js';
import { DEFAULTS, isInRange, optionsOf } from './settings.js';

/** @import { Equalizer, EqualizerFilter, EqualizerFit, FilterNode, MeasuredResponse } from 'ringdown' */
/** @import { Settings, Work } from './settings.js' */

const LOWEST_PREAMP_DB = -60;

/** @type {import('../../shell/view.js').ViewType['create']} */
export async function createEqualizerView(host) {
  const { output, report, onChange } = host;
  const { context } = output;
  const { sampleRate } = context;
  const design = await designer();
  const source = createSourcePicker(host);
  let name = '';
  let settings = DEFAULTS;
  let isBypassed = false;
  /** Bands that were opened or edited are the user's, and a change of rate keeps them. */
  let isFitted = true;
  /** @type {EqualizerFit} */
  let fit;
  /** @type {Equalizer} */
  let equalizer;
  /** @type {MeasuredResponse | undefined} */
  let calibration;
  /** @type {FilterNode | undefined} */
  let node;

  /** @param {Parameters<typeof design.buildEqualizer>[0]} bands */
  const build = (bands, rate = settings.sampleRate) =>
    design.buildEqualizer(bands, { sampleRate: rate });

  const sendSystem = coalesce(async () => {
    // The preamp stays in a bypass, so that the louder does not seem the better.
    const bypassed = { filters: [], preampDb: Math.min(equalizer.preampDb, 0) };
    const system = atRate(design, (isBypassed ? build(bypassed) : equalizer).system, sampleRate);
    await node?.setSystem(system);
    node ??= await createFilterNode(context, { system });
    source.send.connect(node).connect(source.receive);
  });

  function show() {
    const [before, after] = plots.show(fit, equalizer, (hertz) => isInRange(settings, hertz));
    errorFigure.textContent = `${before.toFixed(1)} → ${after.toFixed(2)} dB`;
    preamp.show(equalizer.preampDb, build({ filters: equalizer.filters }).preampDb);
    controls.show(settings);
    bands.show(equalizer.filters);
    exports.show();
    sendSystem().catch(report);
  }

  /** @type {(work: Work, title: string, start?: Equalizer) => void} Changes nothing if it throws. */
  function adopt({ filters, preampDb, isFitted: wasFitted = !filters, ...next }, title, start) {
    const fitted = design.fitEqualizer(next.response, { ...optionsOf(next), start });
    const lowered = { ...fitted, preampDb: Math.min(fitted.preampDb, next.highestPreampDb) };
    equalizer = build(filters ? { filters, preampDb } : lowered, next.sampleRate);
    [settings, fit, name, isFitted] = [next, fitted, title, wasFitted];
    plots.frame(equalizer.filters);
    show();
  }

  /** @param {() => void} change which is undone on screen if it is refused */
  function attempt(change) {
    try {
      change();
      onChange();
    } catch (error) {
      show();
      report(error);
    }
  }

  /** @type {(change: Partial<Settings>, isDrag?: boolean) => void} */
  const refit = (change, isDrag) =>
    attempt(() => adopt({ ...settings, ...change }, name, isDrag ? equalizer : undefined));

  /** @type {(index: number, change: Partial<EqualizerFilter>) => void} */
  const edit = (index, change) =>
    attempt(() => {
      const filters = equalizer.filters.with(index, { ...equalizer.filters[index], ...change });
      // The preamp falls as far as the bands need, but never rises under the listener.
      const preampDb = Math.min(build({ filters }).preampDb, equalizer.preampDb);
      equalizer = build({ filters, preampDb });
      isFitted = false;
      show();
    });

  /** @param {number} preampDb */
  const setPreamp = (preampDb) =>
    attempt(() => {
      if (!(preampDb <= 0 && preampDb >= LOWEST_PREAMP_DB))
        throw new Error(`The preamp must be from ${LOWEST_PREAMP_DB} to 0 dB.`);
      equalizer = build({ ...equalizer, preampDb });
      settings = { ...settings, highestPreampDb: preampDb };
      show();
    });

  /** @param {number} rate */
  function setRate(rate) {
    const { filters, preampDb } = equalizer;
    const kept = isFitted ? {} : { filters, preampDb };
    attempt(() => adopt({ ...settings, ...kept, sampleRate: rate }, name));
  }

  /** @type {(bytes: ArrayBuffer, fileName: string) => Promise<Settings['response']>} Small enough to keep. */
  async function curveIn(bytes, fileName) {
    const clip = isWav(bytes) && (await decodeClip(bytes, context));
    const given = clip
      ? { channels: [clip.samples], sampleRate: clip.sampleRate }
      : parseResponse(bytes, { fileName });
    const thinned = design.fitResponse(given, { sampleRate, sections: 1, smoothing: 1 / 48 });
    return targetOf(thinned.frequencies, thinned.targetDb);
  }

  /** @type {import('./reading.js').Read} */
  async function read({ bytes, file, name: title }, { isPreset, channel }) {
    if (!isPreset) {
      adopt({ ...settings, response: await curveIn(bytes, file.name) }, title);
      status.replaceChildren();
      return undefined;
    }
    const preset = design.parseEqualizer(bytes, { sampleRate: settings.sampleRate, channel });
    const { filters, preampDb } = preset;
    adopt({ ...settings, filters, preampDb, highestPreampDb: Math.min(preampDb, 0) }, title);
    status.replaceChildren();
    return preset;
  }

  /** @param {import('./measure.js').Side} side */
  async function takeMeasurement(side) {
    source.stop();
    view.player.hush();
    output.wake();
    const { response, noiseFloorDb, warnings } = await host
      .run('Measuring. Keep still.', (task) => measure(output, side, calibration, task))
      .catch((cause) => {
        if (cause.name === 'AbortError') throw cause;
        throw new Error(`Nothing was measured: ${messageOf(cause)}`, { cause });
      });
    adopt(
      { ...settings, response: targetOf(response.frequencies, response.magnitudeDb) },
      'Measured',
    );
    reading.clear();
    const noise = `The noise floor is ${format(noiseFloorDb, 'dB')}.`;
    status.textContent = [noise, ...warnings.map(({ message }) => `${message}.`)].join(' ');
  }

  const plots = createPlots(design, edit);
  const bands = createBands(edit);
  const controls = createControls(refit);
  const exports = createExports(design, () => ({ ...equalizer, name }), setRate, report);
  const preamp = createPreamp(setPreamp);
  const reading = createReading(read, host.act);
  const [errorFigure, status] = [h('b'), hint()];
  status.role = 'status';

  /** @type {(label: string, ...rest: HTMLElement[]) => HTMLElement} */
  function zoneOf(label, ...rest) {
    const zone = box(
      'dropzone',
      fileButton(label, (file) => host.open(file, zone)),
      ...rest,
    );
    return zone;
  }
  const calibrationName = hint();
  const responseZone = zoneOf(
    'Load a measurement…',
    hint('A table of levels, an impulse response, or an Equalizer APO preset.'),
  );
  const calibrationZone = zoneOf('Microphone calibration…', calibrationName);
  const targetZone = zoneOf(
    'Load a target…',
    hint('Headphones need the target of the rig that measured them.'),
  );
  const bypass = toggle('Bypass the bands', (on) => {
    isBypassed = on;
    sendSystem().catch(report);
  });
  source.element.append(bypass.element);
  const start = button('Measure', () =>
    warnOfSweep((side) => host.act(() => takeMeasurement(side))),
  );
  const rail = box(
    'rail',
    source.element,
    group('Measurement', responseZone, reading.element, start, status, calibrationZone),
    group('Target', controls.target, targetZone),
    group('Fit', h('p', { class: 'figure' }, 'RMS error', errorFigure), ...controls.fit),
  );
  const table = card(
    'Bands',
    box(
      'stack',
      bands.element,
      preamp.element,
      button('Fit again', () => refit({})),
    ),
  );
  const stage = box('stage', ...plots.elements, box('pair', table, exports.element));

  /** @type {Parameters<typeof effectView>[1]} */
  const panel = {
    element: layout(stage, rail),
    source,
    load(document) {
      const rate = document.sampleRate ?? DEFAULTS.sampleRate;
      const highestPreampDb = Math.min(document.equalizer?.preampDb ?? 0, 0);
      adopt(
        { ...DEFAULTS, sampleRate: rate, highestPreampDb, ...document.equalizer },
        nameOf(document, 'Equalizer'),
      );
    },
    save() {
      const { filters, preampDb, system } = equalizer;
      return { ...system, name, equalizer: { ...settings, filters, preampDb, isFitted } };
    },
    dispose: source.stop,
  };

  const view = effectView(host, panel, {
    onLoad() {
      status.replaceChildren();
      reading.clear();
    },
    async open(opened) {
      const { file, bytes, name: title, target = null } = opened;
      if (calibrationZone.contains(target)) {
        calibration = parseResponse(bytes, { fileName: file.name });
        calibrationName.textContent = `${file.name} is taken out of the next measurement.`;
      } else if (targetZone.contains(target)) {
        const targetFile = { name: title, curve: await curveIn(bytes, file.name) };
        adopt({ ...settings, target: 'file', targetFile }, name);
      } else if (
        !equalizerPresetKind(bytes) &&
        isForListening(opened, source.element, responseZone)
      ) {
        await source.open(file);
      } else {
        await reading.open(opened);
      }
    },
    headless: async (rate) =>
      (await renderer()).createFilter({
        system: atRate(design, equalizer.system, rate),
        sampleRate: rate,
      }),
  });
  return view;
}
