const fc = require('fast-check');

const number = fc.oneof(fc.double(), fc.integer({ min: -3, max: 3 }), fc.constantFrom(-0, 0, NaN, Infinity, -Infinity));
const PIECES = [
  ...'aAbBIıizZ/:. \0\x7f0019éİßΣ\uffff\ue000😀',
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

const COLLATORS = [
  new Intl.Collator('en'),
  new Intl.Collator('sv', { sensitivity: 'base', numeric: true }),
  new Intl.Collator('tr'),
];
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

const decimal = fc.oneof(
  fc.constantFrom(
    '0',
    '-0',
    '.5',
    '0.50',
    '5e-1',
    '+1.',
    '1E3',
    '1e400',
    '-1e-400',
    'Infinity',
    '-Infinity',
    '',
    '1,5',
    '0x1',
    'NaN',
  ),
  fc
    .tuple(fc.constantFrom('', '-'), fc.constantFrom('', '9007199254740992', '0.'), fc.nat(120))
    .map((parts) => parts.join('')),
);
const near53 = fc
  .integer({ min: -2, max: 2 })
  .chain((step) => fc.constantFrom(2n ** 53n + BigInt(step), 2 ** 53 + step, BigInt(step)));
const anyPlain = orMissing(fc.oneof(number, near53, string, decimal, bigints[2], date, bytes, fc.boolean()));
const mixture = fc.oneof(
  { weight: 5, arbitrary: anyPlain },
  { weight: 1, arbitrary: fc.array(anyPlain, { maxLength: 2 }) },
);

/** Mixed kinds, decimals and listed orders, for the items themselves or at a path. */
const specialCase = fc
  .oneof(
    fc.tuple(listOf(mixture), fc.constantFrom({ mixed: 'by-kind' }, { mixed: 'by-kind', collation: 'decimal' })),
    fc.tuple(listOf(orMissing(decimal)), fc.constant({ collation: 'decimal' })),
    fc.tuple(kind.chain(listOf), fc.constant({})),
  )
  .chain(([values, own]) =>
    fc.tuple(order, fc.subarray(values.slice(0, 4)), fc.boolean()).map(([common, listed, atPath]) => {
      // A copy of a tuple or of bytes, as the queue makes, would match no list.
      const listable = listed.filter((value) => !Array.isArray(value) && !(value instanceof Uint8Array)).reverse();
      const options = { ...common, ...own, ...(listable.length > 0 && { order: listable }) };
      if (!atPath) return { items: values, options };
      return { items: values.map((value, id) => ({ id, at: [value] })), options: { ...options, by: 'at.0' } };
    }),
  );

const anyCase = fc.oneof(valuesCase, recordsCase, specialCase);

module.exports = {
  anyCase,
  bigint: bigints[2],
  date,
  kind,
  listOf,
  number,
  order,
  recordsCase,
  specialCase,
  string,
  valuesCase,
};
