import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import * as faust from '@grame/faustwasm/dist/esm/index.js';
import { BLOCK, RATE } from './measure.js';

const root = dirname(createRequire(import.meta.url).resolve('@grame/faustwasm/package.json'));
const library = await faust.instantiateFaustModuleFromFile(
  join(root, 'libfaust-wasm/libfaust-wasm.js'),
);
const compiler = new faust.FaustCompiler(new faust.LibFaust(library));

/** Compiles a Faust `process` expression into a contender for `race`, fed with `input`. */
export async function faustContender(expression, input) {
  const generator = new faust.FaustMonoDspGenerator();
  const code = `import("stdfaust.lib"); process = ${expression};`;
  await generator.compile(compiler, 'peer', code, '-ftz 2');
  const processor = await generator.createOfflineProcessor(RATE, BLOCK);
  processor.start();
  const inputs = input ? [input] : [];
  const outputs = [new Float32Array(BLOCK)];
  return { block: () => processor.compute(inputs, outputs), output: outputs[0], processor };
}
