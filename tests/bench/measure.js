export const RATE = 48000;
export const BLOCK = 128;

/** On a shared machine, a neighbour can halve the speed of the core for seconds on end. */
const LEAST_RACE_MS = 8000;

/** The time of the fastest of several runs, in milliseconds. */
export function fastestMs(work, runs = 5) {
  let best = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/**
 * Nanoseconds a sample for each contender, `{ block, output, prepare? }`: `block()` renders into
 * `output`, and `prepare()` runs untimed before each round. They take turns and each keeps its best
 * round, so that other load on the machine favours none.
 */
export function race(contenders, { blocks = 200, rounds = 40 } = {}) {
  const best = contenders.map(() => Infinity);
  const until = performance.now() + LEAST_RACE_MS;
  for (let round = 0; round < rounds || performance.now() < until; round++) {
    contenders.forEach(({ block, output, prepare }, i) => {
      prepare?.();
      const ms = fastestMs(() => {
        for (let count = 0; count < blocks; count++) block();
      }, 1);
      if (!output.every(Number.isFinite) || !output.some((x) => Math.abs(x) > 1e-9)) {
        throw new Error(`contender ${i} is silent or not finite, so its time means nothing`);
      }
      best[i] = Math.min(best[i], (ms * 1e6) / (blocks * BLOCK));
    });
  }
  return best;
}

/** A headless processor as a contender for `race`. */
export function headlessContender(processor, { inputs = [], channels = 1, curves, prepare } = {}) {
  const outputs = Array.from({ length: channels }, () => new Float32Array(BLOCK));
  return { block: () => processor.process(inputs, outputs, curves), output: outputs[0], prepare };
}

export const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/** Prints rows, objects with the same keys, as a Markdown table. */
export function printTable(rows) {
  const cell = (value) => (typeof value === 'number' ? Number(value.toPrecision(3)) : value);
  const keys = Object.keys(rows[0]);
  const lines = [keys, keys.map(() => '---'), ...rows.map((row) => Object.values(row).map(cell))];
  console.log(`${lines.map((line) => `| ${line.join(' | ')} |`).join('\n')}\n`);
}
