const fc = require('fast-check');

const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(-0, 0, NaN, Infinity, -Infinity));
const PIECES = [
  ...'aAbBzZ/:. \0\x7f0019éİßΣ\uffff\ue000😀',
  '\ud83d',
  '\ude00',
  '00',
  '10',
  '9'.repeat(300),
  'https://example.com/a/long/shared/prefix/of/a/path/',
];
const string = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join('')),
  fc.string({ unit: 'binary', maxLength: 4 }),
);
const bigints = [
  fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
  fc.bigInt(0n, 2n ** 64n - 1n),
  fc.oneof(
    fc.bigInt(),
    fc.bigInt(-300n, 300n),
    fc.bigInt(-3n, 3n).map((factor) => factor << 2040n),
  ),
];
const date = fc.oneof(
  fc.date(),
  fc.constantFrom(0, 1, NaN).map((time) => new Date(time)),
);
const bytes = fc
  .array(fc.constantFrom(0, 1, 255), { maxLength: 10 })
  .map((list) => (list.length % 2 ? Buffer : Uint8Array).from(list));

/** On both sides of the sizes at which the method changes. */
const picks = fc.oneof(...[64, 400].map((maxLength) => fc.array(fc.nat(), { maxLength, size: 'max' })));
const orMissing = (value) =>
  fc.oneof({ weight: 8, arbitrary: value }, { weight: 1, arbitrary: fc.constantFrom(null, undefined) });
const tupleOf = (positions) =>
  fc.tuple(fc.nat(2 * positions.length), ...positions).map(([length, ...all]) => all.slice(0, length));

/** Generates arbitraries: each gives values of one kind, as one key may hold. */
const { kind } = fc.letrec((tie) => ({
  plain: fc.constantFrom(number, number, string, string, ...bigints, date, bytes, fc.boolean()),
  tuple: fc.array(tie('kind'), { minLength: 1, maxLength: 3 }).map(tupleOf),
  kind: fc
    .tuple(
      fc.oneof({ maxDepth: 2 }, { weight: 4, arbitrary: tie('plain') }, { weight: 1, arbitrary: tie('tuple') }),
      fc.boolean(),
    )
    .map(([value, gaps]) => (gaps ? orMissing(value) : value)),
}));

const COLLATORS = [new Intl.Collator('en'), new Intl.Collator('sv', { sensitivity: 'base', numeric: true })];
const orderFields = {
  descending: fc.boolean(),
  nan: fc.constantFrom('last', 'first'),
  nulls: fc.constantFrom('last', 'first'),
  zeros: fc.constantFrom('signed', 'equal'),
  collation: fc.constantFrom('utf16', 'codepoint', 'natural', 'natural', ...COLLATORS),
  ignoreCase: fc.boolean(),
};
const order = fc.record(orderFields, { requiredKeys: [], noNullPrototype: true });

/** Lists with many repeats. */
function listOf(value) {
  const repeated = fc.array(value, { minLength: 1, maxLength: 40, size: 'max' });
  return fc.tuple(repeated, picks).map(([pool, picks]) => picks.map((i) => pool[i % pool.length]));
}

/** { items, options }, where each item is its own key. */
const valuesCase = kind.chain((value) => fc.record({ items: listOf(value), options: order }));

/** { items, options }, where the items are distinct records and the options have one to three keys. */
const recordsCase = fc.array(fc.tuple(kind, order, fc.nat(2)), { minLength: 1, maxLength: 3 }).chain((keys) => {
  const by = keys.map(([, own, style], i) => [`k${i}`, (item) => item[`k${i}`], { key: `k${i}`, ...own }][style]);
  const columns = fc.tuple(...keys.map(([value]) => fc.array(value, { minLength: 1, maxLength: 12, size: 'max' })));
  return fc.tuple(columns, picks, order).map(([pools, picks, defaults]) => ({
    items: picks.map((n, id) => ({
      id,
      ...Object.fromEntries(pools.map((pool, i) => [`k${i}`, pool[(n >> (8 * i)) % pool.length]])),
    })),
    options: { ...defaults, by },
  }));
});

const anyCase = fc.oneof(valuesCase, recordsCase);

module.exports = { anyCase, bigint: bigints[2], date, kind, listOf, number, order, recordsCase, string, valuesCase };
