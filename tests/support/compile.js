import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { ROOT } from './browser.js';

/** Gives the compiler's complaints about C text that belongs to `module`, 'DSP' or 'DESIGN'. */
export function complaintsAbout(text, module) {
  const flags = `"\${C_FLAGS[@]}" "\${${module}_FLAGS[@]}" -fno-caret-diagnostics`;
  const command = `source scripts/flags.sh && emcc ${flags} -x c -c - -o /dev/null`;
  const { status, stderr } = spawnSync('bash', ['-c', command], {
    cwd: ROOT,
    input: text,
    encoding: 'utf8',
  });
  return status === 0 ? '' : stderr;
}

/** Compiles one C file with the project's flags, and gives its exports. */
export async function compileAlone(source) {
  const output = `build/${basename(source, '.c')}.wasm`;
  const flags = ['WASM', 'LINK', 'C'].map((group) => `"\${${group}_FLAGS[@]}"`);
  const words = [...flags, source, '-o', output];
  execFileSync('bash', ['-c', `source scripts/flags.sh && emcc ${words.join(' ')}`], { cwd: ROOT });
  const env = { emscripten_notify_memory_growth() {} };
  return (await WebAssembly.instantiate(readFileSync(ROOT + output), { env })).instance.exports;
}
