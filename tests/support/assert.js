import assert from 'node:assert/strict';
import { RingdownError } from 'ringdown';

/** Compares numbers, or any nesting of arrays and objects of them, to an absolute tolerance. */
export function assertClose(actual, expected, tolerance, label = 'value') {
  if (typeof expected === 'number') {
    const close = actual === expected || Math.abs(actual - expected) <= tolerance;
    assert.ok(close, `${label} is ${actual}, not ${expected} within ${tolerance}`);
  } else if (typeof expected === 'object' && expected !== null) {
    assert.equal(actual?.length, expected.length, `length of ${label}`);
    for (const key of Object.keys(expected)) {
      assertClose(actual[key], expected[key], tolerance, `${label}.${key}`);
    }
  } else {
    assert.equal(actual, expected, label);
  }
}

export function assertBelow(actual, limit, label = 'value') {
  assert.ok(actual < limit, `${label} is ${actual}, not below ${limit}`);
}

export function assertAbove(actual, limit, label = 'value') {
  assert.ok(actual > limit, `${label} is ${actual}, not above ${limit}`);
}

/** For assert.throws and assert.rejects. */
export const ringdownError =
  (code, message = /./) =>
  (error) => {
    assert.ok(error instanceof RingdownError, `not a RingdownError: ${error?.stack}`);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    return true;
  };
