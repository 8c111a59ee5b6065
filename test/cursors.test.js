// Pages by value, `unique`, and ties in `rank`.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { anyCase } = require('./support/arbitraries');
const { assertSame } = require('./support/assert');
const { describeBothBackends } = require('./support/backends');
const { oracleIndexes, pick } = require('./support/oracle');
const { NUMBER_ORDERS, TYPED_ARRAYS, awkwardBits } = require('./support/patterns');
const { runInProcess } = require('./support/process');
const { createRandom } = require('./support/random');

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

describeBothBackends(
  'pages by value',
  ({ argsort, sortBy, toSorted, toSortedAsync, keys: { keyCodec } }) => {
    const random = createRandom();
    const collation = new Intl.Collator('en');
    const rows = times(3000, (id) => ({
      id,
      name: id % 50 ? random.pick(['adam', 'Bo', 'Émile', 'zoe']) + random.below(200) : null,
    }));

    for (const order of [{}, { collation }, { descending: true, ignoreCase: true, nulls: 'first' }]) {
      it(`are the slices beside each row, under ${Object.keys(order)}`, async () => {
        const options = { ...order, by: ['name', 'id'] };
        const sorted = toSorted(rows, options);
        const valuesAt = (place) => [sorted[place].name, sorted[place].id];
        for (const place of [0, 7, 1500, 2990, 2999]) {
          const cursor = valuesAt(place);
          assertSame(toSorted(rows, { ...options, after: cursor, limit: 20 }), sorted.slice(place + 1, place + 21));
          assertSame(
            await toSortedAsync(rows, { ...options, before: cursor, limit: 20 }),
            sorted.slice(Math.max(place - 20, 0), place),
          );
          assertSame(
            toSorted(rows, { ...options, before: cursor, offset: 5, limit: 2 }),
            sorted.slice(0, place).slice(-7, -5),
          );
          assertSame(toSorted(rows, { ...options, after: valuesAt(3), before: cursor }), sorted.slice(4, place));
        }
      });
    }

    it('take what decode gives, one value, or only the first keys', () => {
      for (const by of ['id', ['id'], (row) => [row.id]]) {
        const codec = keyCodec({ by });
        assertSame(sortBy(rows, by, { after: codec.decode(codec.encode(rows[5])), limit: 1 }), [rows[6]]);
      }
      assert.deepEqual([...argsort(Float64Array.of(3, 1, 2), { after: 1 })], [2, 0]);
      assert.ok(sortBy(rows, ['name', 'id'], { after: ['adam99'], limit: 1 })[0].name > 'adam99');
    });

    it('take what decode gives for a key of nested or missing tuples', () => {
      const sorted = [[], [[1], 1], [[1], 2], [[2], 0], null];
      const codec = keyCodec({});
      sorted.forEach((value, place) => {
        for (const cursor of [value, codec.decode(codec.encode(value))]) {
          assertSame(toSorted(sorted, { after: cursor }), sorted.slice(place + 1));
          assertSame(toSorted(sorted, { before: cursor }), sorted.slice(0, place));
        }
      });
      assertSame(toSorted(sorted, { after: [[2]] }), sorted.slice(3));
    });

    it("take what decode gives under 'by-kind', whichever values are listed or in the data", () => {
      assert.deepEqual(toSorted([[1], [9]], { mixed: 'by-kind', after: [5] }), [[1], [9]]);
      assert.deepEqual(toSorted([[1], [9]], { mixed: 'by-kind', after: [[5]] }), [[9]]);
      const value = fc.constantFrom(0, -0, 0n, 1, 1n, 2 ** 53, 2n ** 53n, 2n ** 53n + 1n, NaN, new Date(NaN), '1', [
        1n,
      ]);
      fc.assert(
        fc.property(fc.array(value), fc.array(value), value, fc.boolean(), (items, order, at, descending) => {
          const options = { mixed: 'by-kind', order, descending };
          const codec = keyCodec(options);
          const cursor = codec.decode(codec.encode(at));
          // In a stable order it comes first of those that it ties with where it is put first, and last where last.
          const start = Array.from(oracleIndexes([at, ...items], options)).indexOf(0);
          const end = Array.from(oracleIndexes([...items, at], options)).indexOf(items.length);
          const sorted = pick(items, oracleIndexes(items, options));
          assertSame(toSorted(items, { ...options, before: cursor }), sorted.slice(0, start));
          assertSame(toSorted(items, { ...options, after: cursor }), sorted.slice(end));
        }),
      );
    });

    it('refuse values of the wrong kind or number with a RangeError', () => {
      for (const after of [['a', 1, 2], 'a', [], [1, 1], ['none such', 'x'], [{}, 1], null])
        assert.throws(() => sortBy(rows, ['name', 'id'], { after }), {
          name: 'RangeError',
          message: /option 'after' does not fit/,
        });
      assert.throws(() => sortBy([{ a: { b: 1 } }], 'a.b', { before: 'x' }), RangeError);
      assert.throws(() => sortBy(rows, 'name', { before: 5, compare: (a, b) => a.length - b.length }), RangeError);
    });
  },
  ['ordkit', 'ordkit/keys'],
);

