// Headless renders of what the keyboard plays.
import { processClip, silence } from '../../ui/audio/clips.js';
import { DEFAULT_CONTROLS } from '../../ui/audio/player.js';
import { clamp } from '../../ui/widgets/units.js';

/** @import { Clip } from '../../ui/audio/clips.js' */
/** @import { Renderer } from '../../ui/audio/modules.js' */
/** @import { Controls } from '../../ui/audio/player.js' */
/** @import { ModalModel, StringModel } from 'ringdown' */

const LONGEST_SECONDS = 20;
const SHORTEST_SECONDS = 0.25;

/** @type {(model: ModalModel, decay?: number) => number} How long it takes to fall by 60 dB. */
function ringingTime({ modes }, decay = 1) {
  const loudest = modes.reduce((most, { amplitude }) => Math.max(most, Math.abs(amplitude)), 0);
  const longest = modes.reduce(
    (most, { amplitude, t60 }) =>
      Math.max(most, t60 * (1 + Math.log10(Math.abs(amplitude) / loudest) / 3) || 0),
    0,
  );
  return clamp(longest * decay, SHORTEST_SECONDS, LONGEST_SECONDS);
}

/**
 * @param {Renderer} dsp
 * @param {ModalModel} model
 * @param {{ controls?: Controls, length?: number }} [options] Default: until it has died away.
 * @returns {Clip}
 */
export function renderStrike(dsp, model, { controls = DEFAULT_CONTROLS, length } = {}) {
  const { decay, brightness, hardness } = controls;
  const { sampleRate } = model;
  const bank = dsp.createModal({ sampleRate, model, decay, brightness, voices: 1 });
  bank.strike({ hardness });
  return processClip(bank, silence(length ?? ringingTime(model, decay) * sampleRate, sampleRate));
}

/**
 * @param {Renderer} dsp
 * @param {StringModel} model
 * @param {{ frequency: number, when?: number, velocity?: number }[]} plucks
 * @param {{ controls?: Controls, sampleRate: number, seconds: number }} options
 * @returns {Clip}
 */
export function renderPlucks(
  dsp,
  model,
  plucks,
  { controls = DEFAULT_CONTROLS, sampleRate, seconds },
) {
  const { decay, brightness, stiffness } = controls;
  const position = controls.position || undefined;
  const strings = dsp.createString({ sampleRate, model, decay, brightness, stiffness, position });
  for (const pluck of plucks) strings.pluck(pluck);
  return processClip(strings, silence(seconds * sampleRate, sampleRate));
}
