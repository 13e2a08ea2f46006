// What the name of a column says of its quantity and its unit.

/** Not the letters in "feedback", "broadband" or "midbass". */
export const DECIBELS = /db(?!a[cns])|decibel/i;
/** Not the rating in "Woofer 8 ohm". */
export const LINEAR =
  /\b(lin|linear|abs|ratio)\b|(?<!\d ?)(\b[km]?ohms?\b|Ω)|[([](m?v|m?pa|volts?|v\/v|%)(rms)?[)\]]/i;
/** Quantities that are linear by custom: an impedance, a modulus, a voltage or current of SPICE. */
export const USUALLY_LINEAR = /imped|^(imp|z|z ?(mag|in))\b|\|.+\||^([vi]m?|mag)\(/i;
export const SPICE_PHASE = /^[vi]p\(|\bc?ph\(|^phase\([vi]\(/i;

/** The words for each kind of column. The first kind that fits a name is its kind. */
const KINDS = {
  noLevel: /delay|coherence|\b(gd|coh|index)\b|^(time|#$|n[or]$|bin\b)/i,
  frequency: /^(?!.*(db|response|\d ?k?hz))(.*(fr[eé][qck]|hz|hertz|rad\/s)|f\b)/i,
  phase:
    /^(?!.*db)(.*(phase|angle|theta|\bc?ph\(|(?<!\d ?)(\b(deg|rad)(rees?|ians?)?\b|°))|(ph[ai]?|arg|[vi]p)\b)/i,
  // Levels that stand beside a response, and are not it.
  aside:
    /thd|distortion|harmonic|target|crosstalk|tolerance|deviation|uncertainty|^noise ?($|[([]|db|level|floor)|\b(hd?[2-9]|[dk][2-9]|2nd|3rd|imd|snr|sinad|error|std|stdev|limit)(\b|db)/i,
  real: /^(?!.*db)(.*\bz?re(al)?[zhs]?\d*\b|[vi]r\(|z'(?!'))/i,
  imaginary: /\bz?im(ag|aginary)?[zhs]?\d*\b|^[vi]i\(|^-?z(''|")/i,
  level: /spl|^mag|level|gain|ampl|fundamental/i,
};

/** Words that columns go by, but that say nothing of their kind. */
const LABEL =
  /^(.?|raw|response|smoothed|left|right|woofer|tweeter|sub|mid|cent(er|re)|sound|pressure|group|part|mean|avg|average|min|max|input|out(put)?|\d+)$/i;
/** Spelled as a name, whatever its words: "Near Field", "mic_a", "ch2", "v(out)", "near (dB)". */
const SPELLED_AS_NAME = /^\p{Lu}(?!.* \p{Ll})|^\S*[_\d]\S*$|[^z][)\]]$/u;
/** The small words and the punctuation of a sentence, and the commonest title. */
const PROSE =
  /\b(an|the|is|are|was|not?|of|to|at|by|in(?! (db|k?hz|deg|rad|ohm))|on|for|from|with|and|or|vs|then|units?|range|sweep(?! f))(\s|$)|[:;,!?=](\s|$)|^frequency\nresponse\n(?!smooth|raw|phase|target|thd)/i;

/** @typedef {keyof typeof KINDS} Kind */

/** An underscore parts words as a space does. */
export const spaced = (name = '') => name.replaceAll('_', ' ');

export const kindOf = (name = '') =>
  /** @type {Kind[]} */ (Object.keys(KINDS)).find((kind) => KINDS[kind].test(spaced(name)));

export const isFrequency = (name = '') => kindOf(name) === 'frequency';

export const isAside = (name = '') => KINDS.aside.test(spaced(name));

const withoutBrackets = (text = '') => text.replace(/ ?[([].*?[)\]]/g, '');

/** @param {string[]} names */
export const isProse = (names) => PROSE.test(withoutBrackets(names.join('\n')));

const isColumnWord = (word = '') =>
  kindOf(word) || [DECIBELS, LINEAR, USUALLY_LINEAR, LABEL].some((words) => words.test(word));

/** Worded as only a level is: by its unit, as an impedance, or as a real part. Not "linear phase". */
export const isQuantity = (name = '') =>
  /(^|\bin |[([/_] ?)([km]?(ohms?|Ω)|db\w*)[)\]]?$|^(imp(edance)?|\|?z\|?|real)$|^re\(/i.test(
    name,
  ) ||
  (kindOf(name) === 'level' && LINEAR.test(name.replace(/^[^([]*/, '')));

export const isName = (name = '') =>
  SPELLED_AS_NAME.test(name) ||
  withoutBrackets(name)
    .split(/ (?:in )?/)
    .every(isColumnWord);

/** @param {string} unit the name of a frequency column, or the unit in one of its cells */
export function hertzPerUnit(unit) {
  if (/^k$|(?<!\d ?)k(ilo)?[ _-]?h(ert)?z/i.test(unit)) return 1e3;
  if (/MHz/.test(unit)) return 1e6;
  return /mHz/.test(unit) ? 1e-3 : 1;
}

/** @param {string} name of a linear column */
export function linearScale(name) {
  if (/\bk([oO]hm|Ω)/.test(name)) return 1e3;
  if (/\bm([oO]hm|Ω|V|Pa)/.test(name)) return 1e-3;
  return /%/.test(name) ? 1e-2 : 1;
}
