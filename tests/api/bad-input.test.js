import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { RingdownError } from 'ringdown';
import { ringdownError } from '../support/assert.js';
import { badArguments, withMisspeltOption } from './mutants.js';
import { calls } from './surface.js';

/** Arguments that look wrong and are not. */
const MEANINGFUL = ['String setBody: argument 0 = null'];

function hasBadNumber(value) {
  if (value instanceof Float32Array) return !value.every(Number.isFinite);
  if (typeof value !== 'object' || value === null) return Number.isNaN(value);
  return (ArrayBuffer.isView(value) ? value : Object.values(value)).some(hasBadNumber);
}

function faultOf(run, { args, refused }, expected) {
  try {
    const result = run(...args);
    if (hasBadNumber(result)) return 'the result is not finite';
    // A field of a model that the call has no use for is not looked at.
    return refused && !isDeepStrictEqual(result, expected) ? 'it was accepted' : undefined;
  } catch (error) {
    const isClear = error instanceof RingdownError && error.code !== 'INTERNAL';
    return isClear ? undefined : String(error);
  }
}

for (const { name, args, run } of calls) {
  test(`${name} refuses bad input clearly, changes none, and works afterwards`, () => {
    const copies = structuredClone(args);
    const expected = run(...args);
    const faults = [];
    for (const bad of badArguments(args)) {
      if (MEANINGFUL.includes(`${name}: ${bad.label}`)) continue;
      const fault = faultOf(run, bad, expected);
      if (fault) faults.push(`${bad.label}: ${fault}`);
    }
    assert.equal(faults.join('\n'), '');
    const misspelt = withMisspeltOption(args);
    if (misspelt)
      assert.throws(() => run(...misspelt), ringdownError('UNKNOWN_OPTION', /misspelt/));
    assert.deepEqual(run(...args), expected);
    assert.deepEqual(args, copies);
  });
}
