import assert from 'node:assert/strict';
import { test } from 'node:test';
import { layeringFaults } from '../../scripts/c-layers.js';

const faultsOf = (files) => layeringFaults(new Map(Object.entries(files)));
const including = (header) => `#include "${header}"\n`;
const calling = (name, callee) => `void ${name}(int first,\n    int second) {\n  ${callee}();\n}\n`;

function assertOneFault(files, pattern) {
  const faults = faultsOf(files);
  assert.equal(faults.length, 1, faults.join('\n'));
  assert.match(faults[0], pattern);
}

test('code that keeps to the layers passes, whatever its comments and strings say', () => {
  const files = {
    'design/linalg/a.h': 'void rd_a(int first, int second);\n',
    'design/linalg/a.c': `// Unlike rd_b.\n${calling('rd_a', 'puts("rd_b"), free')}`,
    'design/signal/b.c': including('design/linalg/a.h') + calling('rd_b', 'rd_a'),
    'design/signal/b_calls.c': including('design/core/core_calls.h'),
    'dsp/modal/c.c': including('common/simd.h') + including('dsp/blocks/pool.h'),
  };
  assert.deepEqual(faultsOf(files), []);
});

test('a folder cannot use a later one or the other module, and must have a place', () => {
  for (const [path, header] of [
    ['design/systems/forms/a.c', 'design/systems/conversions/convert.h'],
    ['design/modes/a.h', 'dsp/blocks/pool.h'],
    ['common/a.c', 'dsp/blocks/pool.h'],
  ]) {
    assertOneFault({ [path]: including(header) }, /is not in a folder below it/);
  }
  assertOneFault({ 'design/misc/a.c': '' }, /no place/);
});

test('an algorithm cannot reach the messages, directly or through a header', () => {
  assertOneFault({ 'dsp/modal/a.c': including('common/value.h') }, /only \*_calls files/);
  assertOneFault({ 'design/modes/a.h': including('design/core/core_calls.h') }, /only \*_calls/);
});

test('files cannot call each other in a circle', () => {
  const files = {
    'design/modes/a.c': calling('rd_a', 'rd_b'),
    'design/modes/b.c': calling('rd_b', 'rd_c'),
    'design/modes/c.c': calling('rd_c', 'rd_a'),
  };
  assertOneFault(files, /a\.c calls .*b\.c calls .*c\.c calls .*a\.c/);
});

test('a name cannot mean two things, even in different modules', () => {
  for (const [first, second] of [
    [calling('rd_x', 'f'), 'typedef struct {\n  int a;\n} rd_x;\n'],
    ['typedef float rd_x[4];\n', 'typedef enum { A, B } rd_x;\n'],
    ['static inline int rd_x(void) {\n}\n', 'typedef struct rd_x rd_x;\n'],
    ['#define RD_X 1\n', 'enum {\n  RD_W = 2,\n  RD_X,\n};\n'],
  ]) {
    assertOneFault({ 'design/modes/a.h': first, 'dsp/modal/b.h': second }, /_x is also defined/i);
  }
});

test('a folder holds twenty sources at most', () => {
  const folderOf = (length) =>
    Object.fromEntries(Array.from({ length }, (_, i) => [`design/modes/${i}.c`, '']));
  assert.deepEqual(faultsOf(folderOf(20)), []);
  assertOneFault(folderOf(21), /21 sources/);
});
