import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { ROOT } from './browser.js';

/** Compiles one C file with the project's flags, and gives its exports. */
export async function compileAlone(source) {
  const output = `build/${basename(source, '.c')}.wasm`;
  const flags = ['WASM', 'LINK', 'C'].map((group) => `"\${${group}_FLAGS[@]}"`);
  const words = [...flags, source, '-o', output];
  execFileSync('bash', ['-c', `source scripts/flags.sh && emcc ${words.join(' ')}`], { cwd: ROOT });
  const env = { emscripten_notify_memory_growth() {} };
  return (await WebAssembly.instantiate(readFileSync(ROOT + output), { env })).instance.exports;
}
