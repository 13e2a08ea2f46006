import { createFilterNode, parseResponse } from 'ringdown';
import { decodeClip, isWav } from '../audio/clips.js';
import { designer } from '../audio/modules.js';
import { audioBand, liveSpectrum } from '../audio/spectrum.js';
import { decibels, FREQUENCY } from '../widgets/axes.js';
import { button, menu, slider } from '../widgets/controls.js';
import { animation, box, coalesce, group, h, hint } from '../widgets/dom.js';
import { Plot } from '../widgets/plot.js';
import { levelsOf, peakOf } from '../widgets/units.js';
import { atRate, canCarry } from './filter-rate.js';
import * as targets from './filter-target.js';
import { layout, modelOf, nameOf } from './panel.js';
import { createSourcePicker } from './source-picker.js';

/** @import { ResponseFit } from 'ringdown' */
/** @import { FilterNode, System } from 'ringdown' */
/** @import { Target } from './filter-target.js' */
/** @import { Document, Host } from './panel.js' */

/** @typedef {{ method: keyof typeof METHODS, sections: number }} FitSettings */
/** @typedef {Pick<ResponseFit<System>, 'system' | 'errorDb' | 'frequencies' | 'targetDb' | 'fittedDb'>} Shown */

export const METHODS = {
  cascade: 'Cascade',
  'steiglitz-mcbride': 'Steiglitz-McBride',
  'equation-error': 'Equation error',
  prony: 'Prony',
  kopec: 'Kopec',
  hankel: 'Hankel norm',
  'linear-prediction': 'Linear prediction',
  chebyshev: 'Chebyshev',
};

/** @type {FitSettings} */
const DEFAULT_FIT = { method: 'cascade', sections: 4 };

export const DEFAULT = {
  name: 'Warm and present',
  target: {
    frequencies: [20, 50, 110, 300, 700, 1500, 3200, 6500, 12000, 20000],
    magnitudeDb: [-9, 3, 7, -2, -6, 0, 8, -3, 1, -8],
  },
};

/** Brings the spectrum of the output into the plot of gains. */
const LIVE_LIFT_DB = 30;
const SMALLEST_ERROR_DB = 0.25;
/** A measurement in dB SPL must not become a gain. */
const HIGHEST_MEASURED_DB = 12;

/** @param {FitSettings['method']} method */
const mostSections = (method) => (method === 'chebyshev' ? 8 : 16);

