// Fits the strike in a WAV file, and writes NAME.model.json and NAME.model.wav to a folder.
// Usage: node fit-wav.js strike.wav [FOLDER]
import { readFile, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { decodeWav, encodeWav, loadDesigner, loadRenderer, stringifyModel } from 'ringdown';

const [path, folder = '.'] = process.argv.slice(2);
if (!path) {
  console.error('Usage: node fit-wav.js strike.wav [FOLDER]');
  process.exit(2);
}

try {
  const { channels, sampleRate } = decodeWav(await readFile(path));
  const design = await loadDesigner();
  const { model, onset, errorDb, warnings } = design.fitModes(channels[0], { sampleRate });

  const dsp = await loadRenderer();
  const bank = dsp.createModal({ sampleRate, model });
  const rendered = new Float32Array(channels[0].length);
  bank.strike({ when: onset / sampleRate });
  bank.process([], [rendered]);
  bank.dispose();

  const stem = join(folder, `${parse(path).name}.model`);
  await writeFile(`${stem}.json`, stringifyModel(model));
  await writeFile(`${stem}.wav`, encodeWav({ channels: [rendered], sampleRate }));
  for (const { message } of warnings) console.warn(message);
  console.log(
    `${model.modes.length} modes leave ${errorDb.toFixed(1)} dB: ${stem}.json, ${stem}.wav`,
  );
} catch (error) {
  console.error(`${path}: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
