import { parseModel } from 'ringdown';
import { groupBy } from '../../samples/lists.js';
import { channelsOf } from '../../samples/perform.js';
import { keysInWords } from '../../samples/summary.js';
import { sizeInWords } from '../../samples/words.js';
import { readWith } from '../disk.js';
import { columns } from '../text.js';

/** @import { InstrumentModel, Model } from 'ringdown' */

/** @type {(values: number[]) => number[]} */
const rangeOf = (values) =>
  values.length ? [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b))) : [];

/** @param {InstrumentModel} model */
function instrumentFacts({ zones }) {
  const keys = [...groupBy(zones, ({ note }) => note).values()];
  const layers = keys.map((key) => [...groupBy(key, ({ velocity }) => velocity).values()]);
  return {
    recordings: zones.length,
    notes: keys.map(([{ note }]) => note).sort((a, b) => a - b),
    layers: Math.max(...layers.map(({ length }) => length)),
    takes: Math.max(...layers.flat().map(({ length }) => length)),
    modes: zones.reduce((sum, { t60s }) => sum + t60s.length, 0),
  };
}

/** @param {Model} model */
function factsOf(model) {
  switch (model.kind) {
    case 'instrument':
      return { channels: channelsOf(model), ...instrumentFacts(model) };
    case 'modal':
      return {
        channels: channelsOf(model),
        sampleRate: model.sampleRate,
        modes: model.modes.length,
        frequencies: rangeOf(model.modes.map(({ frequency }) => frequency)),
        t60s: rangeOf(model.modes.map(({ t60 }) => t60)),
      };
    case 'string':
      return {
        channels: channelsOf(model),
        strings: model.notes.length,
        frequencies: rangeOf(model.notes.map(({ frequency }) => frequency)),
        resonators: model.body?.resonators.length,
      };
    case 'body':
      return { resonators: model.resonators.length };
    default: {
      const { domain, sampleRate, sections, poles, A, a } = Object(model);
      const order = poles?.length ?? A?.length ?? (a && a.length - 1);
      return { domain, sampleRate, sections: sections?.length, poles: order };
    }
  }
}

/** @type {(unit: string) => (range: number[]) => string} */
const rangeIn = (unit) => (range) =>
  range.length ? `${range.map((value) => +value.toPrecision(4)).join(' to ')} ${unit}` : 'none';

/** @type {Record<string, (value: any) => string>} */
const IN_WORDS = {
  bytes: sizeInWords,
  recordedBytes: sizeInWords,
  notes: keysInWords,
  frequencies: rangeIn('Hz'),
  t60s: rangeIn('s'),
  sampleRate: (rate) => `${rate} Hz`,
};

/** @type {import('../arguments.js').Command} */
export const info = {
  summary: 'Describes a model file.',
  paths: ['FILE'],
  options: {},

  async run([path]) {
    const facts = readWith(path, (file) => {
      const model = parseModel(file);
      const { name, credit, recordedBytes } = Object(model);
      return {
        kind: model.kind,
        name,
        credit,
        bytes: file.length,
        recordedBytes,
        ...factsOf(model),
      };
    });
    const rows = Object.entries(facts)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [
        key[0].toUpperCase() +
          key.slice(1).replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`),
        IN_WORDS[key]?.(value) ?? (typeof value === 'object' ? JSON.stringify(value) : value),
      ]);
    return { facts, text: columns(rows) };
  },
};
