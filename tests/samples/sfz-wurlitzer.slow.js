// A real library, whose layers are normalized, were sampled on different keys, and get their dynamics
// from a controller.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseModel } from 'ringdown';
import { decodeAudio } from '../../web/samples/audio.js';
import { COMMAND } from '../cli/support.js';
import { play } from '../instrument/support.js';
import { temporaryFolder } from '../package/consumer.js';
import { assertClose } from '../support/assert.js';
import { dataPath, needsData } from '../support/data.js';
import { energy } from '../support/signals.js';

const SECONDS = 0.5;
const REGION = /lokey=(\d+) hikey=(\d+) pitch_keycenter=(\d+) volume=(\S+) sample=(\w+)/g;

const powerDb = (samples) => 10 * Math.log10(energy(samples) / samples.length);

/** What a sampler plays of a group's text, at full velocity. */
async function sampledDb(group, key) {
  const [, , , centre, volume, name] = [...group.matchAll(REGION)].find(
    ([, low, high]) => low <= key && key <= high,
  );
  const file = readFileSync(dataPath(`sfz/wurlitzer/Samples/${name}.flac`));
  const { channels, sampleRate } = await decodeAudio(file);
  const frames = SECONDS * sampleRate * 2 ** ((key - centre) / 12);
  return powerDb(channels[0].subarray(0, frames)) + Number(volume);
}

test('on every key, soft and loud lie as far apart as the SFZ says', needsData, async () => {
  const sfz = dataPath('sfz/wurlitzer/Wurlitzer EP200.sfz');
  const output = join(temporaryFolder(), 'wurlitzer.ringdown');
  execFileSync(process.execPath, [COMMAND, 'fit', sfz, '-o', output, '--json', '--max-bytes=30k']);
  const model = parseModel(readFileSync(output));
  const groups = readFileSync(sfz, 'utf8').split('<group>').slice(1);
  assert.equal(groups.length, 4);
  for (let note = 33; note <= 96; note++) {
    const [soft, loud] = [1 / 127, 1].map((velocity) =>
      powerDb(play(model, SECONDS, (keys) => keys.noteOn({ note, velocity }), { variation: 0 })),
    );
    const ofSamples = (await sampledDb(groups[3], note)) - (await sampledDb(groups[0], note));
    assertClose(loud - soft, ofSamples + 40 * Math.log10(127), 2, `key ${note}`);
  }
});
