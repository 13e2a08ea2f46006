// Makes bad arguments out of good ones, by changing one place at a time.

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);
const isRecord = (value) => value?.constructor === Object;

const WRONG_TYPES = {
  null: null,
  NaN: NaN,
  'a word': 'nonsense',
  'a function': () => {},
  'a symbol': Symbol('bad'),
  'a bigint': 1n,
  'a bare object': Object.create(null),
};
const EXTREMES = [0, -1, 0.5, 1e-300, 1e-9, 1e9, 1e300, -1e300, Infinity];

const scaled = (list, factor) => Array.from(list, (x) => x * factor);

/** Yields [label, replacement, whether it must be refused] for one value. */
function* replacements(value) {
  for (const [label, wrong] of Object.entries(WRONG_TYPES)) {
    const mayFit =
      typeof wrong === 'string'
        ? typeof value === 'string'
        : isRecord(value) && label === 'a bare object';
    yield [label, wrong, !mayFit];
  }
  yield ['undefined', undefined, false];
  if (typeof value === 'number') {
    yield ['a numeric string', String(value), true];
    for (const extreme of EXTREMES) yield [String(extreme), extreme, false];
  }
  if (!isList(value)) return;
  yield ['empty', [], false];
  yield ['one item', [value[0]], false];
  yield ['one short', Array.from(value).slice(0, -1), false];
  yield ['doubled', [...value, ...value], false];
  yield ['reversed', Array.from(value).reverse(), false];
  yield ['all alike', Array.from(value, () => value[0]), false];
  yield ['past any limit', Array(2 ** 30), true];
  if (typeof value[0] !== 'number') return;
  for (const factor of [0, 1e-300, 1e-30, 1e30, 1e300])
    yield [`times ${factor}`, scaled(value, factor), false];
}

function* mutantsOf(value, path) {
  for (const [label, mutant, refused] of replacements(value)) {
    yield { label: `${path} = ${label}`, mutant, refused };
  }
  if (!isList(value) && !isRecord(value)) return;
  // One item stands for a long list; both ends count in a short one, such as a polynomial.
  const ends = value.length > 1 && value.length <= 16 ? [0, value.length - 1] : [0];
  for (const key of isList(value) ? ends.slice(0, value.length) : Object.keys(value)) {
    for (const inner of mutantsOf(value[key], `${path}.${key}`)) {
      const mutant = isList(value) ? Array.from(value) : { ...value };
      mutant[key] = inner.mutant;
      yield { ...inner, mutant };
    }
  }
}

/** Yields { label, args, refused }, where `refused` says that the call must not accept them. */
export function* badArguments(args) {
  for (const [i, arg] of args.entries()) {
    for (const { label, mutant, refused } of mutantsOf(arg, `argument ${i}`)) {
      yield { label, args: args.with(i, mutant), refused };
    }
  }
}

/** The arguments with a misspelt option, or undefined for a call that takes no options. */
export function withMisspeltOption(args) {
  const last = args.at(-1);
  const isOptions = isRecord(last) && !['kind', 're', 'magnitudeDb'].some((key) => key in last);
  return isOptions ? args.with(-1, { ...last, misspelt: 1 }) : undefined;
}
