const { argsort, sort, take } = require('../support/subject').ordkit;
const ordkitLodash = require(`${require('../support/subject').root}/dist/lodash`);
const {
  cities,
  copiesOf,
  flights,
  label,
  parsed,
  phrases,
  random,
  shuffled,
  times,
  words,
} = require('../support/data');
const { race } = require('../support/timing');

const subtract = (a, b) => a - b;
const byOperators = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const byScore = (a, b) => a.score - b.score;
const numbers = (size) => times(size, () => random() * 1e6);
const records = (size) => times(size, (id) => ({ id, score: random() * 1e6 }));

function teams(size) {
  const names = phrases(200);
  return parsed(times(size, (id) => ({ id, team: random.pick(names), score: random() * 1e6 })));
}

/** The other libraries, each called as its own manual shows. `keys` are [name, direction] pairs. */
async function libraries(compare, keys) {
  const [d3, lodash, toolkit] = [await import('d3-array'), require('lodash'), require('es-toolkit')];
  const readers = keys?.map(
    ([name]) =>
      (item) =>
        item[name],
  ) ?? [(item) => item];
  const directions = keys?.map(([, direction]) => direction) ?? ['asc'];
  return {
    lodash: (items) => lodash.orderBy(items, readers, directions),
    'es-toolkit': (items) => toolkit.orderBy(items, readers, directions),
    'fast-sort': (items) =>
      require('fast-sort')
        .inPlaceSort(items)
        .by(readers.map((read, i) => ({ [directions[i]]: read }))),
    'd3-array': (items) => d3.sort(items, readers.length === 1 ? readers[0] : compare),
    timsort: (items) => require('timsort').sort(items, compare ?? byOperators),
  };
}

function sorting({ name, make, size = 1e6, compare, keys, options, target, peers, environment }) {
  const by = keys?.map(([key, direction]) => (direction === 'asc' ? key : { key, descending: true }));
  const given = options ?? (by && { by: by.length === 1 ? by[0] : by });
  return {
    name,
    environment,
    targets: target ? { 'built-in': target } : {},
    measure: async () =>
      race(copiesOf(make, size), {
        ordkit: (items) => sort(items, given),
        'built-in': (items) => items.sort(compare),
        ...(await peers?.(compare, keys)),
      }),
  };
}

const RECORDS = { make: records, compare: byScore, keys: [['score', 'asc']] };
const MAIN = [
  { name: '1M numbers', make: numbers, compare: subtract, target: 15 },
  { name: '1M two-word phrases', make: phrases, target: 4 },
  {
    name: '1M BigInts',
    make: (size) => times(size, () => BigInt.asIntN(64, BigInt(random() * 2 ** 64))),
    compare: byOperators,
    target: 8,
  },
  {
    name: '1M Dates',
    make: (size) => times(size, () => new Date(random() * 2e12)),
    compare: (a, b) => a.getTime() - b.getTime(),
    target: 8,
  },
  { name: '1M records by a number', ...RECORDS, target: 8 },
  {
    name: '1M records by a string, then a number',
    make: teams,
    compare: (a, b) => byOperators(a.team, b.team) || b.score - a.score,
    keys: [
      ['team', 'asc'],
      ['score', 'desc'],
    ],
    target: 5,
  },
];

const REAL = [
  { name: '274k shuffled words', make: () => parsed(shuffled(words())) },
  {
    name: '200k flights by delay, then distance',
    make: flights,
    compare: (a, b) => b.delay - a.delay || a.distance - b.distance,
    keys: [
      ['delay', 'desc'],
      ['distance', 'asc'],
    ],
  },
  {
    name: 'cities by country, then name',
    make: cities,
    target: 3,
    compare: (a, b) => byOperators(a.country, b.country) || byOperators(a.name, b.name),
    keys: [
      ['country', 'asc'],
      ['name', 'asc'],
    ],
  },
];

function collated(name, make, target) {
  const collator = new Intl.Collator('en');
  return { name, make, compare: collator.compare, options: { collation: collator }, target };
}

function repeated(distinct, size) {
  const pool = phrases(distinct);
  return parsed(times(size, () => random.pick(pool)));
}

const inOrder = (make, compare) => (size) => make(size).sort(compare);
const fileName = () =>
  `${random.pick(['img', 'report-v', 'track '])}${random.below(3000)}_${random.below(200)}.${random.pick(['png', 'txt'])}`;

