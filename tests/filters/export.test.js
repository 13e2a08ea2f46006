import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loadDesigner } from 'ringdown';
import { ringdownError } from '../support/assert.js';

const { exportFilter } = await loadDesigner();

const sections = [
  [2, 2 / 3, 2e-9, 2, -1, 0.5],
  [1e20, 0, 0, 1, 0, 0],
];
const system = { kind: 'sos', domain: 'z', sampleRate: 48000, sections };
const normalized = [[1, 1 / 3, 1e-9, 1, -0.5, 0.25], sections[1]];

test('each format carries every digit of the normalized sections', () => {
  const nodes = JSON.parse(exportFilter(system, { format: 'webaudio' }));
  assert.deepEqual(
    nodes.map(({ feedforward, feedback }) => [...feedforward, ...feedback]),
    normalized,
  );
  for (const format of ['scipy', 'c']) {
    const [, literal] = exportFilter(system, { format }).split(' = ');
    const json = literal
      .replaceAll('{', '[')
      .replaceAll('}', ']')
      .replace(/,\s*\];?\s*$/, ']');
    assert.deepEqual(JSON.parse(json), normalized);
  }
  assert.match(
    exportFilter(system, { format: 'c', name: 'eq' }),
    /static const double eq\[2\]\[6\] = [^;]*00\.0, 0\.0/,
  );
});

test('refuses what it cannot write', () => {
  assert.throws(() => exportFilter(system, { format: 'scipy', name: 'pass' }), /reserved/);
  for (const [change, name] of [
    [{ kind: 'tf' }],
    [{ domain: 's' }],
    [{ sections: [[1, 0, 0, 0, 1, 0]] }],
    [{}, 'a b'],
    [{}, 'a\u202e'],
    [{}, 'a\n'],
    [{}, 'double'],
    [{}, '__LINE__'],
  ]) {
    assert.throws(
      () => exportFilter({ ...system, ...change }, { format: 'c', name }),
      ringdownError('INVALID_ARGUMENT'),
    );
  }
});
