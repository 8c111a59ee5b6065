// A comparator in place of the options of a bulk call is recognised as it is by `sort`.
const assert = require('node:assert/strict');
const { assertSame } = require('./support/assert');
const { describeBothBackends } = require('./support/backends');
const { assertAsBuiltIn } = require('./support/comparators');
const { createRandom } = require('./support/random');

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const RANK = new Map(['new', 'paid', 'sent'].map((status, i) => [status, i]));
const [column, collator] = ['name', new Intl.Collator()];
const totalOf = (row) => row.total;
const COMPARATORS = [
  (a, b) => b.total - a.total,
  (a, b) => totalOf(a) - totalOf(b),
  (a, b) => (a.status < b.status ? -1 : a.status > b.status ? 1 : a.total - b.total),
  (a, b) => RANK.get(a.status) - RANK.get(b.status) || a.total - b.total,
  (a, b) => (a[column] < b[column] ? -1 : a[column] > b[column] ? 1 : 0),
  (a, b) => collator.compare(a.name, b.name) || a.total - b.total,
];

describeBothBackends('a comparator in a bulk call', (ordkit) => {
  const random = createRandom(7);
  let reads = 0;
  class Row {
    status = random.pick([...RANK.keys()]);
    #total = random.below(2000);
    #name = `name ${random.below(3000)}`;
    get total() {
      reads++;
      return this.#total;
    }
    get name() {
      reads++;
      return this.#name;
    }
  }
  // Longer than two slices, so that each loop is taken up again.
  const rows = times(5000, () => new Row());

  for (const compare of COMPARATORS) {
    it(`takes a few reads for each item: ${compare}`, async () => {
      const sorted = rows.toSorted(compare);
      const firsts = sorted.filter((row, i) => i === 0 || compare(sorted[i - 1], row) !== 0);
      const pick = (indexes) => Array.from(indexes, (index) => rows[index]);
      const cases = [
        [() => pick(ordkit.argsort(rows, compare)), sorted],
        [() => pick(ordkit.lexsort([rows], compare)), sorted],
        [() => ordkit.unique(rows, compare), firsts],
        [() => ordkit.topK(rows, 3000, compare), sorted.slice(0, 3000)],
        [() => ordkit.toSortedAsync(rows, compare), sorted],
        [() => ordkit.argsortAsync(rows, compare).then(pick), sorted],
      ];
      for (const [call, expected] of cases) {
        reads = 0;
        assertSame(await call(), expected);
        // A merge sort reads over 22 for each item.
        assert.ok(reads < 14 * rows.length, `${reads} reads in ${call}`);
      }
      assert.equal(ordkit.nth(rows, 2500, compare), sorted[2500]);
      const ranks = ordkit.rank(rows, compare);
      assert.ok(rows.every((row, i) => compare(sorted[ranks[i]], row) === 0 && firsts.includes(sorted[ranks[i]])));
    });
  }

  it('still puts last an item for which the answer is NaN, and undefined after it', () => {
    const totals = times(500, (i) => ({ total: i === 7 ? NaN : (i * 37) % 500 }));
    const compare = (a, b) => a.total - b.total;
    assert.equal(ordkit.argsort(totals, compare).at(-1), 7);
    assert.deepEqual([...ordkit.argsort([undefined, ...totals], compare).slice(-2)], [8, 0]);
  });

  it('does not call the function of a later column where the first has no ties', () => {
    reads = 0;
    ordkit.lexsort([times(rows.length, (i) => (i * 7919) % 5003), rows], [{}, COMPARATORS[0]]);
    assert.equal(reads, 0);
  });

  it('keeps its order of ties under a function that never answers 0', () => {
    const order = ordkit.argsort(
      times(70, (i) => i % 2),
      (a, b) => (a > b ? 1 : -1),
    );
    assert.deepEqual([...order.slice(35, 39)], [65, 67, 69, 49]);
  });

  it('still hands null to the function', () => {
    const numbers = times(500, (i) => (i === 9 ? null : ((i * 37) % 500) - 249.5));
    assert.equal(ordkit.rank(numbers, (a, b) => a - b)[9], numbers.filter((number) => number < 0).length);
  });

  it('pauses while it asks the function about each item', async () => {
    let isDone = false;
    const many = times(50_000, (i) => ({ total: (i * 7919) % 50_021 }));
    let [calls, most] = [0, 0];
    const counted = (row) => (calls++, row.total);
    (function tick() {
      [most, calls] = [Math.max(most, calls), 0];
      if (!isDone) setImmediate(tick);
    })();
    const slow = (row) => Array.from({ length: 4 }, () => row).map(counted)[0];
    await ordkit.argsortAsync(many, (a, b) => slow(a) - slow(b)).finally(() => (isDone = true));
    assert.ok(most < 4 * many.length, `${most} calls in one turn`);
  });
});

describeBothBackends('a comparator of properties, once its names are hot', (ordkit) => {
  const random = createRandom(8);
  const SOURCES = [
    (a, b) => b.x - a.x,
    (a, b) => (a.x < b.x ? -1 : a.x > b.x ? 1 : b.y - a.y),
    (a, b) => (a.x !== b.x ? a.x - b.x : a.y - b.y),
    (a, b) => a.x.localeCompare(b.x) || a.y - b.y,
  ];
  const VALUES = [() => random.below(20) - 3, () => `${random.below(20)}`, () => random.pick(['a', 'B', 'ä', 'b'])];

  it("gives the built-in's result and errors, whatever the values", () => {
    for (const compare of SOURCES) {
      for (let round = 0; round < 300; round++) {
        const rows = times(100, ((x) => () => ({ x: x(), y: random.below(9) }))(VALUES[round % VALUES.length]));
        if (round % 4 === 3)
          random.pick(rows)[random.pick(['x', 'y'])] = random.pick([NaN, null, -0, '7', 7, 1n, Infinity]);
        if (round < 100)
          ordkit.toSorted(
            times(256, () => ({ x: VALUES[+/locale/.test(compare)](), y: random() })),
            compare,
          );
        else assertAsBuiltIn(ordkit, rows, compare);
      }
    }
  });
});
