import { createModalNode } from 'ringdown';
import 'ringdown/element';
import { fitAndPlay } from './fit-and-play.js';

globalThis.report = fitAndPlay(async (model, frames) => {
  if (!customElements.get('ringdown-instrument')) throw new Error('the element was shaken out');
  const context = new OfflineAudioContext(1, frames, model.sampleRate);
  const node = await createModalNode(context, { model });
  node.connect(context.destination);
  await node.strike();
  return (await context.startRendering()).getChannelData(0);
}).catch((error) => ({ error: String(error) }));
