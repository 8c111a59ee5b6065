// Keys as people write them, slips included.
const assert = require('node:assert/strict');
const { Temporal } = require('temporal-polyfill');
const { eq, lt, parseKeys } = require('ordkit');
const { defineOperator } = require('ordkit/operators');
const { assertSame } = require('./support/assert');
const { describeBothBackends, loadWith } = require('./support/backends');
const { oracleSorted } = require('./support/oracle');
const { runInProcess } = require('./support/process');
const { createRandom } = require('./support/random');
const { fullOr } = require('./support/scale');

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const SIZES = [12, 100, fullOr(3000, 600)];

/** The warnings of a function that runs three times in a new process. */
function warningsOf(work) {
  const collect = async (source) => {
    const seen = [];
    process.on('warning', ({ code, message }) => seen.push(`${code} ${message}`));
    for (let i = 0; i < 3; i++) require('node:vm').runInThisContext(source)(require('ordkit'));
    await new Promise(setImmediate);
    return seen;
  };
  return runInProcess(collect, { argument: `(${work})`, flags: ['--no-warnings'] });
}

describe('warnings', () => {
  it('name each slip once, with its remedy', () => {
    const warnings = warningsOf(({ sortBy, topK }) => {
      const rows = Array.from({ length: 500 }, (_, i) => ({ price: i % 7, user: { name: 'a' }, tags: [i % 2 || 'x'] }));
      for (const by of ['prcie', 'Price', 'user.nme', '-price', 'price desc', 'tags[0]', (a, b) => a.price - b?.price])
        sortBy(rows, by);
      topK(['b', 'a'], 1, { by: (a, b) => a.localeCompare(b) });
      sortBy(rows, 'tags.0');
    });
    const expected = [
      /MISSING_KEY.*'prcie'.*mean 'price'/,
      /'Price'.*mean 'price'/,
      /mean 'user.name'/,
      /key: 'price', descending: true/,
      /parseKeys/,
      /mean 'tags.0'/,
      /COMPARATOR_AS_KEY.*'compare'/,
      /COMPARATOR_AS_KEY/,
      /UNORDERED_PATH.*key 'tags.0' holds a string at index 0 and a number/,
    ];
    assert.equal(warnings.length, expected.length, warnings.join('\n'));
    expected.forEach((pattern, i) => assert.match(warnings[i], pattern));
  });

  it('do not fail a sort of items that refuse to be searched', () => {
    const work = ({ sortBy }) => {
      const ownKeys = () => {
        throw new Error('no listing');
      };
      sortBy([new Proxy({}, { ownKeys }), new Proxy({}, { ownKeys })], 'price');
    };
    assert.deepEqual(warningsOf(work), []);
  });

  it('name a key function in the place of a comparator', () => {
    const warnings = warningsOf(({ PriorityQueue, topK }) => {
      new PriorityQueue((job) => job.due);
      topK([2, 1], 1, (a, b) => a - b);
    });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /KEY_AS_COMPARATOR.*by: fn/);
  });

  it('come from the queue too', () => {
    const warnings = warningsOf(({ PriorityQueue }) => {
      for (const by of ['prioirty', 'priority', 'deletedAt'])
        PriorityQueue.from([{ priority: 'b' }, { priority: 'a' }], { by }).pop();
    });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /MISSING_KEY.*mean 'priority'/);
  });

  it('leave good keys alone, and stop at a hundred', () => {
    const good = ({ sortBy }) => {
      const rows = [
        { line1: 1, price: 0 },
        { line1: 2, price: 0, prices: undefined },
      ];
      // eslint-disable-next-line no-unused-vars -- as lodash's callbacks are written
      const keyWithIndex = (row, index) => row.price;
      for (const by of ['line2', 'deletedAt', 'prices', 'a.b', keyWithIndex, parseInt]) sortBy(rows, by);
    };
    assert.deepEqual(warningsOf(good), []);
    const many = ({ sortBy }) => Array.from({ length: 300 }, (_, i) => sortBy([{}, {}], `-key${i}`));
    assert.equal(warningsOf(many).length, 100);
  });
});

describe('the strict relations', () => {
  it('have no answer where an overload declines, or a Temporal tag is only a tag', () => {
    class Money {}
    defineOperator('compare', Money, Money, () => undefined);
    assert.equal(lt(new Money(), new Money()), undefined);
    assert.equal(eq(new Money(), new Money()), undefined);
    const stub = { [Symbol.toStringTag]: 'Temporal.Instant' };
    assert.equal(lt(stub, stub), undefined);
  });
});

