// Runs each *.bench.js in a process of its own. Usage: npm run bench [-- TEXT...]
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const words = process.argv.slice(2);
console.log(`${cpus()[0].model}, Node.js ${process.versions.node}`);
for (const name of readdirSync(new URL('.', import.meta.url)).sort()) {
  if (!name.endsWith('.bench.js')) continue;
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  console.log(`\n## ${name.replace('.bench.js', '')}`);
  const path = fileURLToPath(new URL(name, import.meta.url));
  if (spawnSync(process.execPath, [path], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
