// Prints what breaks the layering of wasm/, and fails if anything does.
import { readdirSync, readFileSync } from 'node:fs';
import { layeringFaults } from './c-layers.js';

const paths = readdirSync('wasm', { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.[ch]$/.test(path))
  .sort();
const faults = layeringFaults(
  new Map(paths.map((path) => [path, readFileSync(`wasm/${path}`, 'utf8')])),
);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
