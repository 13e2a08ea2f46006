// A model as a program of the instrument (wasm/dsp/instrument/program.h). Its large, read-only part
// is named by its content, and is sent only to an engine that lacks it.
import { byKind } from '../checks/index.js';
import { instrumentModel } from '../models/instrument.js';
import { modalModel } from '../models/modal.js';
import { stringModel } from '../models/string.js';
import { encode } from '../runtime/encode.js';
import { mostVoicesOf, orderOfModes } from './modal.js';
import { modalPitch } from './pitch.js';
import { bodyMessage } from './string.js';
import { zonePieces } from './zones.js';

export const DEFAULT_VOICES = 64;
const DEFAULT_STRINGS = 32;

/** @type {(value: any, name: string) => ReturnType<typeof instrumentModel | typeof modalModel | typeof stringModel> & { pitch?: number }} */
export function playable(value, name) {
  const model = byKind({ instrument: instrumentModel, modal: modalModel, string: stringModel })(
    value,
    name,
  );
  return model.kind === 'modal' ? { ...model, pitch: modalPitch(value) } : model;
}

/** @type {(hash: Int32Array, words: Int32Array) => void} Two multiplicative hashes side by side. */
function addToHash(hash, words) {
  for (let i = 0; i < words.length; i++) {
    hash[0] = Math.imul(hash[0] ^ (hash[0] >>> 15) ^ words[i], 0x9e3779b1);
    hash[1] = Math.imul((hash[1] ^ (hash[1] >>> 13)) + words[i], 0x85ebca6b);
  }
}

/** @type {(pieces: object[], played: object) => Uint8Array[]} The first has only the name. */
function loadsOf(pieces, played) {
  const loads = pieces.map((piece, i) =>
    encode({ role: 'load', content: { piece: { ...piece, isLast: i === pieces.length - 1 } } }),
  );
  const hash = new Int32Array(2);
  for (const { buffer } of [encode(played), ...loads]) addToHash(hash, new Int32Array(buffer));
  // As many bits as a number holds.
  const name = (hash[1] >>> 11) * 2 ** 32 + (hash[0] >>> 0);
  return [encode({ role: 'load', content: { name } }), ...loads];
}

/**
 * @param {ReturnType<typeof playable>} model
 * @param {{ sampleRate: number, channels: number, voices?: number }} settings
 * @returns {{ program: Record<string, any>, loads?: Uint8Array[] }}
 */
export function programOf(model, { voices, ...played }) {
  if (model.kind === 'instrument') {
    const program = { voices: voices ?? DEFAULT_VOICES, piano: model.piano };
    return { program, loads: loadsOf(zonePieces(model), played) };
  }
  if (model.kind === 'string') {
    const body = bodyMessage(model.body, played.channels);
    const program = { voices: voices ?? DEFAULT_STRINGS, body: { ...body, excitation: undefined } };
    return { program, loads: loadsOf([{ model: { notes: model.notes }, body }], played) };
  }
  const order = orderOfModes(model, voices, played.channels);
  const most = voices ?? Math.min(DEFAULT_VOICES, mostVoicesOf(model));
  return { program: { voices: most, modes: model, order, pitch: model.pitch } };
}
