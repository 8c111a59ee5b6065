// An order that has seen enough items generates code for itself, which must give just what the general path gives.
const assert = require('node:assert/strict');
const fc = require('fast-check');
const { assertIndexes, assertSame } = require('./support/assert');
const { loadWith } = require('./support/backends');
const { oracleComparator, oracleIndexes, pick } = require('./support/oracle');
const { runInProcess } = require('./support/process');

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Runs `work` with another `Function`, which gets each source that is compiled. */
function whileCompiling(onSource, work) {
  const { Function } = globalThis;
  globalThis.Function = new Proxy(Function, { construct: (_, parts) => (onSource(parts.at(-1)), Function(...parts)) });
  try {
    return work();
  } finally {
    globalThis.Function = Function;
  }
}

/** Makes the order hot for lists like these rows, and gives the sources compiled meanwhile. */
function heat({ sortBy }, by, rows) {
  const sources = [];
  whileCompiling(
    (source) => sources.push(source),
    () =>
      [2, 20].forEach((size) =>
        times(600, () =>
          sortBy(
            times(size, (i) => rows[i % rows.length]),
            by,
          ),
        ),
      ),
  );
  return sources;
}

describe('a hot order', () => {
  const [hot, cold] = [loadWith({}), loadWith({})];
  const sample = [{ a: 1, b: 2 }];
  const readB = (row) => row?.b;
  const SELECTORS = [['a'], ['a', 'b'], [readB], ['a', readB]];

  before(() => {
    // Each mixture of directions has its own code.
    const directed = (keys, bits) => keys.map((key, i) => ({ key, descending: Boolean((bits >> i) & 1) }));
    for (const keys of SELECTORS)
      times(2 ** keys.length, (bits) => assert.notEqual(heat(hot, directed(keys, bits), sample).length, 0));
    // After one refusal an instance never tries again.
    const refuse = () => {
      throw new EvalError('not here');
    };
    whileCompiling(refuse, () => times(700, () => cold.sortBy(sample, 'a')));
  });

  // Some differ only in the bits that the short sort gives to the index.
  const neighbours = fc.tuple(fc.constantFrom(1, -1), fc.nat(600)).map(([sign, step]) => sign * (1 + step * 2 ** -52));
  const numbers = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true }).filter(Boolean), neighbours);
  const strings = fc.string({
    unit: fc.constantFrom('a', 'B', 'é', '\0', '~', '\x7f', '\uffff', '\ud83d'),
    maxLength: 5,
  });
  const longStrings = fc
    .tuple(fc.constantFrom('2024', '2024', '2024', '2024', '20', '3'), strings, strings)
    .map((parts) => parts.join(''));
  const odd = fc.constantFrom(-0, NaN, null, undefined, 1n, 'a', 1, new Date(0), [1], true, {});
  const mostly = (common) => fc.oneof({ arbitrary: common, weight: 30 }, odd);
  const column = fc.constantFrom(numbers, numbers, strings, longStrings, mostly(numbers), mostly(strings));
  const rows = fc
    .tuple(column, column, fc.constantFrom(3, 16, 40, 300))
    .chain(([a, b, maxLength]) => fc.array(fc.tuple(a, b), { maxLength, size: 'max' }))
    .map((pairs) => pairs.map(([a, b]) => ({ a, b })));
  const keyOptions = fc.record(
    {
      descending: fc.boolean(),
      nan: fc.constantFrom('first', 'throw', 'ieee'),
      nulls: fc.constantFrom('first', 'throw'),
      zeros: fc.constant('equal'),
      mixed: fc.constant('by-kind'),
      collation: fc.constantFrom('utf16', new Intl.Collator('en'), new Intl.Collator('sv', { sensitivity: 'base' })),
    },
    { requiredKeys: [] },
  );
  const options = fc
    .tuple(fc.constantFrom(...SELECTORS), keyOptions, keyOptions)
    .map(([keys, ...each]) => ({ by: keys.map((key, i) => ({ key, ...each[i] })) }));
  const ARRANGEMENTS = [
    (list) => list,
    (list, sorted) => sorted,
    (list, sorted) => sorted.toReversed(),
    (list, sorted) => sorted.toSpliced(list.length >> 2, 0, ...list.slice(-1)),
  ];

  function outcomeOf(call) {
    try {
      return { result: call() };
    } catch ({ name, message }) {
      return { name, message };
    }
  }

  it('looks at a later key only where the first ties, and not just its prefix', () => {
    const firsts = [(i) => `${'xy'[i % 2]}aa${i % 7}`, (i) => (i % 2) + 1 + (i % 7) * 2 ** -51, (i) => 'xy'[i % 2]];
    for (const first of firsts) {
      for (const size of [30, 100, 256]) {
        const data = times(size, (i) => ({ a: first(i), b: (i * 37) % 23 }));
        const expected = data.toSorted((x, y) => (x.a < y.a ? -1 : x.a > y.a ? 1 : x.b - y.b));
        assertSame(hot.sortBy(data, ['a', 'b']), expected);
      }
    }
  });

  it("leaves a collator with a user's own `compare` to the general path, and does not keep it", () => {
    async function main() {
      const { sortBy } = require('./');
      class Own extends Intl.Collator {
        get compare() {
          return (a, b) => a > b;
        }
      }
      const rows = [{ a: 'c' }, { a: 'a' }, { a: 'b' }];
      const sorted = (collation) => sortBy(rows, 'a', { collation }).reduce((text, { a }) => text + a, '');
      const results = new Set(Array.from({ length: 1000 }, () => sorted(new Own())));
      const last = ((collator) => (sorted(collator), new WeakRef(collator)))(new Own());
      await new Promise(setImmediate);
      globalThis.gc();
      return { results: [...results], collected: !last.deref() };
    }
    assert.deepEqual(runInProcess(main, { flags: ['--expose-gc'] }), { results: ['abc'], collected: true });
  });

  it("gives the general path's results and errors, and the oracle's order", () => {
    const property = fc.property(rows, options, fc.constantFrom(...ARRANGEMENTS), (given, order, arrange) => {
      const { result: sorted } = outcomeOf(() => cold.toSorted(given, order));
      const data = sorted ? arrange(given, sorted) : given;
      const places = (list) => list.map((row) => data.indexOf(row));
      const [actual, expected] = [hot, cold].map(({ argsort, comparator, sort, toSorted, topK }) =>
        [
          () => places(toSorted(data, order)),
          () => places(sort([...data], order)),
          () => places(topK(data, 5, order)),
          () => argsort(data, order),
          () =>
            data.slice(1).map(
              (
                (compare) => (row, i) =>
                  compare(data[i], row)
              )(comparator(order)),
            ),
        ].map(outcomeOf),
      );
      assert.deepEqual(actual, expected);
      if (sorted) assertIndexes(actual[3].result, oracleIndexes(data, order));
    });
    fc.assert(property, { numRuns: 4 * fc.readConfigureGlobal().numRuns });
  });

  it('runs a getter once for each item, also where it meets another kind, or sorts again', () => {
    for (const last of [5, null, -0]) {
      let reads = 0;
      const inner = times(9, (i) => ({ a: -i, b: 0 }));
      const values = [9, 3, 7, 1, 8, last];
      const data = values.map((a) => ({
        get a() {
          reads++;
          assertSame(hot.sortBy(inner, ['a', 'b']), inner.toReversed());
          return a;
        },
        b: 0,
      }));
      assertSame(hot.sortBy(data, ['a', 'b']), pick(data, oracleIndexes(values)));
      assert.equal(reads, data.length);
    }
  });

  it('reads holes as undefined, loses nothing to a key function, and puts back an Array that refuses a write', () => {
    assertSame(hot.sortBy([, sample[0], null], 'a'), [sample[0], undefined, null]);
    const data = times(9, (i) => ({ a: -i, b: 0 }));
    const reversed = data.toReversed();
    assertSame(hot.sort(data, { by: [(row) => (data.pop(), row.a)] }), reversed);
    const partly = Object.defineProperty(data.toReversed(), 5, { writable: false });
    assert.throws(() => hot.sort(partly, { by: 'a' }), /cannot be sorted in place/);
    assertSame(partly, data.toReversed());
  });

  it('writes nothing to an Array that is in order, as the general path does', () => {
    for (const { sort } of [hot, cold]) {
      for (const size of [5, 30]) {
        const data = times(size, (a) => ({ a, b: 0 }));
        sort(new Proxy(data, { set: () => assert.fail('written') }), { by: 'a' });
      }
    }
  });

  it('sorts the items that were there, where a getter of an element adds more', () => {
    const rows = times(600, (i) => ({ a: -i, b: 0 }));
    for (const { sortBy } of [hot, cold]) {
      const data = rows.slice(0, 9);
      Object.defineProperty(data, 0, { get: () => (data.push(...rows.slice(data.length)), rows[0]) });
      assertSame(sortBy(data, 'a').slice(-9), rows.slice(0, 9).reverse());
    }
  });

  it('warns of a misspelt key that a comparator first needs when it is hot', () => {
    const compare = hot.comparator({ by: ['a', 'nmae'] });
    times(30_000, (a) => compare({ a, name: 'x' }, { a: -1, name: 'y' }));
    const { emitWarning } = process;
    const warnings = [];
    process.emitWarning = (text) => warnings.push(text);
    try {
      assert.equal(compare({ a: 1, name: 'x' }, { a: 1, name: 'y' }), 0);
    } finally {
      process.emitWarning = emitWarning;
    }
    assert.match(warnings.join(), /did you mean 'name'/);
  });

  it('caches options as it first read them', () => {
    const { toSorted } = loadWith({});
    let reads = 0;
    const changing = {
      get descending() {
        return reads++ === 0;
      },
    };
    for (const order of [changing, { descending: true }]) assertSame(toSorted([1, 2], order), [2, 1]);
  });

  it("puts no text of a user's into its source", () => {
    const name = "secret']; throw 1; //";
    const data = [{ [name]: 2 }, { [name]: 1 }];
    const by = [name, (row) => row.alsoSecret ?? 0];
    const sources = heat(hot, by, data);
    assert.ok(sources.length > 0 && !sources.some((source) => /secret/i.test(source)));
    assertSame(hot.sortBy(data, by), data.toReversed());
  });

  it('stays right through more orders than are cached', () => {
    for (let i = 0; i < 1500; i++) {
      const data = [1, 3, 2].map((value) => ({ a: 0, [`name${i}`]: value }));
      const order = { by: ['a', { key: `name${i}`, descending: i % 2 === 0 }] };
      assertSame(hot.toSorted(data, order), data.toSorted(oracleComparator(order)));
    }
  });

  it('works where code may not be generated', () => {
    const main = () => {
      const { comparator, sortBy } = require('ordkit');
      const rows = [3, 1, 2].map((a) => ({ a }));
      const results = Array.from({ length: 3000 }, () => [sortBy(rows, 'a'), rows.toSorted(comparator({ by: 'a' }))]);
      return [...new Set(results.flat().map((list) => list.map(({ a }) => a).join()))];
    };
    assert.deepEqual(runInProcess(main, { flags: ['--disallow-code-generation-from-strings'] }), ['1,2,3']);
  });
});