describeBothBackends('unique and rank', ({ comparator, rank, unique }) => {
  it('agree with the oracle for every kind', () => {
    fc.assert(
      fc.property(anyCase, fc.constantFrom(1, 1, 9), ({ items: some, options }, copies) => {
        const items = [].concat(...Array(copies).fill(Array.from(some)));
        const order = Array.from(oracleIndexes(items, options));
        // Two items tie where each stays first of the two.
        const tie = (a, b) => oracleIndexes([items[b], items[a]], options)[0] === 0;
        const firsts = order.map(() => 0);
        order.forEach(
          (item, place) => (firsts[place] = place > 0 && tie(order[place - 1], item) ? firsts[place - 1] : place),
        );
        assertSame(
          unique(items, options),
          pick(
            items,
            order.filter((_, place) => firsts[place] === place),
          ),
        );
        const METHODS = {
          min: (place) => firsts[place],
          max: (place) => firsts.lastIndexOf(firsts[place]),
          dense: (place) => new Set(firsts.slice(0, place + 1)).size - 1,
          ordinal: (place) => place,
          average: (place) => (METHODS.min(place) + METHODS.max(place)) / 2,
        };
        for (const [ties, rankAt] of Object.entries(METHODS)) {
          const expected = (ties === 'average' ? Float64Array : Uint32Array).from(items, (_, item) =>
            rankAt(order.indexOf(item)),
          );
          assert.deepEqual(rank(items, { ...options, ties }), expected);
        }
      }),
    );
  });

  it('keep the first of each number, with its bits', () => {
    for (const Class of TYPED_ARRAYS) {
      for (const options of NUMBER_ORDERS.filter(({ nan }) => nan !== 'ieee')) {
        const data = awkwardBits(Class, 300, createRandom());
        const compare = comparator(options);
        const kept = Array.from(oracleIndexes(data, options)).filter(
          (index, place, order) => place === 0 || compare(data[order[place - 1]], data[index]) !== 0,
        );
        assertSame(unique(data, options), pick(data, kept));
        assert.deepEqual(
          unique([...data], options),
          kept.map((index) => data[index]),
        );
      }
    }
  });

  it('drop the repeats among thousands of doubles, on both sides of zero', () => {
    const random = createRandom();
    for (const range of [3, 2000, 1e9]) {
      const data = Float64Array.from({ length: 9000 }, () => (random.below(2 * range) - range) / 7);
      const rising = Float64Array.from(new Set(data)).sort();
      assertSame(unique(data), rising);
      assertSame(unique(data, { descending: true }), rising.reverse());
    }
  });
});

describe('slips', () => {
  const { lowerBound, parseKeys } = require('ordkit');

  it('warns of a key function that wants an index, and of a misspelt key in any call', () => {
    const warnings = runInProcess(async () => {
      const { comparator, lowerBound, merge, sortBy, SortedList } = require('ordkit');
      const seen = [];
      process.on('warning', ({ code, message }) => seen.push(/'(\w+)'/.exec(message)?.[1] ?? code));
      const rows = [{ price: 1 }, { price: 2 }];
      sortBy(rows, (row, index) => (row.price > 9 ? index : row.price));
      sortBy(rows, (_, index) => [2, 1][index]);
      Array.from(merge([rows], { by: 'pricee' }));
      lowerBound(rows, 1, { by: 'prise' });
      rows.toSorted(comparator({ by: 'Price' }));
      rows.reduce((list, row) => (list.add(row), list), new SortedList({ by: 'pirce' }));
      rows.toSorted(comparator({ by: 'discount' }));
      await new Promise(setImmediate);
      return seen;
    });
    assert.deepEqual(warnings, ['ORDKIT_KEY_WANTS_INDEX', 'pricee', 'prise', 'Price', 'pirce']);
  });

  it("says that a search takes the key's value", () => {
    assert.throws(() => lowerBound([{ t: 1 }], { t: 3 }, { by: 't' }), /pass the value of key 't', not an item/);
  });

  it('lets a public name stand for several keys', () => {
    const allow = { name: ['last', { key: 'first', ignoreCase: true }], id: 'id' };
    assert.deepEqual(parseKeys('name,id', { allow }), [...allow.name, 'id']);
    assert.deepEqual(parseKeys('-name', { allow }), [
      { key: 'last', descending: true },
      { key: 'first', ignoreCase: true, descending: true },
    ]);
  });
});
