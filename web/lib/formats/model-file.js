import { messageOf, RingdownError } from '../checks/error.js';
import { byKind, bytes, describe, isArrayLike, refuse } from '../checks/index.js';
import { bodyModel } from '../models/body.js';
import { instrumentModel } from '../models/instrument.js';
import { modalModel } from '../models/modal.js';
import { stringModel } from '../models/string.js';
import { systemKinds } from '../models/systems.js';
import { framed, isPacked, unframed } from './packed/file.js';
import { readModes, readZones, writeModes, writeZones } from './packed/kinds.js';
import { tableText } from './packed/table.js';
import { decodeText } from './text.js';

/**
 * @typedef {import('../models/systems.js').System | import('../models/string.js').StringModel
 *   | import('../models/body.js').BodyModel | import('../models/instrument.js').InstrumentModel} Model
 */

/**
 * A model file as a bundler or `JSON.parse` gives it, such as an imported preset.
 * @typedef {{ format: string, version: number, kind: string }} ModelFile
 */

/**
 * What a processor takes in place of an M: a file's kind is not known until it is checked.
 * @template M
 * @typedef {M | Model | ModelFile} OrLoaded
 */

const FORMAT = 'ringdown';
const VERSION = 1;

const anyModel = byKind({
  ...systemKinds,
  string: stringModel,
  body: bodyModel,
  instrument: instrumentModel,
});

/**
 * JSON has no typed arrays and no Infinity, which a lossless mode has as its t60.
 * @param {string} key
 * @param {unknown} value
 */
function toJson(key, value) {
  if (key === 't60' && value === Infinity) return 'Infinity';
  return isArrayLike(value) && !Array.isArray(value) ? Array.from(value) : value;
}

/** @type {(key: string, value: unknown) => unknown} */
const fromJson = (key, value) => (key === 't60' && value === 'Infinity' ? Infinity : value);

/**
 * Writes a model or a system as JSON, to full precision. Fields of your own, such as a name, are
 * kept.
 * @param {Model} model
 * @returns {string}
 */
export function stringifyModel(model) {
  anyModel(model, 'model');
  const header = { format: FORMAT, version: VERSION };
  for (const [key, value] of Object.entries(header)) {
    const own = /** @type {Record<string, unknown>} */ (model)[key];
    if (own !== undefined && own !== value) refuse(`model.${key}`, own, 'left to the file format');
  }
  return writeJson(Object.assign({ ...header }, model, header));
}

/** @type {(value: object, replace?: typeof toJson) => string} */
function writeJson(value, replace = toJson) {
  try {
    return JSON.stringify(value, replace);
  } catch (cause) {
    const message = `model cannot be written as JSON: ${messageOf(cause)}`;
    throw new RingdownError('INVALID_ARGUMENT', message, { cause });
  }
}

const PACKED_KINDS = { instrument: instrumentModel, modal: modalModel };
/** Holds the place of an attack's table, whose numbers `JSON.stringify` would spell out at length. */
const TABLE_MARK = '\0table\0';
/** Of the numbers of an attack of noise. Its seed is a whole number, and stays. */
const ATTACK_DIGITS = 5;

/**
 * Writes an instrument or a modal model as a small binary file, which `parseModel` reads. A fitted
 * instrument loses nothing; other numbers are rounded, by less than is heard.
 * @param {import('../models/instrument.js').InstrumentModel | import('../models/modal.js').ModalModel} model
 */
export function packModel(model) {
  const checked = byKind(PACKED_KINDS)(model, 'model');
  /** @type {Record<string, any>} */
  const { [checked.kind === 'modal' ? 'modes' : 'zones']: _, ...rest } = /** @type {any} */ (model);
  const attack = checked.kind === 'modal' ? checked.attack : undefined;
  if (attack?.kind === 'table') rest.attack = { ...rest.attack, samples: TABLE_MARK };
  else if (attack) {
    /** @type {typeof toJson} */
    const shorten = (key, value) =>
      typeof value === 'number' &&
      value % 1 !== 0 &&
      Math.abs(+value.toPrecision(ATTACK_DIGITS)) % 1 !== 0
        ? +value.toPrecision(ATTACK_DIGITS)
        : toJson(key, value);
    rest.attack = JSON.parse(writeJson(rest.attack, shorten));
  }
  const text = writeJson(rest);
  const whole =
    attack?.kind === 'table'
      ? text.replace(JSON.stringify(TABLE_MARK), `[${tableText(attack.samples)}]`)
      : text;
  return framed(whole, (bits) =>
    checked.kind === 'modal' ? writeModes(bits, checked) : writeZones(bits, checked),
  );
}

/** @param {Uint8Array} file */
function unpack(file) {
  const { text, bits } = unframed(file);
  const model = readJson(text);
  if (!Object.hasOwn(PACKED_KINDS, model?.kind)) {
    refuse("a packed model's kind", model?.kind, '"instrument" or "modal"', 'INVALID_FILE');
  }
  return model.kind === 'modal'
    ? { ...model, modes: readModes(bits) }
    : { ...model, zones: readZones(bits) };
}

/**
 * @param {unknown} file
 * @returns {any}
 */
function readJson(file) {
  const isParsed = Object.prototype.toString.call(file) === '[object Object]';
  const given = isParsed ? undefined : decodeText(file, 'file');
  try {
    // Written out again, parsed JSON is copied and has its infinite t60s revived.
    const text = given ?? JSON.stringify(file, toJson);
    // A reviver is slow on a large model, and rarely needed.
    return JSON.parse(text, text.includes('"Infinity"') ? fromJson : undefined);
  } catch (cause) {
    const message = `the model file is not JSON: ${messageOf(cause)}`;
    throw new RingdownError('INVALID_FILE', message, { cause });
  }
}

/** @param {any} file */
function fromJsonFile(file) {
  const parsed = readJson(file?.default?.format ? file.default : file);
  if (parsed?.format !== FORMAT) {
    refuse('a model file\'s "format"', parsed?.format, `"${FORMAT}"`, 'INVALID_FILE');
  }
  const { format: _, version, ...model } = parsed;
  if (Number.isInteger(version) && version > VERSION) {
    const message = `the model file has format version ${describe(version)}, and this release reads up to version ${VERSION}: update Ringdown`;
    throw new RingdownError('UNSUPPORTED', message);
  }
  if (version !== VERSION) refuse('a model file\'s "version"', version, '1', 'INVALID_FILE');
  return model;
}

/**
 * Reads what `stringifyModel` or `packModel` wrote, in this release or an earlier one.
 * @template {Model} [M=Model] the kind that is expected, which the call that takes it checks
 * @param {string | ArrayBuffer | ArrayBufferView | ModelFile | { default: ModelFile }} file text,
 *   bytes, parsed JSON, or the module that `import()` makes of that
 * @returns {M}
 */
export function parseModel(file) {
  const binary = Object(file).byteLength > 0 && bytes(file, 'file');
  const model = binary && isPacked(binary) ? unpack(binary) : fromJsonFile(file);
  try {
    anyModel(model, 'model');
  } catch (cause) {
    const tooLarge = cause instanceof RingdownError && cause.code === 'LIMIT_EXCEEDED';
    throw new RingdownError(tooLarge ? cause.code : 'INVALID_FILE', messageOf(cause), { cause });
  }
  return model;
}
