// A longer fuzz of the file readers. Usage: npm run fuzz [-- RUNS [SEED]]
import { fuzz, readers } from './fuzz-readers.js';

const [runs = 500_000, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
for (const [name, reader] of Object.entries(readers)) {
  console.log(`${name}, seed ${seed}:`, fuzz(reader, runs, seed));
}
