import { impulseClip } from '../../ui/audio/impulse.js';
import { layout } from '../../ui/panels/panel.js';
import { decibels, decibelsBelow, FREQUENCY, seconds } from '../../ui/widgets/axes.js';
import { button, choice, menu } from '../../ui/widgets/controls.js';
import { box, group, h, hint, messageOf } from '../../ui/widgets/dom.js';
import { Plot } from '../../ui/widgets/plot.js';
import { levelsOf, logSteps } from '../../ui/widgets/units.js';
import { impulseTrace, RootPlot } from '../shell/system-plots.js';
import { card, table } from '../shell/view.js';
import { FIELDS, sourceOfSystem, systemOf } from './analog-text.js';

/** @import { Trace } from '../../ui/widgets/paint.js' */
/** @import { System } from 'ringdown' */
/** @import { AnalogSource } from './analog-text.js' */

const METHODS = {
  bilinear: 'Bilinear',
  impulse: 'Impulse invariance',
  matched: 'Matched z',
  zoh: 'Zero-order hold',
  optimal: 'Optimal zeros',
  backward: 'Backward difference',
  forward: 'Forward difference',
};
const RATES = Object.fromEntries(
  [8000, 16000, 22050, 44100, 48000, 96000].map((rate) => [rate, `${rate / 1000} kHz`]),
);
const POINTS = 1000;
const SPAN_DB = 110;
const IMPULSE_SAMPLES = 100;

/** @type {(tools: import('./view.js').Tools) => import('./view.js').Bench<AnalogSource>} */
export function createAnalog({ design, player, host }) {
  /** @type {AnalogSource} */
  let source;
  /** @type {System} */
  let digital;
  /** @type {import('../../ui/audio/player.js').PitchedClip} */
  let clip;

  /** @param {AnalogSource} next */
  function compare(next) {
    const { sampleRate } = next;
    const analog = systemOf(next);
    const x = logSteps(sampleRate / 400, 0.499 * sampleRate, POINTS);
    const wanted = levelsOf(design.frequencyResponse(analog, x));
    const methods = /** @type {(keyof typeof METHODS)[]} */ (Object.keys(METHODS));
    const results = methods.map((method) => {
      try {
        const system = design.discretize(analog, { sampleRate, method });
        const y = levelsOf(design.frequencyResponse(system, x));
        const errorDb = Math.sqrt(
          y.reduce((sum, level, i) => sum + (level - wanted[i]) ** 2, 0) / POINTS,
        );
        return { method, system, y, cells: [`${errorDb.toFixed(2)} dB`, design.stability(system)] };
      } catch (error) {
        if (method === next.method) throw error;
        return { method, cells: ['', 'not possible'] };
      }
    });
    return { x, wanted, results };
  }

  /** @param {AnalogSource} next */
  function show(next) {
    if (!Object.hasOwn(FIELDS, next.form)) throw new Error('Its form must be "tf" or "ss".');
    const { x, wanted, results } = compare(next);
    const { system, y = [] } = results.find(({ method }) => method === next.method) ?? {};
    if (!system) throw new Error(`Its method must be one of ${Object.keys(METHODS).join(', ')}.`);
    const isUnstable = design.stability(system) === 'unstable';
    const silence = {
      kind: /** @type {const} */ ('clip'),
      pitch: 440,
      samples: new Float32Array(1),
      sampleRate: next.sampleRate,
    };
    clip = isUnstable ? silence : impulseClip(design, system, next.sampleRate);
    [source, digital] = [next, system];
    player.load(clip);
    ping.disabled = isUnstable;
    playing.textContent = isUnstable
      ? 'This system is unstable, so it is not played.'
      : 'The keys play its impulse response.';

    /** @type {Trace[]} */
    const others = results.flatMap((result) =>
      result.y ? [{ color: 'muted', style: 'faint', x, y: result.y }] : [],
    );
    response.show({
      x: { ...FREQUENCY, min: x[0], max: next.sampleRate / 2 },
      y: { ...decibelsBelow(Math.min(Math.max(...wanted), 300), SPAN_DB), title: 'Gain' },
      traces: [
        ...others,
        { name: 'Analog', color: 'cool', style: 'band', x, y: wanted },
        { name: METHODS[/** @type {keyof typeof METHODS} */ (next.method)], color: 'accent', x, y },
      ],
    });
    impulse.show(impulseTrace(design.impulseResponse(system, IMPULSE_SAMPLES), next.sampleRate));
    roots.show(system);
    const rows = table(
      ['Method', 'RMS error', 'Stability'],
      results.map(({ method, cells }) => [METHODS[method], ...cells]),
    );
    rows.tBodies[0].rows[results.findIndex(({ method }) => method === next.method)].className =
      'chosen';
    summary.replaceChildren(rows);
    showControls(source);
    problem.textContent = '';
  }

  /** @param {AnalogSource} shown */
  function showControls({ form, text, method, sampleRate }) {
    forms.set(form);
    methods.set(method);
    rates.set(String(sampleRate));
    for (const { key, label, area } of editors) {
      label.hidden = !(key in FIELDS[form]);
      if (area.value !== text[key]) area.value = text[key] ?? '';
    }
  }

  /** @param {() => Partial<AnalogSource>} change What does not work yet is kept on screen, with the reason. */
  function edit(change) {
    try {
      const typed = editors.filter(({ key }) => key in FIELDS[source.form]);
      const text = Object.fromEntries(typed.map(({ key, area }) => [key, area.value]));
      const settings = {
        method: methods.value(),
        sampleRate: Number(rates.value()) || source.sampleRate,
      };
      show({ ...source, text, ...settings, ...change() });
      host.onChange();
    } catch (error) {
      forms.set(source.form);
      problem.textContent = messageOf(error);
    }
  }

  const update = () => edit(() => ({}));
  const editors = Object.entries({ ...FIELDS.tf, ...FIELDS.ss }).map(([key, title]) => {
    const area = h('textarea', { rows: key === 'A' ? 4 : 1, spellcheck: 'false', oninput: update });
    return { key, area, label: h('label', { class: 'typed' }, title, area) };
  });
  const forms = choice('Form', { tf: 'Transfer function', ss: 'State space' }, (form) =>
    edit(() => ({ form, text: sourceOfSystem(design, systemOf(source), form).text })),
  );
  const methods = menu('Method', METHODS, update);
  const rates = menu('Rate', RATES, update);
  const problem = h('p', { class: 'problem', role: 'alert' });
  const ping = button('Ping', () => player.play(), 'primary');
  const playing = hint();
  const response = new Plot('Response, with the other methods in grey', {
    x: FREQUENCY,
    y: decibels(-SPAN_DB, 0),
    size: 'tall',
  });
  const impulse = new Plot('Impulse response', { x: seconds(1), y: decibels(0, 1), size: 'short' });
  const roots = new RootPlot(design);
  const summary = box('');

  const stage = box(
    'stage',
    response.element,
    box('pair', card('Discretizations', summary), roots.element),
    impulse.element,
  );
  const rail = box(
    'rail',
    group('Listen', ping, playing),
    group(
      'Analog system',
      forms.element,
      ...editors.map(({ label }) => label),
      problem,
      hint('The variable s is in radians a second.'),
    ),
    group('Digital system', methods.element, rates.element),
  );

  return {
    element: layout(stage, rail),
    show,
    source: () => source,
    model: () => digital,
    render: () => clip,
  };
}
