// Runs the SciPy baselines in this folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { dataPath } from '../../support/data.js';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const python = spawnSync('bash', [beside('find-python.sh')], { encoding: 'utf8' }).stdout.trim();

/** Why the baselines cannot run, or false if they can. */
export const scipyMissing =
  !python && 'No Python with SciPy was found: run scripts/setup.sh scipy, or set RINGDOWN_PYTHON';

/** A script's figures for one file of RINGDOWN_DATA, by column name. It gets one thread, as we do. */
export function runBaseline(script, file) {
  if (scipyMissing) throw new Error(scipyMissing);
  const table = execFileSync(python, [beside(script), dataPath(file)], {
    encoding: 'utf8',
    env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
  });
  const [names, values] = table.split('\n').map((line) => line.trim().split('\t').slice(1));
  return Object.fromEntries(names.map((name, i) => [name, Number(values[i])]));
}
