// The text of an SFZ file as headers and opcodes, after its comments, #define and #include.
import { folderOf } from '../paths.js';

/** @import { Files } from '../set.js' */

/** @typedef {{ name: string, value: string, where: string }} Opcode `where` is its file and line. Stray text has no name. */
/** @typedef {Opcode | { header: string, where: string }} Token */

/** Of all the text, with every include and definition written out. */
const MOST_CHARACTERS = 2 ** 25;
const MOST_INCLUDES = 2 ** 16;
const LONGEST_LINE = 2 ** 16;

const COMMENT = /\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
const DIRECTIVE = /#include[ \t]*"([^"]*)"|#define[ \t]+(\$\w+)[ \t]+/;
/** A value may hold spaces, so it runs up to one of these. */
const TOKEN = /<(\w+)>|(?<![^\s>])([\w$]+)[ \t]*=/g;
const END_OF_DEFINITION = /[ \t](?:<|#define|#include|[\w$]+=)|$/;

/** @type {(where: string, what: string) => Error} */
export const sfzError = (where, what) => new Error(`${where}: ${what}`);

/** @param {Uint8Array} bytes Files from Windows come in UTF-16, or in its western code page. */
function decode(bytes) {
  const wide = { 65534: 'utf-16le', 65279: 'utf-16be' }[(bytes[0] << 8) | bytes[1]];
  try {
    return new TextDecoder(wide, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** @type {(bytes: Uint8Array) => string[]} */
const linesOf = (bytes) =>
  decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(COMMENT, (comment) => ` ${comment.replace(/[^\n]/g, '')}`)
    .split('\n');

/** @type {(folder: string, path: string) => string} */
export function pathFrom(folder, path) {
  const forward = path.replaceAll('\\', '/');
  return /^(\/|[a-z]:)/i.test(forward) ? forward : folder + forward;
}

class Reader {
  /** @type {Token[]} */
  tokens = [];
  /** @type {Map<string, string>} */
  #definitions = new Map();
  /** @type {string[]} The files that are being read, from the main one in. */
  #open = [];
  #characters = 0;
  #includes = 0;
  #files;

  /** @param {Files} files */
  constructor(files) {
    this.#files = files;
  }

  /** @param {string} path */
  async readFile(path) {
    this.#open.push(path);
    for (const [i, line] of linesOf(await this.#files.read(path)).entries()) {
      const where = `${path}:${i + 1}`;
      if (line.length > LONGEST_LINE)
        throw sfzError(where, `the line has more than ${LONGEST_LINE} characters`);
      await this.#readLine(line, where);
    }
    this.#open.pop();
  }

  /** @type {(line: string, where: string) => Promise<void>} */
  async #readLine(line, where) {
    let rest = line;
    for (let match = DIRECTIVE.exec(rest); match; match = DIRECTIVE.exec(rest)) {
      const [directive, included, variable] = match;
      this.#addTokens(rest.slice(0, match.index), where);
      rest = rest.slice(match.index + directive.length);
      if (variable) {
        const end = rest.search(END_OF_DEFINITION);
        this.#definitions.set(variable, this.#expand(rest.slice(0, end).trim(), where));
        rest = rest.slice(end);
      } else {
        await this.#include(this.#expand(included, where), where);
      }
    }
    if (/#(include|define)\b/.test(rest))
      throw sfzError(where, 'write #include "FILE", or #define $NAME VALUE');
    this.#addTokens(rest, where);
  }

  /** @type {(name: string, where: string) => Promise<void>} */
  async #include(name, where) {
    // The format counts from the main file; some libraries count from the one that includes.
    const [main, own] = [0, -1].map((i) => pathFrom(folderOf(this.#open.at(i) ?? ''), name));
    const path = (await this.#files.find(main)) ?? (await this.#files.find(own));
    if (path === undefined) throw sfzError(where, `the included file "${name}" is missing`);
    if (this.#open.includes(path))
      throw sfzError(where, `"${name}" includes itself, by way of this line`);
    if (++this.#includes > MOST_INCLUDES)
      throw sfzError(where, `there are more than ${MOST_INCLUDES} includes`);
    await this.readFile(path);
  }

  /** @type {(count: number, where: string) => void} */
  #spend(count, where) {
    this.#characters += count;
    if (this.#characters > MOST_CHARACTERS)
      throw sfzError(where, `written out, the text has more than ${MOST_CHARACTERS} characters`);
  }

  /** @type {(text: string, where: string) => string} The longest name wins, as in $KEY and $KEY2. */
  #expand(text, where) {
    this.#spend(text.length + 1, where);
    return text.replace(/\$\w{1,64}/g, (word) => {
      let end = word.length;
      while (end > 1 && !this.#definitions.has(word.slice(0, end))) end--;
      const value = this.#definitions.get(word.slice(0, end)) ?? '$';
      this.#spend(value.length, where);
      return value + word.slice(end);
    });
  }

  /** @type {(raw: string, where: string) => void} */
  #addTokens(raw, where) {
    const text = this.#expand(raw, where);
    const matches = [...text.matchAll(TOKEN)];
    /** @param {string} value */
    const addStray = (value) => /\w/.test(value) && this.tokens.push({ name: '', value, where });
    addStray(text.slice(0, matches[0]?.index).trim());
    for (const [i, { 0: start, 1: header, 2: name, index }] of matches.entries()) {
      const value = text.slice(index + start.length, matches[i + 1]?.index).trim();
      if (header) {
        this.tokens.push({ header: header.toLowerCase(), where });
        addStray(value);
      } else this.tokens.push({ name: name.toLowerCase(), value, where });
    }
  }
}

/** @type {(files: Files, path: string) => Promise<Token[]>} */
export async function readTokens(files, path) {
  const reader = new Reader(files);
  await reader.readFile(path);
  return reader.tokens;
}
