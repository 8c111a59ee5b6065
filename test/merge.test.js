const assert = require('node:assert/strict');
const fc = require('fast-check');
const { merge } = require('ordkit');
const { anyCase } = require('./support/arbitraries');
const { assertSame } = require('./support/assert');
const { oracleSorted } = require('./support/oracle');

describe('merge', () => {
  function* logged(name, items, log) {
    try {
      for (const item of items) {
        log.push(`${name}${item}`);
        yield item;
      }
    } finally {
      log.push(`${name} closed`);
    }
  }

  it('equals a stable sort of the sources in turn', () => {
    fc.assert(
      fc.property(anyCase, fc.integer({ min: 1, max: 9 }), ({ items, options }, count) => {
        const sources = Array.from({ length: count }, (_, n) =>
          oracleSorted(
            items.filter((item, i) => i % count === n),
            options,
          ),
        );
        assertSame([...merge(sources, options)], oracleSorted([].concat(...sources), options));
      }),
    );
    assert.deepEqual([...merge([])], []);
  });

  it('reads no further than it must, and closes the sources on an early exit', () => {
    const log = [];
    const merged = merge([logged('a', [1, 3, 5], log), logged('b', [2, 4], log)]);
    assert.deepEqual(log, []);
    for (const item of merged) if (item === 2) break;
    assert.deepEqual(log, ['a1', 'b2', 'a3', 'a closed', 'b closed']);
  });

  it('reports a source that is out of order, and closes them all', () => {
    const log = [];
    const merged = merge([logged('a', [1, 9], log), logged('b', [2, 5, 4], log)]);
    assert.throws(() => [...merged], { name: 'RangeError', message: /source 1 is out of order: its item at index 2/ });
    assert.deepEqual(log.slice(-2), ['a closed', 'b closed']);
  });

  it('says where mixed kinds are, and refuses bad arguments at once', () => {
    assert.throws(
      () => [
        ...merge([
          [1, 2],
          [1, 'x'],
        ]),
      ],
      /number at index 0 of source 0 and a string at index 1 of source 1/,
    );
    assert.throws(() => merge([[1], 2]), { name: 'TypeError', message: /source 1 must be/ });
    assert.throws(() => merge([], { desc: true }), /unknown option/);
  });
});