module.exports = [
  ...[...MAIN, ...REAL].map((work) => ({ ...work, peers: libraries })),
  {
    name: '1M URLs with a long shared prefix',
    make: (size) => parsed(phrases(size).map((end) => `https://example.com/assets/images/2020/${end}`)),
  },
  {
    name: '1M pairs of numbers',
    make: (size) => times(size, () => [random.below(1000), random()]),
    compare: (a, b) => a[0] - b[0] || a[1] - b[1],
  },
  {
    name: '100k file names, natural',
    make: () => parsed(times(1e5, fileName)),
    compare: new Intl.Collator('en', { numeric: true }).compare,
    options: { collation: 'natural' },
    target: 8,
    peers: () => ({ 'natural-orderby': (items) => require('natural-orderby').orderBy(items) }),
  },
  collated('1M phrases by a collator, all distinct', phrases, 0.9),
  collated('1M phrases by a collator, 1% distinct', (size) => repeated(size / 100, size), 8),
  { name: '1M numbers by your own function', make: numbers, compare: subtract, options: subtract },
  { name: '10 records', ...RECORDS, size: 10, target: 0.5 },
  { name: '1M sorted records', ...RECORDS, make: inOrder(records, byScore), target: 1 },
  { name: '1M sorted numbers', make: inOrder(numbers, subtract), compare: subtract, target: 1 },
  { name: '1M sorted phrases', make: inOrder(phrases), compare: byOperators, target: 0.5 },
  ...MAIN.map((work) => ({
    ...work,
    name: `${work.name}, fallback`,
    target: 1,
    environment: { ORDKIT_BACKEND: 'js' },
  })),
].map(sorting);

module.exports.push({
  name: 'ordkit/lodash, 1M records by a number',
  targets: { lodash: 10 },
  measure: () =>
    race(copiesOf(records, 1e6), {
      ordkit: (items) => ordkitLodash.sortBy(items, 'score'),
      lodash: (items) => require('lodash').sortBy(items, 'score'),
    }),
});

for (const [name, make, options] of [
  ['numbers', numbers],
  ['records by a number', records, { by: 'score' }],
]) {
  const time = (size) => race(copiesOf(make, size), { ordkit: (items) => sort(items, options) }).ordkit;
  module.exports.push({
    name: `10M ${name}`,
    targets: { 'ten times 1M': options ? 0.7 : 0.5 },
    measure() {
      const { ms } = time(1e6);
      return { ordkit: time(1e7), 'ten times 1M': { ms: 10 * ms } };
    },
  });
}

// Each loop is a function of its own, as one written by hand would be.
const TAKEN = {
  records: [
    records,
    (items, indexes) => {
      const taken = new Array(indexes.length);
      for (let i = 0; i < indexes.length; i++) taken[i] = items[indexes[i]];
      return taken;
    },
  ],
  Float64: [
    (size) => Float64Array.from(numbers(size)),
    (items, indexes) => {
      const taken = new Float64Array(indexes.length);
      for (let i = 0; i < indexes.length; i++) taken[i] = items[indexes[i]];
      return taken;
    },
  ],
  numbers: [
    numbers,
    (items, indexes) => {
      const taken = new Array(indexes.length);
      for (let i = 0; i < indexes.length; i++) taken[i] = items[indexes[i]];
      return taken;
    },
  ],
};

function takeFromEveryKind() {
  const [list, indexes] = [numbers(1000), argsort(numbers(1000))];
  const typed = [Int8Array, Uint8Array, Int16Array, Int32Array, Uint32Array, Float32Array, Float64Array].map((Class) =>
    Class.from(list),
  );
  for (let round = 0; round < 100; round++)
    for (const items of [list, list.map(String), list.map(Math.round), records(1000), ...typed]) take(items, indexes);
}

for (const [name, [make, loop]] of Object.entries(TAKEN)) {
  for (const size of [1e4, 1e6]) {
    module.exports.push({
      name: `take of ${label(size)} ${name}`,
      targets: { 'a loop': 1 },
      measure() {
        takeFromEveryKind();
        const [items, indexes] = [make(size), argsort(numbers(size))];
        return race(() => items, { ordkit: (list) => take(list, indexes), 'a loop': (list) => loop(list, indexes) });
      },
    });
  }
}
