// The regions of an SFZ file, each with what it inherits, and the state in which a player starts.
import { curvesOf } from './curves.js';
import { Opcodes } from './opcodes.js';
import { usualName } from './spellings.js';
import { sfzError } from './text.js';

/** @import { Opcode, Token } from './text.js' */

/**
 * @typedef {object} Player
 * @property {(index: number) => number} controller from 0 to 1, before any is moved
 * @property {(index: number) => import('./curves.js').Curve} curve
 */

/**
 * @typedef {object} Region
 * @property {Opcodes} opcodes
 * @property {unknown} group the same for regions under one header
 * @property {Player} player
 */

/** @typedef {{ header: string, where: string, opcodes: Map<string, Opcode> }} Block */

/** A header ends those after it here. */
const LEVELS = ['global', 'master', 'group', 'region'];
/** What a region takes from the `<control>` before it. */
const OF_CONTROL = ['default_path', 'prefix_sfz_path', 'note_offset', 'octave_offset'];
/** The volume, the pan and the expression. Other controllers start at 0. */
const CONTROLLERS_AT_REST = { 7: 100 / 127, 10: 0.5, 11: 1 };
/** Regions times the opcodes of each. */
const MOST_OPCODES = 2 ** 23;

/** @type {(tokens: Token[], doubts: Set<Opcode>) => Block[]} Opcodes before any header are in a block with none. */
function blocksOf(tokens, doubts) {
  /** @type {Block[]} */
  const blocks = [];
  for (const token of tokens) {
    if ('name' in token && !token.name) {
      doubts.add(token);
      continue;
    }
    const header = 'header' in token ? token.header : '';
    if (header || blocks.length === 0)
      blocks.push({ header, where: token.where, opcodes: new Map() });
    if ('header' in token) continue;
    const { opcodes } = blocks[blocks.length - 1];
    if (token.name !== 'key') {
      const name = usualName(token.name);
      // The order is kept, since set_ccN and set_hdccN overrule each other.
      opcodes.delete(name);
      opcodes.set(name, token);
      continue;
    }
    opcodes.set('lokey', token).set('hikey', token);
    // Whichever comes first, a header's own pitch_keycenter stands over its key.
    if (opcodes.get('pitch_keycenter')?.name !== 'pitch_keycenter')
      opcodes.set('pitch_keycenter', token);
  }
  return blocks;
}

/** @type {(blocks: Block[], doubts: Set<Opcode>) => Player} Both hold for the whole file. */
function playerOf(blocks, doubts) {
  /** @param {string} header */
  const under = (header) =>
    blocks.filter((block) => block.header === header).map((b) => new Opcodes(b.opcodes, doubts));
  /** @type {Record<number, number>} */
  const controllers = { ...CONTROLLERS_AT_REST };
  for (const control of under('control')) {
    for (const [name] of control.unread) {
      const [, isFine, index] = /^set_(hd)?cc(\d+)$/.exec(name) ?? [];
      if (index) controllers[Number(index)] = control.number(name, 0) / (isFine ? 1 : 127);
    }
  }
  return { controller: (index) => controllers[index] ?? 0, curve: curvesOf(under('curve')) };
}

/**
 * @param {Token[]} tokens
 * @returns {{ regions: Region[], foreign: Block[], doubts: Set<Opcode> }} `foreign` are the blocks
 *   under other headers. `doubts` fills as the regions are read.
 */
export function regionsOf(tokens) {
  /** @type {Set<Opcode>} */
  const doubts = new Set();
  const blocks = blocksOf(tokens, doubts);
  const player = playerOf(blocks, doubts);
  /** @type {Region[]} */
  const regions = [];
  /** @type {Map<string, Opcode>} */
  const control = new Map();
  /** @type {Map<string, Opcode>[]} */
  const levels = [];
  let count = 0;
  for (const { header, where, opcodes } of blocks) {
    if (header === 'control') {
      control.delete('default_path');
      for (const [name, opcode] of opcodes)
        if (OF_CONTROL.includes(name)) control.set(name, opcode);
    }
    if (!LEVELS.includes(header)) continue;
    levels.length = LEVELS.indexOf(header);
    const group = levels.findLast(Boolean);
    levels.push(opcodes);
    if (header !== 'region') continue;
    const all = new Map([control, ...levels].flatMap((level) => [...(level ?? [])]));
    count += all.size;
    if (count > MOST_OPCODES)
      throw sfzError(where, `the regions have more than ${MOST_OPCODES} opcodes in all`);
    regions.push({ opcodes: new Opcodes(all, doubts), group, player });
  }
  const known = [...LEVELS, 'control', 'curve'];
  return { regions, foreign: blocks.filter(({ header }) => !known.includes(header)), doubts };
}
