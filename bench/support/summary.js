// The figures at the top of docs/benchmarks.md: [what it says, the case, the peer, what it calls the peer].
const BUILT_IN = ['built-in', 'the built-in sort'];

module.exports = [
  ['3 records by two keys', '3 records by status, then total', ...BUILT_IN],
  ['100 records by two keys', '100 records by status, then total', ...BUILT_IN],
  ['10,000 records by two keys', '10k records by status, then total', ...BUILT_IN],
  ['1,000,000 records by a number', '1M records by a number', ...BUILT_IN],
  ['1,000,000 doubles in a typed array', '1M Float64', ...BUILT_IN],
  ['20 names, by a collator', '20 records by name, collated', ...BUILT_IN],
  ['10,000 names, by a collator', '10k records by name, collated', ...BUILT_IN],
  ['10,000 records already in order by an ISO date', '10k records in order by an ISO date', ...BUILT_IN],
  ['10,000 records by a comparator that is recognised', '10k records, a.total - b.total', ...BUILT_IN],
  ["a process's first sort, of 1,000 rows, under `register`", "a process's first sort, 1000 rows", ...BUILT_IN],
  ['200,000 real flights by two numbers', '200k flights by delay, then distance', 'lodash'],
  [
    'the top 3 of each of 250 groups, in 1,000,000 records',
    'top 3 of 1M records in 250 groups',
    'Map.groupBy',
    '`Map.groupBy` and a sort',
  ],
  ['updates of a SortedList of 200,000', '1000 updates of 200k records', 'sorted-btree'],
  ['a deep page in Postgres', 'a page from row 190,000 of 250,000 in Postgres', 'OFFSET', '`OFFSET`'],
  ['an Arrow table of 1,000,000 rows by one number', '1M rows by one number', 'polars'],
  ['83 MB of CSV by a number', '83 MB CSV by a number', 'DuckDB'],
  ['the same without the addon', '83 MB CSV by a number, fallback', 'DuckDB'],
  ['100 MB of short lines', '100 MB of short lines', 'GNU sort'],
];
