// Tells an equalizer's preset from a measurement, for the command and the demo.

const COMMAND =
  /^[ \t"\ufffd]*(Filter[^:\n\r]{0,80}:\s*O(N|FF)\b|GraphicEQ\s?:\s*[\d.,]+\s+[-+\u2212.\d]|Preamp\s?:\s*[-+\u2212.\d])/im;
/** The title of a measurement may say "Filter: off" too, but a preset has no rows of numbers. */
const ROW = /^[ \t"]*\d[\d.,e+]{0,30}[ \t,;|"]+[-+(]?[\d.][^\n\r:]{0,200}$/gim;
const FEWEST_ROWS = 3;

/**
 * @param {ArrayBuffer | Uint8Array} bytes in any encoding
 * @returns {'filters' | 'curve' | undefined} A curve is a GraphicEQ line, which can also be read as
 *   a measurement.
 */
export function equalizerPresetKind(bytes) {
  const start = new TextDecoder().decode(bytes.slice(0, 2 ** 16)).replaceAll('\0', '');
  if (!COMMAND.test(start) || (start.match(ROW)?.length ?? 0) >= FEWEST_ROWS) return undefined;
  return /^[ \t"\ufffd]*GraphicEQ/im.test(start) ? 'curve' : 'filters';
}
