import { decibels, decibelsBelow, FREQUENCY, seconds } from '../../ui/widgets/axes.js';
import { box } from '../../ui/widgets/dom.js';
import { Plot } from '../../ui/widgets/plot.js';
import { clamp } from '../../ui/widgets/units.js';
import { BAND, envelopeOf, spectrumOf } from '../shell/analysis.js';
import { renderPlucks } from '../shell/render.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { StringModel } from 'ringdown' */
/** @import { Body } from './bodies.js' */

const SPAN_DB = 80;
const PLAIN_PITCH = 110;
const BODY_SECONDS = 0.4;

/** @type {(clip: Clip) => Promise<{ x: ArrayLike<number>, y: ArrayLike<number> }>} */
const spectrum = async (clip) => ({ x: BAND, y: await spectrumOf(clip) });

/**
 * @param {Plot} plot
 * @param {typeof spectrum} measure
 * @param {[string, Clip | undefined][]} pair before and after
 */
async function compare(plot, measure, pair) {
  const [before, after] = await Promise.all(
    pair.map(async ([name, clip]) => clip && { name, ...(await measure(clip)) }),
  );
  /** @type {import('../../ui/widgets/paint.js').Trace[]} */
  const traces = [];
  if (before) traces.push({ ...before, color: 'cool', style: 'area' });
  if (after) traces.push({ ...after, color: 'accent', style: 'thin' });
  plot.show({
    y: decibelsBelow(Math.max(...traces.flatMap(({ y }) => Array.from(y))), SPAN_DB),
    traces,
  });
}

/**
 * The string before and after calibration, and the body before and after factoring.
 * @param {import('../../ui/audio/modules.js').Renderer} dsp
 */
export function createPlots(dsp) {
  const axes = { x: FREQUENCY, y: decibels(-SPAN_DB, 0), size: /** @type {const} */ ('short') };
  const string = new Plot('One note', axes);
  const response = new Plot('Body response', axes);
  const decay = new Plot('Body decay', { ...axes, x: seconds(BODY_SECONDS) });
  /** @type {Body | undefined} */
  let drawnBody;

  return {
    string: string.element,
    body: box('pair', response.element, decay.element),
    /** @type {(state: import('./view.js').State, played: StringModel) => Promise<void>} */
    async show({ note, controls, body }, played) {
      const sampleRate = note?.sampleRate ?? 48000;
      const plucks = [
        { frequency: clamp(note ? played.notes[0].frequency : PLAIN_PITCH, 16, sampleRate / 4) },
      ];
      const after = renderPlucks(dsp, played, plucks, { controls, sampleRate, seconds: 1 });
      await compare(string, spectrum, [
        ['Recording', note],
        ['Model', after],
      ]);
      if (body === drawnBody) return;
      drawnBody = body;
      /** @type {[string, Clip | undefined][]} */
      const pair = [
        ['Before factoring', body.response],
        ['After', body.residual],
      ];
      await compare(response, spectrum, pair);
      await compare(decay, async (clip) => envelopeOf(clip, BODY_SECONDS), pair);
    },
  };
}
