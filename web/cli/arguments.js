// The words of a command line, read by a command's own description, which also gives its help.
import { parseArgs } from 'node:util';
import { noteOfText } from '../samples/notes.js';
import { columns } from './text.js';

/**
 * @typedef {object} Option
 * @property {string} [value] what the help calls it. Without one, the option is a switch.
 * @property {string} help
 * @property {string} [short]
 * @property {(text: string) => unknown} [read] throws what is allowed. Default: the text.
 * @property {RegExp} [onlyLike] makes the value optional: a next word that is not like this is none
 * @property {boolean} [isNeeded]
 */

/** @typedef {{ facts: object, text: string, warnings?: string[] }} Outcome `facts` is for --json. */

/**
 * @typedef {object} Command
 * @property {string} summary
 * @property {string[]} paths what the help calls them; one in brackets may be left out
 * @property {Record<string, Option>} options
 * @property {(paths: string[], options: Record<string, any>) => Promise<Outcome>} run
 */

export class UsageError extends Error {}

/** @type {(min: number, max: number, kind?: 'number' | 'whole number') => (text: string) => number} */
export const numberFrom =
  (min, max, kind = 'number') =>
  (text) => {
    const value = text.trim() ? Number(text) : Number.NaN;
    if (value >= min && value <= max && (kind === 'number' || Number.isInteger(value)))
      return value;
    throw new Error(`a ${kind} from ${min} to ${max}`);
  };

/** @type {(choices: readonly string[]) => (text: string) => string} */
export const oneOf = (choices) => (text) => {
  if (choices.includes(text)) return text;
  throw new Error(`one of ${choices.join(', ')}`);
};

/** @param {string} text */
export function note(text) {
  const value = noteOfText(text) ?? (text.trim() ? Number(text) : Number.NaN);
  if (value >= 0 && value <= 127) return value;
  throw new Error('a number from 0 to 127, or a name such as F#3');
}

/** @param {string} text */
export function byteCount(text) {
  const [, digits, prefix] = /^(\d+(?:\.\d+)?) ?([km]?)b?$/i.exec(text) ?? [];
  if (!digits) throw new Error('a size such as 50000, 400k or 1.5M');
  return Math.round(Number(digits) * 1000 ** ['', 'k', 'm'].indexOf(prefix.toLowerCase()));
}

/** @type {(name: string, option: Option) => string} */
const spelled = (name, { short, value, onlyLike }) =>
  [short ? `-${short}` : `--${name}`, onlyLike ? `[${value}]` : (value ?? [])].flat().join(' ');

/** @type {(name: string, command: Command) => string} */
function usageOf(name, { paths, options }) {
  const needed = Object.entries(options).filter(([, { isNeeded }]) => isNeeded);
  return ['ringdown', name, ...paths, ...needed.map((entry) => spelled(...entry))].join(' ');
}

/** @type {(name: string, command: Command) => string} */
export function helpFor(name, command) {
  const rows = Object.entries(command.options).map(([key, option]) => [
    `  ${spelled(key, option)}`,
    option.help,
  ]);
  const list = columns([...rows, ['  --json', 'print the outcome as JSON']]);
  return `Usage: ${usageOf(name, command)}\n\n${command.summary}\n\n${list}`;
}

/**
 * @param {Command} command
 * @param {string[]} words
 */
function tokensOf({ options }, words) {
  const completed = words.map((word, i) => {
    const pattern = word.startsWith('--') && options[word.slice(2)]?.onlyLike;
    return pattern && !pattern.test(words[i + 1] ?? '') ? `${word}=` : word;
  });
  const known = Object.entries(options).map(([name, { short, value }]) => [
    name,
    { type: value ? 'string' : 'boolean', ...(short && { short }) },
  ]);
  // Strict parsing would refuse a negative number, and its messages take several lines.
  const config = { args: completed, options: Object.fromEntries(known), strict: false };
  return parseArgs({ ...config, tokens: true }).tokens;
}

/**
 * @type {(name: string, command: Command, words: string[]) => { paths: string[], options: Record<string, any> }}
 * `--max-bytes` becomes `maxBytes`.
 */
export function readArguments(name, command, words) {
  const tokens = tokensOf(command, words);
  /** @type {Record<string, any>} */
  const options = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(command.options, token.name))
      throw new UsageError(`${name} has no option ${token.rawName}: see ringdown ${name} --help`);
    const { read = String, onlyLike } = command.options[token.name];
    const { value = '', rawName, inlineValue } = token;
    const key = token.name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    if (!command.options[token.name].value) {
      if (inlineValue) throw new UsageError(`${rawName} takes no value`);
      options[key] = true;
      continue;
    }
    if ((!value && !onlyLike) || (!inlineValue && /^-[^\d.]/.test(value)))
      throw new UsageError(`${rawName} needs a value`);
    try {
      options[key] = read(value);
    } catch (allowed) {
      throw new UsageError(`${rawName} must be ${Object(allowed).message}, not "${value}"`);
    }
  }
  const paths = tokens.flatMap((token) => (token.kind === 'positional' ? [token.value] : []));
  const fewest = command.paths.filter((path) => !path.startsWith('[')).length;
  const isShort = Object.entries(command.options).some(([key, o]) => o.isNeeded && !options[key]);
  if (isShort || paths.length < fewest || paths.length > command.paths.length)
    throw new UsageError(`usage: ${usageOf(name, command)}`);
  return { paths, options };
}
