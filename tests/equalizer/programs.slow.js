// Exports, run by real programs.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { decodeWav, encodeWav, loadDesigner } from 'ringdown';
import { temporaryFolder } from '../package/consumer.js';
import { assertClose } from '../support/assert.js';
import { impulse, magnitudeDb, spectrumAt } from '../support/signals.js';
import { levelsDb, logSteps, syntheticHeadphones } from './support.js';

const design = await loadDesigner();
const cwd = temporaryFolder();
const sampleRate = 96000;
const fit = design.fitEqualizer(syntheticHeadphones(1), { sampleRate, band: [20, 20000] });

const needs = (program) => ({
  skip: spawnSync(program, ['-h']).error && `${program} is not on PATH`,
});
const run = (program, ...words) => execFileSync(program, words, { cwd, encoding: 'utf8' });

test("FFmpeg's convolver plays the FIR filter at the level of the bands", needs('ffmpeg'), () => {
  writeFileSync(join(cwd, 'fir.wav'), design.exportEqualizer(fit, { format: 'wav' }));
  writeFileSync(join(cwd, 'click.wav'), encodeWav({ channels: [impulse(sampleRate)], sampleRate }));
  // Each release has its own way to switch off the scaling of the filter.
  const hasNorm = run('ffmpeg', '-v', 'error', '-h', 'filter=afir').includes('irnorm');
  const graph = `afir=${hasNorm ? 'irnorm=-1' : 'gtype=none'}`;
  function convolved(filter) {
    run(
      'ffmpeg',
      ...`-v error -y -i click.wav -i ${filter} -lavfi ${graph} -c:a pcm_f32le out.wav`.split(' '),
    );
    return decodeWav(readFileSync(join(cwd, 'out.wav'))).channels[0];
  }
  // Release 5 has a gain of its own, which a filter of one tap shows.
  const [ownGain] = convolved('click.wav');
  const heard = convolved('fir.wav').map((sample) => sample / ownGain);
  const places = logSteps(20, 20000, 30);
  assertClose(
    places.map((f) => magnitudeDb(spectrumAt(heard, f, sampleRate)) - fit.preampDb),
    levelsDb(fit.filters, places, sampleRate),
    0.05,
  );
});

test('a C compiler reads every digit of a cascade', needs('clang'), () => {
  const { length } = fit.system.sections;
  const main = `int main(void) { for (int i = 0; i < 6 * ${length}; i++) printf("%.17g ", eq[i / 6][i % 6]); }`;
  const table = design.exportFilter(fit.system, { format: 'c', name: 'eq' });
  writeFileSync(join(cwd, 'eq.c'), `#include <stdio.h>\n${table}${main}\n`);
  run('clang', '-Wall', '-Werror', 'eq.c', '-o', 'eq');
  assert.deepEqual(run('./eq').trim().split(' ').map(Number), fit.system.sections.flat());
});

test('Python reads every digit, and none of its keywords can be the name', needs('python3'), () => {
  const write = (name) => design.exportFilter(fit.system, { format: 'scipy', name });
  assert.deepEqual(
    JSON.parse(run('python3', '-c', `${write('eq')}print(eq)`)),
    fit.system.sections,
  );
  for (const name of run('python3', '-c', 'import keyword; print(*keyword.kwlist)')
    .trim()
    .split(' '))
    assert.throws(() => write(name), /reserved/);
});
