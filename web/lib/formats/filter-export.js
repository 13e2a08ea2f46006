import { oneOf, optional, options, record, refuse, text } from '../checks/index.js';
import { systemKinds } from '../models/systems.js';

const exportable = record({ kind: oneOf(['sos']), domain: oneOf(['z']) });
const exportOptions = options({
  format: oneOf(['webaudio', 'scipy', 'c']),
  name: optional(text, 'sos'),
});
/** What each language keeps for itself. GCC defines `linux` and `unix`. */
const RESERVED = {
  scipy:
    /^(__debug__|False|None|True|and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/,
  c: /^(_[A-Z_].*|alignas|alignof|asm|auto|bool|break|case|char|const|constexpr|continue|default|do|double|else|enum|extern|false|float|for|goto|if|inline|int|linux|long|nullptr|register|restrict|return|short|signed|sizeof|static|static_assert|struct|switch|thread_local|true|typedef|typeof|typeof_unqual|union|unix|unsigned|void|volatile|while)$/,
};

/**
 * Source code that declares a cascade's coefficients, each section divided by its a0, to every digit.
 * @param {import('../models/systems.js').Cascade} system digital; `design.convert` makes one
 * @param {{ format: 'webaudio' | 'scipy' | 'c', name?: string }} settings `'webaudio'` is JSON: the
 *   options of one IIRFilterNode for each section. `name` is that of the variable in Python or C.
 * @returns {string}
 */
export function exportFilter(system, settings) {
  exportable(system, 'system');
  const { sections, sampleRate } = systemKinds.sos(system, 'system');

  const { format, name } = exportOptions(settings);
  if (!/^[a-z_]\w*$/i.test(name)) refuse('name', name, 'an identifier');
  const rows = sections.map((section, i) => {
    const row = Array.from(section, (value) => value / section[3]);
    if (row.every(Number.isFinite)) return row;
    return refuse(`system.sections[${i}][3]`, section[3], 'large enough to divide by');
  });
  if (format === 'webaudio') {
    const nodes = rows.map((row) =>
      JSON.stringify({ feedforward: row.slice(0, 3), feedback: row.slice(3) }),
    );
    return `[\n  ${nodes.join(',\n  ')}\n]\n`;
  }
  if (RESERVED[format].test(name)) refuse('name', name, 'an identifier that is not reserved');
  const comment = `Biquads in series at ${sampleRate} Hz. Each row is b0, b1, b2, a0, a1, a2.`;
  // A whole number would be read as an integer, and a long one would overflow.
  const lines = rows.map((row) =>
    row.map((value) => `${value}`.replace(/^-?\d+$/, '$&.0')).join(', '),
  );
  return format === 'c'
    ? `/* ${comment} */\nstatic const double ${name}[${rows.length}][6] = {\n  {${lines.join('},\n  {')}},\n};\n`
    : `# ${comment}\n${name} = [\n    [${lines.join('],\n    [')}],\n]\n`;
}
