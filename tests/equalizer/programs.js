// Readers that follow the rules of the programs that load our exports, and share nothing with ours.
import assert from 'node:assert/strict';

const TYPES = {
  PK: 'peaking',
  LSC: 'lowshelf',
  HSC: 'highshelf',
  HPQ: 'highpass',
  LPQ: 'lowpass',
  BP: 'bandpass',
  NO: 'notch',
  AP: 'allpass',
};

const pairsOf = (numbers) => numbers.flatMap((x, i) => (i % 2 ? [[+numbers[i - 1], +x]] : []));

/**
 * Equalizer APO (FilterEngine.cpp and the filter factories). A command is what stands before the first
 * colon of a line. It knows no comments: it passes over commands that it does not know.
 */
export function readAsApo(text) {
  const read = { filters: [], preampDb: 0 };
  for (const line of text.split('\n').filter((each) => each.includes(':'))) {
    assert.doesNotMatch(line, /`/, 'APO would work out an expression');
    const command = line.slice(0, line.indexOf(':')).trim();
    const value = line.slice(line.indexOf(':') + 1).replaceAll(',', '.');
    const field = (word, unit = '') =>
      value.match(`\\s${word}\\s*([-+\\d.eE]+)\\s*${unit}`)?.[1] ?? '0';
    if (command === 'Preamp') {
      read.preampDb += Number.parseFloat(value);
    } else if (command === 'GraphicEQ') {
      read.points = pairsOf(value.match(/[-+\d.eE]+/g));
    } else {
      assert.match(command, /^Filter/);
      const hertz = field('Fc', 'Hz');
      read.filters.push({
        type: TYPES[/^\s*ON\s+([A-Za-z]+)/.exec(value)[1]],
        frequency: hertz * (hertz.at(-4) === '.' ? 1000 : 1),
        gainDb: +field('Gain', 'dB'),
        q: +field('Q'),
      });
    }
  }
  return read;
}

/** Takes words as C's scanf does: a word that is longer than its field is left for the next. */
function scanner(line) {
  let rest = line;
  const take = (pattern) => {
    const [whole, word] = new RegExp(`^[ \\t-\\r]*(${pattern})`).exec(rest) ?? [];
    rest = whole ? rest.slice(whole.length) : '';
    return word;
  };
  return { take, word: (width = '') => take(`[^ \\t-\\r]{1,${width}}`) };
}

/**
 * PipeWire (load_eq_bands in its filter graph). The second word of line 1 is the preamp, whatever the
 * first is. Later lines are read by the place of each word, and one that does not fit is dropped.
 * Its first releases of this reader take only whole frequencies.
 */
export function readAsPipeWire(text, { wholeHertz = false } = {}) {
  const [first, ...others] = text.split('\n');
  const head = scanner(first);
  head.word();
  const preampDb = Number(head.word(6)) || 0;
  const filters = others.flatMap((line) => {
    const { take, word } = scanner(line);
    const [, , state, code] = [word(), take('[-+]?\\d+:'), word(3), word(3), word()];
    const [frequency] = [wholeHertz ? take('\\d{1,5}') : word(8), word(), word()];
    const [gainDb, , , q] = [word(6), word(), take('.'), word(6)];
    const filter = { type: TYPES[code], frequency: +frequency, gainDb: +gainDb, q: +q };
    const isRead = state === 'ON' && /^(PK|LSC|HSC)$/.test(code);
    return isRead && Number.isFinite(filter.frequency + filter.gainDb + filter.q) ? filter : [];
  });
  return { filters, preampDb };
}

/**
 * EasyEffects (equalizer_apo.cpp) looks for its words anywhere in a line, in any case, and takes
 * numbers only in plain decimals. The last preamp counts. It skips comments, which this reader does
 * not, so that nothing rests on that.
 */
export function readAsEasyEffects(text) {
  const read = { filters: [], preampDb: 0 };
  for (const line of text.toUpperCase().split('\n')) {
    const number = (before, after = '') =>
      line.match(`${before}([-+]?\\d+(\\.\\d+)?)\\s*${after}`)?.[1];
    const code = /FILTER\s*\d*\s*:\s*ON\s+([A-Z]+)/.exec(line)?.[1];
    if (code) {
      const [frequency, gainDb, q] = [
        number('FC\\s+', 'HZ'),
        number('GAIN\\s+', 'DB') ?? 0,
        number('Q\\s+'),
      ];
      read.filters.push({ type: TYPES[code], frequency: +frequency, gainDb: +gainDb, q: +q });
    } else {
      read.preampDb = Number(number('PREAMP\\s*:\\s*', 'DB') ?? read.preampDb);
    }
  }
  return read;
}

/** JamesDSP (ArbFIRGen.c) pairs all the numbers in the text, wherever they stand. */
export const readAsJamesDsp = (text) => pairsOf(text.match(/[-+]?\d*\.?\d+(e[-+]?\d+)?/gi));

/** Wavelet's source is not public. Its manual asks for AutoEq's one line, with these frequencies. */
export function readAsWavelet(text) {
  const [, list] = /^GraphicEQ: (.*)\n$/.exec(text);
  const points = list.split('; ').map((point) => point.split(' ').map(Number));
  const frequencies = points.map(([frequency]) => frequency);
  assert.equal(frequencies.length, 127);
  assert.deepEqual(frequencies.slice(0, 8), [20, 21, 22, 23, 24, 26, 27, 29]);
  assert.deepEqual(frequencies.slice(70, 74), [924, 977, 1032, 1090]);
  assert.deepEqual(frequencies.slice(-4), [16860, 17809, 18812, 19871]);
  return points;
}

/** The block style of YAML, as far as the export uses it. */
function readYaml(text) {
  assert.doesNotMatch(
    text,
    /[^\n -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10ffff}]/u,
  );
  const lines = text
    .trimEnd()
    .replace(/^( *)- (\w+:)/gm, '$1-\n$1  $2')
    .split('\n');
  const scalar = (word) => (/^["\d-]/.test(word) ? JSON.parse(word) : word);
  function block(depth) {
    const isList = lines[0].trim().startsWith('-');
    const entries = [];
    while (lines[0]?.search(/\S/) === depth) {
      const [, key, value] = /^ *(-|\w+:)(?: (.*))?$/.exec(lines.shift());
      entries.push([key.slice(0, -1), value ? scalar(value) : block(depth + 2)]);
    }
    return isList ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }
  const whole = block(0);
  assert.deepEqual(lines, []);
  return whole;
}

/**
 * CamillaDSP 3 (its config module) refuses a field that it does not know. A step with no `channels`
 * runs on all of them; version 2 needs a `channel`.
 */
export function readAsCamillaDsp(text) {
  const { title = '', filters: defined, pipeline, ...unknown } = readYaml(text);
  assert.deepEqual([typeof title, unknown], ['string', {}]);
  const [{ names }] = pipeline;
  assert.deepEqual(pipeline, [{ type: 'Filter', names }]);
  const read = { filters: [], preampDb: 0 };
  for (const { type: kind, parameters } of names.map((name) => defined[name])) {
    const { type, freq, gain = 0, q } = parameters;
    const fields = Object.keys(parameters).join(' ');
    if (kind === 'Gain') {
      assert.equal(fields, 'gain');
      read.preampDb += gain;
      continue;
    }
    assert.match(
      `${kind} ${type} ${fields}`,
      /^Biquad ((Peaking|(Low|High)shelf) type freq gain q|((Low|High|Band|All)pass|Notch) type freq q)$/,
    );
    read.filters.push({ type: type.toLowerCase(), frequency: freq, gainDb: gain, q });
  }
  return read;
}

/** minidsp-rs (formats/rew.rs) takes six lines a biquad in a fixed order, and stops at any other. */
export function readAsMiniDsp(text) {
  const lines = text.split('\n').filter((line) => line.trim());
  const rows = [];
  while (lines.length) {
    const [index, b0, b1, b2, a1, a2] = ['biquad', 'b0=', 'b1=', 'b2=', 'a1=', 'a2='].map((key) =>
      Number(new RegExp(`^${key}(-?[\\d.]+),?$`).exec(lines.shift())[1]),
    );
    assert.equal(index, rows.push([b0, b1, b2, 1, -a1, -a2]));
  }
  return rows;
}
