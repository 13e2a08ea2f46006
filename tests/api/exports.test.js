import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import * as ringdown from 'ringdown';
import * as play from 'ringdown/play';
import { cases } from '../contract/cases.js';
import { design, designerArguments, dsp, functionArguments } from './surface.js';

const sorted = (names) => [...names].sort();
const methodsOf = (object) =>
  Object.keys(object).filter((key) => typeof object[key] === 'function');

test('every export is covered by the bad-input tests or the contract suite', () => {
  const needNoArguments = ['loadAsyncDesigner', 'loadDesigner', 'loadRenderer', 'RingdownError'];
  const nodes = cases.map(({ name }) => `create${name}Node`);
  const needBrowser = ['toneSampler'];
  const covered = [...needNoArguments, ...needBrowser, ...nodes, ...Object.keys(functionArguments)];
  assert.deepEqual(sorted(Object.keys(ringdown)), sorted(covered));
  assert.deepEqual(sorted(Object.keys(design)), sorted(Object.keys(designerArguments)));
  assert.deepEqual(sorted(Object.keys(dsp)), sorted(cases.map(({ name }) => `create${name}`)));
  for (const { name, options, calls = {} } of cases) {
    const methods = methodsOf(dsp[`create${name}`]({ sampleRate: 48000, ...options }));
    assert.deepEqual(sorted(methods), sorted([...Object.keys(calls), 'process', 'dispose']));
  }
});

test('ringdown/play has the nodes and what they need, and they are those of ringdown', () => {
  const nodes = cases.map(({ name }) => `create${name}Node`);
  const names = [...nodes, 'parseModel', 'RingdownError', 'setAssetUrls'];
  assert.deepEqual(sorted(Object.keys(play)), sorted(names));
  assert.deepEqual({ ...ringdown, ...play }, { ...ringdown });
});

test('the API reference names every export and every method of the designer', () => {
  const reference = readFileSync(new URL('../../docs/reference/api.md', import.meta.url), 'utf8');
  const names = [ringdown, design, dsp].flatMap(Object.keys);
  assert.deepEqual(
    names.filter((name) => !new RegExp(`[\`.]${name}\\b`).test(reference)),
    [],
  );
});
