// Each generation of the format spelled its opcodes another way, and players take them all.

/** What ends in a controller's number, and is no modulation by it. */
const NO_TARGET = /(?:^|_)(?:lo|hi|set|label|curve|step|smooth)?(?:hd)?$/;

/** @type {[RegExp, string][]} */
const SYNONYMS = [
  [/^gain(?=$|_)/, 'volume'],
  [/^pitch(?=$|_[a-z]*cc\d)/, 'tune'],
  [/^loopmode$/, 'loop_mode'],
  [/^offby$/, 'off_by'],
  [/^start_(?=lo|hi)/, 'on_'],
  [/_velto/, '_vel2'],
];

/** @param {string} written So `gain_cc07` is `volume_oncc7`. */
export function usualName(written) {
  const plain = written.replace(/(?<=\D)0+(?=\d+$)/, '').replace('realcc', 'hdcc');
  const [, target = '', controller] = /^(.+?)(?:_on|_)?cc(\d+)$/.exec(plain) ?? [];
  const name = NO_TARGET.test(target) ? plain : `${target}_oncc${controller}`;
  return SYNONYMS.reduce((text, [pattern, usual]) => text.replace(pattern, usual), name);
}
