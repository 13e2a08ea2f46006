import { slider } from '../widgets/controls.js';
import { animation, box, h } from '../widgets/dom.js';
import { clamp, fromDb, peakOf, percent, toDb } from '../widgets/units.js';

const THRESHOLD_DB = -3;
const RATIO = 20;
/** Web Audio's compressor adds this gain by itself. */
const MAKEUP_DB = -0.6 * THRESHOLD_DB * (1 - 1 / RATIO);
const METER_RANGE_DB = 60;
const METER_FALL = 0.8;
const DEFAULT_VOLUME = 0.8;
export const GLIDE_SECONDS = 0.015;

/** The way to the speakers: a limiter, a hard ceiling, the volume and a meter. */
export class Output {
  #volume;
  /** @type {Set<() => void>} */
  #watchers = new Set();

  /**
   * @param {AudioContext} context
   * @param {{ volume?: number, onVolume?: (volume: number) => void }} [options] from 0 to 1
   */
  constructor(context, { volume = DEFAULT_VOLUME, onVolume } = {}) {
    this.context = context;
    this.input = new GainNode(context);
    this.#volume = new GainNode(context, { gain: volume ** 2 });
    const limits = { threshold: THRESHOLD_DB, ratio: RATIO, knee: 0, attack: 0.001, release: 0.15 };
    const probe = new AnalyserNode(context);
    this.input
      .connect(new DynamicsCompressorNode(context, limits))
      .connect(new GainNode(context, { gain: fromDb(-MAKEUP_DB) }))
      .connect(new WaveShaperNode(context, { curve: [-1, 1] }))
      .connect(this.#volume)
      .connect(context.destination);
    this.#volume.connect(probe);

    const fader = slider({ label: 'Volume', min: 0, max: 1, text: percent }, (next) => {
      this.#volume.gain.setTargetAtTime(next ** 2, context.currentTime, GLIDE_SECONDS);
      onVolume?.(next);
    });
    fader.set(volume);
    const meter = h('div', { class: 'meter', role: 'meter', 'aria-label': 'Output level' });
    this.element = box('output', fader.element, meter);

    const samples = new Float32Array(probe.fftSize);
    let peak = 0;
    function showLevel() {
      probe.getFloatTimeDomainData(samples);
      peak = Math.max(peakOf(samples), peak * METER_FALL);
      const level = Math.round(100 * clamp(1 + toDb(peak) / METER_RANGE_DB, 0, 1));
      meter.style.setProperty('--filled', `${level}%`);
      meter.setAttribute('aria-valuenow', String(level));
      return level > 0 && meter.isConnected;
    }
    showLevel();
    this.watch(animation(showLevel, 2));
  }

  /** @param {() => void} watcher is told when a sound may begin */
  watch(watcher) {
    this.#watchers.add(watcher);
  }

  /** Call this from the gesture that makes a sound: a browser starts audio at no other time. */
  wake() {
    if (this.context.state !== 'running') this.context.resume().catch(() => {});
    for (const watcher of this.#watchers) watcher();
  }

  /** @param {EventTarget} target any gesture on which wakes the output */
  wakeOn(target) {
    // A touch counts as a gesture only as it ends.
    for (const type of ['pointerup', 'keydown']) target.addEventListener(type, () => this.wake());
  }

  dispose() {
    this.#volume.disconnect();
  }
}
