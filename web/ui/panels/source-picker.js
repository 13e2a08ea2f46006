import { bytesOf, decodeClip, sourceOf } from '../audio/clips.js';
import { guitarLoop, noiseLoop } from '../audio/loops.js';
import { openMicrophone } from '../audio/microphone.js';
import { once } from '../audio/modules.js';
import { button, choice, fileButton, toggle } from '../widgets/controls.js';
import { box, coalesce, group, hint, messageOf } from '../widgets/dom.js';

/** @import { Clip } from '../audio/clips.js' */

const SOURCES = { loop: 'Loop', noise: 'Noise', file: 'File', microphone: 'Mic' };

/**
 * What an effect is heard on. The effect goes between `send` and `receive`.
 * @param {import('./panel.js').Host} host
 */
export function createSourcePicker({ output, report }) {
  const { context } = output;
  const send = new GainNode(context);
  const receive = new GainNode(context);
  const monitor = new GainNode(context);
  receive.connect(monitor).connect(output.input);

  const loop = once(() => guitarLoop(context.sampleRate));
  /** @type {keyof typeof SOURCES} */
  let chosen = 'loop';
  /** @type {Clip | undefined} */
  let fileClip;
  let playing = false;
  let headphones = false;
  let stopSource = () => {};

  /** @returns {Promise<Clip>} the loop stands in for the microphone */
  async function clip() {
    if (chosen === 'noise') return noiseLoop(context.sampleRate);
    return (chosen === 'file' && fileClip) || loop();
  }

  const restart = coalesce(async () => {
    stopSource();
    stopSource = () => {};
    // Through loudspeakers the microphone would howl, so at first it is only drawn.
    monitor.gain.value = playing && chosen === 'microphone' && !headphones ? 0 : 1;
    if (!playing) return;
    if (chosen === 'microphone') {
      const { node, close } = await openMicrophone(context);
      node.connect(send);
      stopSource = close;
    } else {
      const source = sourceOf(context, await clip());
      source.loop = true;
      source.connect(send);
      source.start();
      stopSource = () => source.stop();
    }
    output.wake();
  });

  /** @param {boolean} next */
  function setPlaying(next) {
    playing = next;
    show();
    if (playing) output.wake();
    restart().catch((error) => {
      report(error);
      setPlaying(false);
    });
  }

  /** @param {keyof typeof SOURCES} source */
  function choose(source) {
    chosen = source;
    setPlaying(source !== 'file' || fileClip !== undefined);
  }

  /** @param {File} file */
  async function open(file) {
    fileClip = await decodeClip(await bytesOf(file), context);
    fileName.textContent = file.name;
    choose('file');
  }

  const play = button('Play', () => setPlaying(!playing), 'primary');
  const sources = choice('Source', SOURCES, choose);
  const fileName = hint('The loop plays until you choose a file.');
  const chooser = fileButton('Choose audio…', (file) =>
    open(file).catch((error) => report(`${file.name}: ${messageOf(error)}`)),
  );
  const fileTools = box('stack', chooser, fileName);
  const listen = toggle('I am on headphones', (on) => {
    headphones = on;
    setPlaying(playing);
  });
  const warning = hint(
    'The microphone is drawn but not heard until you tick this, so it cannot howl.',
  );
  const microphoneTools = box('stack', listen.element, warning);

  function show() {
    play.textContent = playing ? 'Stop' : 'Play';
    sources.set(chosen);
    fileTools.hidden = chosen !== 'file';
    microphoneTools.hidden = chosen !== 'microphone';
  }
  show();

  return {
    element: group('Listen', play, sources.element, fileTools, microphoneTools),
    send,
    receive,
    open,
    clip,
    stop: () => setPlaying(false),
  };
}
