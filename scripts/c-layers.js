// The layering of the C (docs/contributing.md). It reads text, in the form that clang-format gives.
import { posix } from 'node:path';

/** @typedef {Map<string, string>} Sources The text of each file, by its path below wasm/. */

/** A folder may use those before it in its module's list. */
const LAYERS = [
  [
    'common',
    'dsp/blocks',
    'dsp/host',
    'dsp/oscillator',
    'dsp/filter',
    'dsp/phaser',
    'dsp/modal/sum',
    'dsp/modal/modes',
    'dsp/modal/contact',
    'dsp/modal',
    'dsp/string',
    'dsp/voices',
    'dsp/instrument',
  ],
  [
    'common',
    'design/core',
    'design/linalg',
    'design/signal',
    'design/signal/excitations',
    'design/systems/forms',
    'design/systems/conversions',
    'design/systems/analysis',
    'design/systems/connection',
    'design/systems/discretization',
    'design/systems',
    'design/filters/classic',
    'design/filters/measured',
    'design/filters/cascade',
    'design/filters/equalizer',
    'design/filters',
    'design/phasers',
    'design/modes/sound',
    'design/modes/joint',
    'design/modes/estimators',
    'design/modes',
    'design/bodies',
    'design/strings',
    'design/instruments',
    'design/objects',
  ],
];

const MOST_SOURCES_A_FOLDER = 20;

/** The headers that read and write messages, and the files that may include them. */
const MESSAGE_FILE = /_calls\.[ch]$|^common\/value\.[ch]$/;

/** @param {string} text */
const withoutProse = (text) => text.replace(/"(?:\\.|[^"\\\n])*"|\/\/.*|\/\*.*?\*\//g, '');

/** @type {(text: string, pattern: RegExp) => string[]} */
const captured = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** @param {string} code */
const functionsIn = (code) => captured(code, /^(?=\w)[^;{}=\n]*?\b(rd_\w+)\([^;{}]*\) \{/gm);

/** @param {string} code */
const namesDefinedIn = (code) => [
  ...functionsIn(code),
  ...captured(code, /^#define (RD_\w+)/gm),
  ...captured(code, /(?:^\} |^typedef .* )(rd_\w+)(?:[;([]| __attribute__)/gm),
  ...captured(code, /\benum \{([^}]*)\}/g).flatMap((body) => captured(body, /(?:^|,)\s*(RD_\w+)/g)),
];

/** @param {Sources} sources */
function* includeFaults(sources) {
  for (const [path, text] of sources) {
    const folder = posix.dirname(path);
    const layers = LAYERS.find((list) => list.includes(folder));
    if (!layers) {
      yield `${path}: its folder has no place in LAYERS`;
      continue;
    }
    const allowed = layers.slice(0, layers.indexOf(folder) + 1);
    for (const header of captured(text, /^#include "(.*)"/gm)) {
      if (!allowed.includes(posix.dirname(header))) {
        yield `${path}: ${header} is not in a folder below it`;
      }
      if (MESSAGE_FILE.test(header) && !MESSAGE_FILE.test(path)) {
        yield `${path}: only *_calls files may use messages, as ${header} does`;
      }
    }
  }
}

/**
 * Across both modules, where the linker cannot tell.
 * @param {Sources} code
 */
function* nameFaults(code) {
  /** @type {Map<string, string>} */
  const homes = new Map();
  for (const [path, text] of code) {
    for (const name of new Set(namesDefinedIn(text))) {
      if (homes.has(name)) yield `${path}: ${name} is also defined in ${homes.get(name)}`;
      homes.set(name, path);
    }
  }
}

/** @param {Sources} code */
function* circleFaults(code) {
  const units = [...code].filter(([path]) => path.endsWith('.c'));
  const homes = new Map(
    units.flatMap(([path, text]) => functionsIn(text).map((name) => [name, path])),
  );
  const cleared = new Set();

  /** @type {(path: string, callers: string[]) => Generator<string>} */
  function* visit(path, callers) {
    if (callers.includes(path)) {
      yield `${[...callers.slice(callers.indexOf(path)), path].join(' calls ')}: a circle`;
    } else if (!cleared.has(path)) {
      const names = captured(code.get(path) ?? '', /\b(rd_\w+)/g);
      for (const callee of new Set(names.map((name) => homes.get(name)))) {
        if (callee && callee !== path) yield* visit(callee, [...callers, path]);
      }
      cleared.add(path);
    }
  }
  for (const [path] of units) yield* visit(path, []);
}

/** @param {Sources} sources */
function* crowdingFaults(sources) {
  const folders = [...sources.keys()].filter((path) => path.endsWith('.c')).map(posix.dirname);
  for (const folder of new Set(folders)) {
    const count = folders.filter((each) => each === folder).length;
    if (count > MOST_SOURCES_A_FOLDER)
      yield `${folder}: ${count} sources are more than one subject`;
  }
}

/**
 * @param {Sources} sources
 * @returns {string[]} a line for each fault
 */
export function layeringFaults(sources) {
  const code = new Map([...sources].map(([path, text]) => [path, withoutProse(text)]));
  return [
    ...includeFaults(sources),
    ...nameFaults(code),
    ...circleFaults(code),
    ...crowdingFaults(sources),
  ];
}
