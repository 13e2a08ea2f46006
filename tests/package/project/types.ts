import type { Designer, ModalModel, ModalNode, System } from 'ringdown';
import {
  createFilterNode,
  createModalNode,
  createPhaserNode,
  createStringNode,
  decodeWav,
  encodeWav,
  loadAsyncDesigner,
  loadDesigner,
  loadRenderer,
  parseModel,
  parseResponse,
  RingdownError,
  stringifyModel,
} from 'ringdown';
import 'ringdown/element';

export async function use(context: AudioContext, file: ArrayBuffer): Promise<unknown[]> {
  const { channels, sampleRate } = decodeWav(file);
  const design: Designer = await loadDesigner();
  const model: ModalModel = design.fitModes(channels[0], { sampleRate, maxModes: 64 }).model;
  const later = await (await loadAsyncDesigner()).fitModes(channels[0], { sampleRate });
  const { system } = design.fitResponse(parseResponse('20 1'), { sampleRate, sections: 4 });
  const sections: ArrayLike<number>[] = design.convert(system, 'sos').sections;
  const analog: System = { kind: 'tf', domain: 's', b: [1], a: [1, 1] };

  const bell: ModalNode = await createModalNode(context, { model });
  const voice: number = await bell.strike({ ratio: 1.5 });
  await bell.damp({ voice });
  bell.connect(context.destination);
  bell.tuning.linearRampToValueAtTime(1, 1);
  await (await createStringNode(context)).pluck({ frequency: 220 });
  (await createPhaserNode(context)).feedback.value = 0.5;
  await (await createFilterNode(context, { system: analog })).setSystem(system);

  const offline = (await loadRenderer()).createModal({ sampleRate, model });
  offline.process([], [new Float32Array(128)], { decay: new Float32Array(128) });
  const saved = parseModel(stringifyModel(later.model));

  // @ts-expect-error a misspelt option
  await bell.strike({ velocty: 1 });
  // @ts-expect-error the rate is required
  design.fitModes(channels[0], {});
  // @ts-expect-error a headless call is not a promise
  offline.strike().then();
  // @ts-expect-error no such code
  const known = new RingdownError('DISPOSED', '').code === 'NONSENSE';

  const blob = new Blob([encodeWav({ channels, sampleRate })]);
  return [sections, saved.kind === 'modal' && saved.modes, known, blob];
}
