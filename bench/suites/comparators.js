const { label } = require('../support/data');
const { SIZES, listsOf, records, warmUp } = require('../support/everyday');
const {
  argsort,
  argsortAsync,
  nth,
  rank: rankOf,
  sort,
  topK,
  toSorted,
  toSortedAsync,
  unique,
} = require('../support/subject').ordkit;
const { median, race } = require('../support/timing');

const SUBTRACTION = [0.9, 1.5, 4, 6, 6];
const OUTSIDE_SUBTRACTION = [0.9, 1.3, 3, 4, 4];
const BY_MAP = [0.9, 0.95, 2, 2, 2];
const OPERATORS = [0.9, 1, 2, 2.5, 3];
const OUTSIDE = [0.9, 0.95, 1.7, 2, 2];
const UNKNOWN = [0.9, 0.95, 0.95, 0.95, 0.95];

const rowsOf =
  (...fields) =>
  (size) =>
    records(fields, size);
const numbers = (size) => records(['total'], size).map((row) => row.total);
const totalOf = (row) => row.total;
const inOrder = (size) => rowsOf('total')(size).sort((a, b) => a.total - b.total);
const [key, text, direction, collator] = ['total', 'name', -1, new Intl.Collator('de')];
const rank = { pending: 0, paid: 1, shipped: 2, refunded: 3, cancelled: 4 };
const RANK = new Map(Object.entries(rank));
const ascending = (x, y) => (x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN);

/** Each comparator is made afresh for each call, as in a request handler. */
const CASES = {
  'numbers, a - b': [numbers, () => (a, b) => a - b, SUBTRACTION],
  'records, a.total - b.total': [rowsOf('total'), () => (a, b) => a.total - b.total, SUBTRACTION],
  'records, new Date(a.date) - new Date(b.date)': [
    rowsOf('date'),
    () => (a, b) => new Date(a.date) - new Date(b.date),
    SUBTRACTION,
  ],
  'records, < and > on a UUID': [rowsOf('id'), () => (a, b) => (a.id < b.id ? -1 : a.id > b.id ? 1 : 0), OPERATORS],
  'records, status and then total': [
    rowsOf('status', 'total'),
    () => (a, b) => (a.status < b.status ? -1 : a.status > b.status ? 1 : b.total - a.total),
    OPERATORS,
  ],
  'records, localeCompare on a name': [rowsOf('name'), () => (a, b) => a.name.localeCompare(b.name), OPERATORS],
  'records, direction * (a[key] - b[key])': [
    rowsOf('total'),
    () => (a, b) => direction * (a[key] - b[key]),
    OUTSIDE_SUBTRACTION,
  ],
  'records, score(b) - score(a)': [rowsOf('total'), () => (a, b) => totalOf(b) - totalOf(a), OUTSIDE_SUBTRACTION],
  'records, < and > on a[key]': [
    rowsOf('name', 'total'),
    () => (a, b) => (a[text] < b[text] ? -direction : a[text] > b[text] ? direction : 0),
    OUTSIDE,
  ],
  'records, rank[status] and then total': [
    rowsOf('status', 'total'),
    () => (a, b) => rank[a.status] - rank[b.status] || a.total - b.total,
    OUTSIDE,
  ],
  'records, RANK.get(status) and then total': [
    rowsOf('status', 'total'),
    () => (a, b) => RANK.get(a.status) - RANK.get(b.status) || a.total - b.total,
    BY_MAP,
  ],
  'records, collator.compare on a name': [rowsOf('name'), () => (a, b) => collator.compare(a.name, b.name), OUTSIDE],
  'records, ascending(a.id, b.id)': [rowsOf('id'), () => (a, b) => ascending(a.id, b.id), OUTSIDE],
  'records in order, a.total - b.total': [inOrder, () => (a, b) => a.total - b.total, UNKNOWN],
  'records in order, score(a) - score(b)': [inOrder, () => (a, b) => totalOf(a) - totalOf(b), UNKNOWN],
  'records, not recognised': [
    rowsOf('total'),
    () => (a, b) => (Math.abs(a.total - b.total) < 1e-9 ? 0 : a.total - b.total),
    UNKNOWN,
  ],
};

/** Comparators of several forms, since a server has more than one. */
function warmUpComparators() {
  for (const [make, comparator] of Object.values(CASES)) {
    for (const size of [30, 100, 500]) {
      const list = make(size);
      for (let call = 0; call < 10; call++) sort(toSorted(list, comparator()).reverse(), comparator());
    }
  }
}

module.exports = Object.entries(CASES).flatMap(([name, [make, comparator, targets]]) =>
  SIZES.map((size, column) => ({
    name: `${label(size)} ${name}`,
    grid: { row: name, column: label(size) },
    targets: { 'built-in': targets[column] },
    measure() {
      warmUp();
      warmUpComparators();
      const nextList = listsOf(make, size);
      return race(() => nextList().slice(), {
        ordkit: (list) => sort(list, comparator()),
        'built-in': (list) => list.sort(comparator()),
      });
    },
  })),
);

const byTotal = (a, b) => a.total - b.total;
const BULK_CALLS = {
  argsort: (rows) => argsort(rows, byTotal),
  topK: (rows) => topK(rows, 100, byTotal),
  nth: (rows) => nth(rows, rows.length / 2, byTotal),
  rank: (rows) => rankOf(rows, byTotal),
  unique: (rows) => unique(rows, byTotal),
  toSortedAsync: (rows) => toSortedAsync(rows, byTotal),
  argsortAsync: (rows) => argsortAsync(rows, byTotal),
};

for (const [name, call] of Object.entries(BULK_CALLS)) {
  module.exports.push({
    name: `${name} of 100k records, a.total - b.total`,
    targets: { 'built-in': 5 },
    async measure() {
      warmUp();
      warmUpComparators();
      const rows = listsOf(rowsOf('total'), 1e5)();
      const samples = { ordkit: [], 'built-in': [] };
      for (let round = 0; round < 15; round++) {
        for (const [contender, work] of Object.entries({ ordkit: call, 'built-in': () => rows.toSorted(byTotal) })) {
          const start = performance.now();
          await work(rows);
          samples[contender].push(performance.now() - start);
        }
      }
      return { ordkit: { ms: median(samples.ordkit) }, 'built-in': { ms: median(samples['built-in']) } };
    },
  });
}