describe('parseKeys', () => {
  const allow = ['team', 'score'];

  it('reads each spelling of a direction', () => {
    const [up, down] = [false, true].map((descending) => ({ key: 'score', descending }));
    const cases = {
      'team,-score': ['team', down],
      'score:DESC': [down],
      '+score': [up],
      ' score , score:desc': ['score'],
      '': [],
    };
    for (const [text, keys] of Object.entries(cases)) assert.deepEqual(parseKeys(text, { allow }), keys);
    assert.deepEqual(parseKeys(null, { allow }), []);
    const mapped = { best: { key: 'score', nulls: 'first' } };
    assert.deepEqual(parseKeys('-best', { allow: mapped }), [{ ...mapped.best, descending: true }]);
  });

  it('refuses all else', () => {
    for (const text of ['password', '__proto__', '-constructor', 'team,', '--score', '-score:desc', 'score:down']) {
      for (const given of [allow, { team: 'a', score: 'b' }])
        assert.throws(() => parseKeys(text, { allow: given }), { name: 'RangeError', message: /'team' or 'score'/ });
    }
    assert.throws(() => parseKeys('team,'.repeat(200) + 'team', { allow }), { name: 'RangeError', message: /1,000/ });
    assert.throws(() => parseKeys(['team'], { allow }), TypeError);
    assert.throws(() => parseKeys('team', {}), /option 'allow' must be/);
  });
});

describeBothBackends(
  'keys',
  (ordkit) => {
    const { PriorityQueue, comparator, sortBy, toSorted, topK } = ordkit;
    const random = createRandom();

    function assertEveryCall(items, options, expected) {
      assertSame(toSorted(items, options), expected);
      assertSame(topK(items, 5, options), expected.slice(0, 5));
      assertSame([...PriorityQueue.from(items, options)], expected);
    }

    it('take a property with a dot in its name before the path', () => {
      const rows = [{ 'a.b': undefined, a: { b: 0 } }, { 'a.b': 2, a: { b: 0 } }, null, { a: { b: 1 } }];
      assertSame(sortBy(rows, 'a.b'), [rows[3], rows[1], rows[0], null]);
    });

    it('throw for the values at a path only when asked to', () => {
      const { emitWarning } = process;
      process.emitWarning = () => {};
      try {
        for (const size of SIZES) {
          const rows = times(size, (i) => ({ a: { b: [{}, 'x', size - i, Symbol.iterator, NaN][i % 5] } }));
          const having = (test) => rows.filter(({ a }) => test(a.b));
          const expected = [
            ...having(Number.isFinite).reverse(),
            ...having((b) => b === 'x'),
            ...having((b) => ['object', 'symbol'].includes(typeof b)),
            ...having(Number.isNaN),
          ];
          assertEveryCall(rows, { by: 'a.b' }, expected);
          assert.throws(() => sortBy(rows, 'a.b', { mixed: 'throw' }), /key 'a.b' holds an object/);
        }
      } finally {
        process.emitWarning = emitWarning;
      }
    });

    it("name the remedy for mixed kinds, and refuse others even under 'by-kind'", () => {
      assert.throws(() => toSorted([1, 2n]), /option 'mixed' is 'by-kind'/);
      for (const other of [{}, Temporal.Instant.fromEpochMilliseconds(0)])
        assert.throws(() => toSorted([1, 'a', other], { mixed: 'by-kind' }), TypeError);
      assert.throws(
        () => toSorted(['1', 'x'], { collation: 'decimal', nan: 'throw' }),
        /'x', which is no number, at index 1/,
      );
    });

    it("place a value for which 'compare' answers NaN, and take Infinity for a good one", () => {
      const compare = (a, b) => a.time - b.time;
      for (const size of SIZES) {
        for (const start of [[1], [NaN, Infinity, NaN], [Infinity, Infinity, NaN]]) {
          const items = times(size, (i) => ({ time: start[i] ?? random.pick([NaN, Infinity, -Infinity, i % 9]) }));
          for (const placing of [{}, { nan: 'first' }, { descending: true }]) {
            const expected = oracleSorted(items, { ...placing, by: 'time' });
            assertSame(toSorted(items, { ...placing, compare }), expected);
            if (start.length === 1) assertEveryCall(items, { ...placing, compare }, expected);
          }
          if (items.some(({ time }) => Number.isNaN(time)))
            assert.throws(() => toSorted(items, { compare, nan: 'throw' }), {
              name: 'RangeError',
              message: /answers NaN/,
            });
          const good = items.filter(({ time }) => !Number.isNaN(time));
          assertSame(toSorted(good, { compare, nan: 'throw' }), oracleSorted(good, { by: 'time' }));
        }
      }
      assert.equal(comparator({ compare })({ time: NaN }, { time: 1 }), 1);
    });

    it('may be a comparator for topK and the queue', () => {
      const byText = (a, b) => String(a).localeCompare(String(b));
      for (const size of SIZES) {
        const items = times(size, () => random.pick([null, undefined, 'a', 'z', random.below(9)]));
        assertEveryCall(items, byText, items.toSorted(byText));
      }
    });

    it('may be Temporal values, each class a kind', () => {
      const zoned = () =>
        Temporal.Instant.fromEpochNanoseconds(
          BigInt(random.below(3000)) * 86_400_000_000_123n + 123n,
        ).toZonedDateTimeISO('UTC');
      const forms = ['toInstant', 'toPlainDate', 'toPlainDateTime', 'toPlainTime'].map((name) => () => zoned()[name]());
      const all = [...forms, zoned, () => zoned().toPlainDate().toPlainYearMonth()];
      for (const make of all) {
        const items = times(100, (i) => (i % 9 === 0 ? null : make()));
        assertEveryCall(
          items,
          { descending: true },
          oracleSorted(items, { descending: true, compare: make().constructor.compare }),
        );
      }
      const dates = times(100, all[1]);
      assertSame(toSorted(dates), oracleSorted(dates));
      assert.throws(() => toSorted([all[0](), all[1]()]), /a Temporal.Instant at index 0 and a Temporal.PlainDate/);
      assert.throws(() => toSorted([Temporal.Duration.from('P1D')]), /has no order/);
    });

    it('may be of a class that defineOperator has given an order', () => {
      class Length {
        size = random.below(50);
      }
      class Inches extends Length {}
      class Day extends Date {}
      ordkit.operators.defineOperator('compare', Length, Length, (a, b) => a.size - b.size);
      ordkit.operators.defineOperator('compare', Day, Day, (a, b) => b - a);
      const items = times(300, (i) => (i % 2 ? new Length() : new Inches()));
      assertEveryCall(items, {}, sortBy(items, 'size'));
      assert.deepEqual(toSorted([new Day(2), new Day(1)]).map(Number), [1, 2]);
    });
  },
  ['ordkit', 'ordkit/operators'],
);

