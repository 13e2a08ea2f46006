// Vorbis, Opus and FLAC in Ogg. The decoders check no page, and take a file to hold one stream.
import { joined, littleEndianAt, textAt } from '../bytes.js';
import { readFlac } from './flac.js';
import { crcOf, NOTHING } from './reading.js';

/** @import { Reading } from './reading.js' */

/** The fields of a page. */
const [FLAGS, SERIAL, SEQUENCE, CHECKSUM, SEGMENTS, PAGE_HEAD] = [5, 14, 18, 22, 26, 27];
const [STARTS_STREAM, ENDS_STREAM] = [2, 4];
const crc32 = crcOf(32, 0x04c11db7);
/** After these bytes, the packets of a FLAC stream are a FLAC file. */
const FLAC_PREFIX = 9;

/** @param {Uint8Array} page */
const bodyOf = (page) => page.subarray(PAGE_HEAD + page[SEGMENTS]);

/** @type {Record<string, (pages: Uint8Array[]) => Promise<Reading>>} By the start of a stream's first packet. */
const DECODERS = {
  '\x01vorbis': async (pages) => (await import('@audio/decode-vorbis')).default(joined(pages)),
  OpusHead: async (pages) => (await import('@audio/decode-opus')).default(joined(pages)),
  '\x7fFLAC': (pages) => readFlac(joined(pages.map(bodyOf)).subarray(FLAC_PREFIX)),
};

/** @param {Uint8Array} file Up to the first page that is cut or damaged. */
function pagesOf(file) {
  const pages = [];
  for (let at = 0; textAt(file, at) === 'OggS' && at + PAGE_HEAD <= file.length; ) {
    const body = at + PAGE_HEAD + file[at + SEGMENTS];
    const end = file.subarray(at + PAGE_HEAD, body).reduce((sum, size) => sum + size, body);
    const page = file.subarray(at, end);
    const unsigned = new Uint8Array(page).fill(0, CHECKSUM, SEGMENTS);
    if (crc32(unsigned) !== littleEndianAt(page, CHECKSUM)) break;
    pages.push(page);
    at = end;
  }
  return pages;
}

/** @param {Uint8Array} page */
function decoderFor(page) {
  const start = page[FLAGS] & STARTS_STREAM ? textAt(bodyOf(page), 0, 8) : '';
  return Object.entries(DECODERS).find(([name]) => start.startsWith(name))?.[1];
}

/** @type {(file: Uint8Array) => Promise<Reading>} */
export async function readOgg(file) {
  const all = pagesOf(file);
  if (all.length === 0) return NOTHING;
  const [first, another] = all.filter(decoderFor);
  const decode = first && decoderFor(first);
  if (!decode) throw new Error('it is an Ogg file, but holds no Vorbis, Opus or FLAC');
  const [serial, sequence] = [SERIAL, SEQUENCE].map((field) => littleEndianAt(first, field));
  const own = all.filter((page) => littleEndianAt(page, SERIAL) === serial);
  const gap = own.findIndex((page, i) => littleEndianAt(page, SEQUENCE) !== sequence + i);
  const pages = gap < 0 ? own : own.slice(0, gap);
  const { channelData, sampleRate, isBroken } = await decode(pages);
  return {
    channelData,
    sampleRate,
    isBroken: isBroken || !(pages[pages.length - 1][FLAGS] & ENDS_STREAM),
    warnings: another ? ['it holds more than one sound, and only the first is read'] : [],
  };
}