/** @param {Host} host */
export async function createPanel(host) {
  const { output, report, onChange } = host;
  const { context } = output;
  const { sampleRate } = context;
  const design = await designer();
  const source = createSourcePicker(host);
  const band = audioBand(300);
  const readLive = liveSpectrum(source.receive, band, 0.8);
  let name = DEFAULT.name;
  /** @type {Target} */
  let target = DEFAULT.target;
  let settings = DEFAULT_FIT;
  /** @type {Shown} */
  let shown;
  /** @type {FilterNode | undefined} */
  let node;
  let isDisposed = false;

  /** @type {(points: Target, options: FitSettings & { start?: any }) => Parameters<typeof design.fitResponse>} */
  function fitArguments(points, options) {
    const interpolation = targets.isDrawn(points) ? 'spline' : 'linear';
    return [points, { sampleRate, interpolation, ...options }];
  }

  /** @param {Parameters<typeof fitArguments>} given */
  const fit = (...given) => design.fitResponse(...fitArguments(...given));

  /** @type {(system: System, fitted: Shown) => Shown} Another system against the same target. */
  function judge(system, { frequencies, targetDb }) {
    const fittedDb = levelsOf(design.frequencyResponse(system, frequencies));
    const squares = fittedDb.reduce((sum, level, i) => sum + (level - targetDb[i]) ** 2, 0);
    return {
      system,
      frequencies,
      targetDb,
      fittedDb,
      errorDb: Math.sqrt(squares / targetDb.length),
    };
  }

  const sendSystem = coalesce(async () => {
    if (isDisposed) return node?.dispose();
    await node?.setSystem(shown.system);
    node ??= await createFilterNode(context, { system: shown.system });
    source.send.connect(node).connect(source.receive);
  });

  function drawResponse() {
    const { frequencies: x, targetDb, fittedDb } = shown;
    const live = readLive(response.element)?.map((level) => level + LIVE_LIFT_DB);
    response.show({
      traces: [
        {
          name: `Output +${LIVE_LIFT_DB} dB`,
          color: 'muted',
          style: 'area',
          x: live ? band : [],
          y: live ?? [],
        },
        { name: 'Target', color: 'cool', style: 'band', x, y: targetDb },
        { name: 'Fit', color: 'accent', x, y: fittedDb },
      ],
    });
    return live;
  }
  output.watch(animation(() => shown && drawResponse(), 1));

  /** @type {(points: Target, options: FitSettings, result: Shown) => void} */
  function show(points, options, result) {
    [target, settings, shown] = [points, options, result];
    const misses = shown.fittedDb.map((level, i) => level - shown.targetDb[i]);
    const reach =
      SMALLEST_ERROR_DB *
      2 ** Math.max(Math.ceil(Math.log2(peakOf(misses) / SMALLEST_ERROR_DB)), 0);
    errors.show({
      y: decibels(-reach, reach, 'Error'),
      traces: [{ name: 'Fit − target', color: 'third', x: shown.frequencies, y: misses }],
    });
    drawResponse();
    response.setHandles(
      targets.handlePoints(target).map((index, i) => ({
        label: `Point ${i + 1}`,
        color: 'cool',
        x: target.frequencies[index],
        y: target.magnitudeDb[index],
        move: (x, y) => edit(targets.movePoint(target, index, x, y), settings, true),
        drop: () => edit(target),
        remove: () => edit(targets.removePoint(target, index)),
      })),
    );
    errorFigure.textContent = `${shown.errorDb.toFixed(2)} dB`;
    methods.set(settings.method);
    sections.input.max = String(mostSections(settings.method));
    sections.set(settings.sections);
    add.hidden = !targets.isDrawn(target);
    advice.textContent = targets.isDrawn(target)
      ? 'Drag a point. Click the plot to add one; a double click or Delete removes it.'
      : 'Drag a handle to bend the measurement.';
    sendSystem().catch(report);
  }

  /** @type {(points: Target, options?: FitSettings, isDrag?: boolean) => void} */
  function edit(points, options = settings, isDrag = false) {
    const { system } = shown;
    // Starting from the last fit keeps up with the pointer, and keeps the curve from jumping.
    const canResume = system.kind === 'sos' && system.sections.length === options.sections;
    const start = isDrag && canResume && options.method === 'cascade' ? system : undefined;
    try {
      show(points, options, fit(points, { ...options, start }));
      onChange?.();
    } catch (error) {
      show(target, settings, shown);
      report(error);
    }
  }

  const response = new Plot('Response', {
    x: FREQUENCY,
    y: decibels(-24, 24, 'Gain'),
    size: 'tall',
    onPick: (x, y) => edit(targets.addPoint(target, x, y)),
  });
  const errors = new Plot('Error', { x: FREQUENCY, y: decibels(-1, 1, 'Error'), size: 'short' });
  const errorFigure = h('b');
  const methods = menu('Method', METHODS, (method) =>
    edit(target, { method, sections: Math.min(settings.sections, mostSections(method)) }),
  );
  const sections = slider({ label: 'Biquad sections', min: 1, max: 16, step: 1 }, (count) =>
    edit(target, { ...settings, sections: count }),
  );
  const add = button('Add a point', () => edit(targets.splitWidestGap(target)));
  const advice = hint();
  const targetTools = group('Target', advice, add);
  const stage = box('stage', response.element, errors.element);
  const summary = h('p', { class: 'figure' }, 'RMS error', errorFigure);
  const rail = box(
    'rail',
    source.element,
    group('Fit', summary, methods.element, sections.element),
    targetTools,
  );

  return {
    element: layout(stage, rail),
    stage,
    rail,
    source,
    /** @param {FitSettings} options for another fit to the present target */
    fitArguments: (options) => fitArguments(target, options),
    /** @param {FitSettings} options */
    choose: (options) => edit(target, options),
    current: () => ({ ...shown, ...settings, target }),

    /** @param {Document} document a system, a target, or both */
    load(document) {
      const model = document.kind ? modelOf(document) : undefined;
      if (model?.kind === 'string' || model?.kind === 'body' || model?.kind === 'instrument')
        throw new Error('It is not a filter.');
      const { method, sections } = { ...DEFAULT_FIT, ...document.fit };
      const playable = band.filter((frequency) => frequency < (model?.sampleRate ?? Infinity) / 2);
      const given =
        document.target ??
        (model && targets.targetOf(playable, levelsOf(design.frequencyResponse(model, playable))));
      const fitted = fit(given, { method, sections });
      const points = { frequencies: [...given.frequencies], magnitudeDb: [...given.magnitudeDb] };
      const isKept = canCarry(design, model, sampleRate);
      const result = isKept ? judge(atRate(design, model, sampleRate), fitted) : fitted;
      const top = 6 * Math.ceil(Math.max(...fitted.targetDb) / 6) + 12;
      const bottom = 6 * Math.floor(Math.min(...fitted.targetDb) / 6) - 12;
      response.show({ y: decibels(Math.max(bottom, top - 90), top, 'Gain') });
      show(points, { method, sections }, result);
      name = nameOf(document, 'Filter');
    },

    /**
     * @param {ArrayBuffer} bytes a table of levels, or a WAV file of an impulse response
     * @param {string} [fileName]
     */
    async read(bytes, fileName) {
      const clip = isWav(bytes) && (await decodeClip(bytes, context));
      const measured = clip
        ? { channels: [clip.samples], sampleRate: clip.sampleRate }
        : parseResponse(bytes, { fileName });
      const { frequencies, targetDb } = design.fitResponse(measured, { sampleRate, sections: 1 });
      const mean = targetDb.reduce((sum, level) => sum + level) / targetDb.length;
      const offset = Math.min(-mean, HIGHEST_MEASURED_DB - Math.max(...targetDb));
      return { target: targets.targetOf(frequencies, targetDb, offset), fit: { sections: 8 } };
    },

    save: () => ({ ...shown.system, name, target, fit: settings }),
    dispose() {
      isDisposed = true;
      source.stop();
      sendSystem().catch(report);
    },
  };
}