describe('an order from defineOperator', () => {
  it('holds in the parts that load after the module cache is cleared', () => {
    const sizes = runInProcess(() => {
      const { merge, PriorityQueue, SortedList } = require('ordkit');
      class Length {
        constructor(size) {
          this.size = size;
        }
      }
      require('ordkit/operators').defineOperator('compare', Length, Length, (a, b) => a.size - b.size);
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      const items = [2, 3, 1].map((size) => new Length(size));
      const lists = [PriorityQueue.from(items), SortedList.from(items), merge(items.map((item) => [item]))];
      return lists.map((list) => Array.from(list, ({ size }) => size).join());
    });
    assert.deepEqual(sizes, ['1,2,3', '1,2,3', '1,2,3']);
  });

  it('is neither seen nor replaced by another copy of the package', () => {
    const [first, second] = [{}, {}].map((environment) => loadWith(environment, ['ordkit', 'ordkit/operators']));
    class Length {
      constructor(size) {
        this.size = size;
      }
    }
    const lengths = (...sizes) => sizes.map((size) => new Length(size));
    const sizesOf = (items) => Array.from(items, ({ size }) => size);
    first.operators.defineOperator('compare', Length, Length, (a, b) => a.size - b.size);
    const list = first.SortedList.from(lengths(2, 3, 1));
    assert.throws(() => second.toSorted(lengths(1, 2)), /has no order/);

    second.operators.defineOperator('compare', Length, Length, (a, b) => b.size - a.size);
    for (const length of lengths(0, 9)) list.add(length);
    assert.deepEqual(sizesOf(list), [0, 1, 2, 3, 9]);
    assert.deepEqual(sizesOf(second.toSorted(list)), [9, 3, 2, 1, 0]);
  });
});

describeBothBackends("the built-in's rules", (_, { environment }) => {
  it('hold where Object.prototype has an accessor for an index', () => {
    const wrong = runInProcess(
      () => {
        const { sort, sortBy, topK } = require('ordkit');
        const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
        return [0, 2, 70].flatMap((index) =>
          [5, 100, 2000].filter((size) => {
            const numbers = Array.from({ length: size }, (_, i) => (i * 7919) % size);
            const rows = numbers.map((n) => ({ text: `${n % 3}`, pair: [0, 0, n] }));
            const run = () => [
              sort([...numbers, undefined]),
              sort(numbers.map(String)),
              sortBy(rows, ['text', 'pair']),
              topK(numbers, 4),
            ];
            const expected = run();
            Object.defineProperty(Object.prototype, index, { get: () => 7, set() {}, configurable: true });
            const actual = run();
            delete Object.prototype[index];
            return !same(actual, expected);
          }),
        );
      },
      { environment },
    );
    assert.deepEqual(wrong, []);
  });

  it("hold for an Array's constructor, which toSorted never reads", () => {
    const data = Object.defineProperty([2, 1], 'constructor', { get: assert.fail });
    for (const order of [undefined, (a, b) => a - b, { limit: 2 }])
      assert.deepEqual(require('ordkit').toSorted(data, order), [1, 2]);
  });
});
