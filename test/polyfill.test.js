const assert = require('node:assert/strict');
const { runInProcess } = require('./support/process');

// Each in a process of its own, since the polyfill changes globals.
describe('ordkit/polyfill', () => {
  it('is not installed by ordkit itself', () => {
    assert.deepEqual(
      runInProcess(() => (require('ordkit'), ['compare' in Number, 'sortBy' in []])),
      [false, false],
    );
  });

  it('installs only what is absent, and nothing enumerable', () => {
    const result = runInProcess(() => {
      Date.compare = () => 'mine';
      require('ordkit/polyfill');
      return [Date.compare(), [Number, String, BigInt, Object, Array.prototype].flatMap(Object.keys)];
    });
    assert.deepEqual(result, ['mine', []]);
  });

  it('coerces in compare, and never in the relations', () => {
    const result = runInProcess(() => {
      require('ordkit/polyfill');
      const compared = [
        Number.compare('10', 9),
        String.compare(10, 9),
        BigInt.compare('5', 5),
        Date.compare('2020-01-01', 0),
      ];
      return [
        compared,
        [
          Number.lt(1, 2),
          Number.lt(1, '2'),
          Number.gte('b', 'a'),
          String.gte('b', 'a'),
          Object.gt([1, 10], [1, 9]),
          typeof Object.lte(1, '2'),
        ],
      ];
    });
    assert.deepEqual(result, [
      [1, -1, 0, 1],
      [true, false, false, true, true, 'undefined'],
    ]);
  });

  it('takes the fast path in sort, converting each item once', () => {
    const result = runInProcess(() => {
      require('ordkit/polyfill');
      const { sort } = require('ordkit');
      let conversions = 0;
      const items = Array.from({ length: 500 }, (_, i) => ({ valueOf: () => (conversions++, (i * 7) % 500) }));
      sort(items, Number.compare);
      return [conversions, items.every((item, i) => +item === i), sort([10, '9', null, 1], Number.compare)];
    });
    assert.deepEqual(result, [500, true, [null, 1, '9', 10]]);
  });

  it('gives arrays a sortBy that copies', () => {
    const result = runInProcess(() => {
      require('ordkit/polyfill');
      const words = ['bb', 'a', 'cc'];
      return [words.sortBy('length'), words.sortBy((word) => word.length, { reverse: true }), words];
    });
    assert.deepEqual(result, [
      ['a', 'bb', 'cc'],
      ['bb', 'cc', 'a'],
      ['bb', 'a', 'cc'],
    ]);
  });
});
