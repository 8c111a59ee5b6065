// The addon itself, for what the package never asks of it on a small machine.
const assert = require('node:assert/strict');
const { dirname, join } = require('node:path');
const { assertSame } = require('./support/assert');
const { PATTERNS, patterned } = require('./support/patterns');
const { createRandom } = require('./support/random');

const addon = require(join(dirname(require.resolve('ordkit')), 'load-addon.js')).loadAddon();
const BEST_ISA = 0;
const FLOAT = 4;
const NOW = [undefined, undefined];

describe('the addon', () => {
  it('sorts on more threads than there are cores', () => {
    const random = createRandom();
    for (const name of Object.keys(PATTERNS)) {
      const array = patterned(Float64Array, 900_001, name, random);
      const threads = random.pick([3, 5, 8]);
      const [order, alone] = [new Uint32Array(array.length), new Uint32Array(array.length)];
      addon.argsort(BEST_ISA, threads, ...NOW, order, undefined, array, FLOAT, undefined);
      addon.argsort(BEST_ISA, 1, ...NOW, alone, undefined, array, FLOAT, undefined);
      assertSame(order, alone, name);
      const expected = array.slice().sort();
      addon.sort(BEST_ISA, threads, ...NOW, array, FLOAT);
      assertSame(array, expected, name);
    }
  });

  it('refuses arguments that would lead outside an array', () => {
    const order = new Uint32Array(2);
    assert.throws(() => addon.sort(BEST_ISA, 1, ...NOW, [2, 1], 0), /typed array/);
    assert.throws(() => addon.sort(99, 1, ...NOW, order, 0), /instruction set/);
    assert.throws(
      () => addon.argsort(BEST_ISA, 1, ...NOW, order, undefined, new Int8Array(1), 0, undefined),
      /differ in length/,
    );
    assert.throws(() => addon.argsort(BEST_ISA, 1, ...NOW, order, new Uint8Array(1)), /wrong shape/);
    assert.throws(
      () => addon.argsort(BEST_ISA, 1, ...NOW, order, undefined, new Uint8Array(4), 0, Uint32Array.of(0, 2, 2, 5)),
      /out of bounds/,
    );
  });
});
