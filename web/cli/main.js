#!/usr/bin/env node
// The `ringdown` command.
import { readFileSync } from 'node:fs';
import { helpFor, readArguments, UsageError } from './arguments.js';
import { eq } from './commands/eq.js';
import { fit } from './commands/fit.js';
import { info } from './commands/info.js';
import { render } from './commands/render.js';
import { restoredPath } from './file-names.js';
import { print } from './standard-output.js';
import { asJson, columns, oneLine, printable } from './text.js';

/** @type {Record<string, import('./arguments.js').Command>} */
const COMMANDS = { fit, render, info, eq };

const HELP = `Usage: ringdown COMMAND ...

${columns(Object.entries(COMMANDS).map(([name, { summary }]) => [`  ${name}`, summary]))}

"ringdown COMMAND --help" lists a command's options; "ringdown --version" gives the version.`;

const version = () =>
  JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;

/** @type {(words: string[]) => Promise<string>} Gives what to print. */
async function run(words) {
  const isJson = words.includes('--json');
  const [name = '', ...rest] = words.filter((word) => word !== '--json');
  if (words.includes('--version'))
    return isJson ? JSON.stringify({ version: version() }) : version();
  if (['--help', '-h', 'help'].includes(name)) {
    return Object.hasOwn(COMMANDS, rest[0]) ? helpFor(rest[0], COMMANDS[rest[0]]) : HELP;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    const problem = name ? `there is no command "${name}"` : 'a command is needed';
    throw new UsageError(`${problem}: use ${Object.keys(COMMANDS).join(', ')} or --help`);
  }
  const command = COMMANDS[name];
  if (rest.includes('--help') || rest.includes('-h')) return helpFor(name, command);
  const { paths, options } = readArguments(name, command, rest);
  const { facts, text, warnings = [] } = await command.run(paths, options);
  if (isJson) return asJson({ ...facts, warnings });
  for (const warning of warnings) console.error(`ringdown: ${oneLine(warning)}`);
  return text;
}

try {
  await print(printable(await run(process.argv.slice(2).map(restoredPath))));
} catch (error) {
  console.error(`ringdown: ${oneLine(Object(error).message ?? error)}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
