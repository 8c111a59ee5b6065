const { label } = require('../support/data');
const { SIZES, listsOf, records, warmUp } = require('../support/everyday');
const { sort, toSorted } = require('../support/subject').ordkit;
const { race } = require('../support/timing');

const SUBTRACTION = [0.85, 1, 2.5, 4, 6];
const OPERATORS = [0.85, 1, 1.8, 2.2, 3];
const LOCALE = [0.85, 0.95, 1.5, 2, 2.2];
const UNKNOWN = [0.85, 0.95, 0.95, 0.95, 0.95];

const rowsOf =
  (...fields) =>
  (size) =>
    records(fields, size);
const numbers = (size) => records(['total'], size).map((row) => row.total);
const totalOf = (row) => row.total;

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
  'records, < and > on a name': [
    rowsOf('name'),
    () => (a, b) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0),
    OPERATORS,
  ],
  'records, status and then total': [
    rowsOf('status', 'total'),
    () => (a, b) => (a.status < b.status ? -1 : a.status > b.status ? 1 : b.total - a.total),
    OPERATORS,
  ],
  'records, localeCompare on a name': [rowsOf('name'), () => (a, b) => a.name.localeCompare(b.name), LOCALE],
  'records, not recognised': [rowsOf('total'), () => (a, b) => totalOf(a) - totalOf(b), UNKNOWN],
};

/** Comparators of several forms, since a server has more than one. */
function warmUpComparators() {
  for (const [make, comparator] of Object.values(CASES)) {
    for (const size of [30, 100, 400]) {
      const list = make(size);
      for (let call = 0; call < 20; call++) sort(toSorted(list, comparator()).reverse(), comparator());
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
