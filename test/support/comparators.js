// Comparators as people and tools write them, slips in them, and data that they are not fit for.
const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const { runInThisContext } = require('node:vm');

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** With # for the item. */
const NUMBER_KEYS = [
  ...['#.n', '#.m', '#.p.q', '#?.n', '#.p?.q', '#.list[0]', "#['m']", '#.s.length', '(#.n ?? 0)', '(#.m || 0)'],
  ...['+#.digits', 'Number(#.digits)', '#.digits', 'Math.abs(#.n)', '#.date', '#.date.getTime()', '#.flag'],
  ...['new Date(#.at)', 'Date.parse(#.at)', '(#.n ?? Infinity)', '(#.n * 2 + #.m)', '(#.flag ? #.n : 3)', '#'],
  '((t = #.n) !== null && t !== void 0 ? t : 0)',
  '((t = #.p) === null || t === void 0 || (u = t.q) === null ? 0 : u)',
  ...[
    '#[key]',
    '#[key]',
    '#.p[inner]',
    'score(#)',
    'score(#)',
    'rank[#.c]',
    'rank[#.c]',
    'sizes.indexOf(#.c)',
    'scaled(#.n)',
  ],
  ...['rank[#]', '(rank[#.c] ?? 9)', '#.s.charCodeAt(1)', '(#[key] || "")', '(#.n || "")'],
];
const TEXT_KEYS = [
  '#.s',
  '#.t',
  '#.s.toLowerCase()',
  "(#.t ?? '')",
  '#.at',
  'String(#.n)',
  '#',
  '#[text]',
  '#[text]',
  '#.c',
  'fold(#.s)',
  '#.s.slice(1)',
];
/** With X and Y for the two sides' keys, and REST for the comparison of the keys after. */
const BY_OPERATORS = [
  '(X < Y ? -1 : X > Y ? 1 : REST)',
  '(X === Y ? REST : X < Y ? -1 : 1)',
  '(X != Y ? (X >= Y ? 1 : -1) : REST)',
  '(((X > Y) - (X < Y)) || REST)',
  '(X > Y ? 1 : -1)',
  '(X < Y ? -1 : 1)',
  '(X < Y ? -sign : X > Y ? sign : REST)',
  '(X === Y ? REST : (X > Y ? 1 : -1) * (up ? 1 : -1))',
  '(helper(X, Y) || REST)',
  '(helper(X, Y) || REST)',
  '(X !== Y ? sign * helper(X, Y) : REST)',
  '(X == null ? 1 : Y == null ? -1 : X < Y ? -1 : X > Y ? 1 : REST)',
  "((typeof X === 'string' ? X.localeCompare(Y) : X - Y) || REST)",
];
const BY_SUBTRACTION = [
  '(X - Y || REST)',
  '(X - Y)',
  '(X - Y)',
  '(sign * (X - Y))',
  '(sign * (X - Y) || REST)',
  '(up ? X - Y : Y - X)',
  '(up ? X - Y : X > Y)',
  '(X !== Y ? X - Y : REST)',
  '((d = REST), X - Y || d)',
  '((d = X - Y) !== 0 ? d : REST)',
  '(-1 * Math.sign(X - Y) || REST)',
  '((d = X - Y) === 0 ? REST : d > 0 ? 1 : -1)',
];
const BY_LOCALE = [
  '(X.localeCompare(Y) || REST)',
  '(collator.compare(X, Y) || REST)',
  '(sign * X.localeCompare(Y, locale) || REST)',
  '(X !== Y ? X.localeCompare(Y) : REST)',
  '(((d = (u = X) == null ? void 0 : u.localeCompare(Y)) !== null && d !== void 0 ? d : 0) || REST)',
  "(X === Y ? REST : X.localeCompare(Y, 'sv', { sensitivity: 'base' }) > 0 ? 1 : -1)",
  "(X.localeCompare(Y, undefined, { numeric: true, sensitivity: 'base' }) || REST)",
];
const WRAPPERS = [
  '(a, b) => { let t, u, d; return BODY }',
  'function (a, b) { var t, u, d\n// why\nconst r = BODY; if (r) return r; return 0; }',
  'function named(a,b){var t,u,d;if(a===b,!1)return 1;else{return/* */BODY}}',
];
const SLIPS = 'a b - + < > <= === !== || && ?? ! 0 1 -1 n m s t ( ) ? : , ; return \n . ?. = Number'.split(' ');

const ascending = (x, y) => (x < y ? -1 : x > y ? 1 : x >= y ? 0 : NaN);
const HELPERS = [
  (x, y) => (x === null || y === null ? NaN : ascending(x, y)),
  ...[ascending, ascending, (x, y) => ascending(y, x), (x, y) => x - y, (x, y) => x > y],
  ...[(x, y) => (x > y ? 1 : -1), (x, y) => (x < y ? -1 : 1), (x, y) => (Math.abs(x - y) <= 1 ? 0 : x - y)],
];
const COLLATORS = [['en'], ['de', { numeric: true }], ['en', { sensitivity: 'base' }], ['sv']].map(
  (settings) => new Intl.Collator(...settings),
);

/** The names from outside. */
function randomScope(random) {
  const factor = random.pick([1, 0.1, 1e-20, 1e300]);
  return {
    key: random.pick(['n', 'm', 'twin', 'date', 'digits', 'nothing', 'sparse']),
    text: random.pick(['s', 't', 'at', 'c']),
    inner: 'q',
    sign: random.pick([1, -1, 1, -1, 0, NaN, 2.5]),
    up: random() < 0.5,
    locale: random.pick(['en', 'sv']),
    rank: random.pick([
      { S: 0, M: 1, L: 2, XL: 3 },
      { S: 0, M: 1, L: 2, XL: 3, rare: 1.5 },
      { S: 2, M: 1, L: 1, XL: 0 },
      { 0: 1, 1: 0, '-1': 2 },
    ]),
    sizes: random.pick([
      ['S', 'M', 'L', 'XL'],
      ['L', 'S'],
    ]),
    score: (item) => (item.m === 7 ? 1e300 : item.n * factor),
    scaled: (n) => n * factor,
    fold: (text) => text.toLowerCase(),
    helper: random.pick(HELPERS),
    collator: random.pick(COLLATORS),
  };
}

/** Strict, so that a slip cannot leave a global behind for the next function to read. */
const compile = (source, scope) => runInThisContext(`'use strict'; ({ ${Object.keys(scope)} }) => (${source})`)(scope);

function randomSource(random) {
  const fill = (keys) => {
    if (keys === 0) return '0';
    const text = random() < 0.4;
    const key = random.pick(text ? TEXT_KEYS : NUMBER_KEYS);
    const [x, y] = random() < 0.5 ? 'ab' : 'ba';
    const form = random.pick(random() < 0.4 ? BY_OPERATORS : text ? BY_LOCALE : BY_SUBTRACTION);
    const sides = form.replaceAll('X', key.replaceAll('#', x)).replaceAll('Y', key.replaceAll('#', y));
    return sides.replace('REST', () => fill(keys - 1));
  };
  const source = random.pick(WRAPPERS).replace('BODY', () => fill(1 + random.below(3)));
  const words = source.match(/\w+|[=!<>|&?]+|[^]/g);
  for (let slips = random() < 0.5 ? 0 : 1 + random.below(2); slips > 0; slips--) {
    const at = 8 + random.below(words.length - 8);
    words.splice(at, random.below(2), ...(random() < 0.8 ? [random.pick(SLIPS)] : []));
  }
  return words.join('');
}

const ODD_VALUES = [NaN, undefined, null, Infinity, -Infinity, -0, '', '7', 'x', 3n, true, new Date(NaN), [1], {}];

function randomData(random) {
  const range = random.pick([3, 40, 1e9]);
  const oddShare = random.pick([0, 0, 0, 0.002, 0.005, 0.05]);
  const odd = random.pick(ODD_VALUES);
  const maybe = (value) => (random() < oddShare ? odd : value);
  const number = () => maybe(random.below(range) - 1);
  const text = () => maybe(random.pick(['a', 'A', 'ä', 'b', 'a0', 'é', 'e\u0301']) + random.below(range));
  const rare = random.pick([0, 0, 0.004]);
  const record = (n = number()) => ({
    ...{ n, m: number(), s: text(), t: text(), p: maybe({ q: number() }), list: maybe([number()]) },
    twin: maybe(n),
    ...(random() < 0.03 && { sparse: number() }),
    c: maybe(random() < rare ? 'rare' : random.pick(['S', 'M', 'L', 'XL'])),
    digits: maybe(random.pick(['', '0']) + random.below(range)),
    date: maybe(new Date(random.below(range))),
    at: maybe(new Date(1000 * random.below(range)).toISOString()),
    flag: maybe(random() < 0.5),
  });
  const make = random.pick([record, record, record, record, record, record, number, text]);
  const data = times(random.pick([64, 130, 400, 420]), () => maybe(make()));
  if (random() < 0.1) delete data[random.below(data.length)];
  return make === number && oddShare === 0 && random() < 0.5 ? Float64Array.from(data) : data;
}

/** The data afterwards, holes included, and the error if there was one. */
function outcome(data, work) {
  const copy = data.slice();
  try {
    return { result: work(copy), copy };
  } catch (error) {
    return { error: `${error}`, copy };
  }
}

function isSameList(a = [], b = []) {
  return a.length === b.length && times(a.length, (i) => Object.is(a[i], b[i]) && i in a === i in b).every(Boolean);
}

function assertAsBuiltIn({ sort, toSorted }, data, compare, scope) {
  for (const [name, ours] of Object.entries({ sort, toSorted })) {
    const expected = outcome(data, (copy) => copy[name](compare));
    const actual = outcome(data, (copy) => ours(copy, compare));
    const same = actual.error === expected.error && isSameList(actual.result, expected.result);
    if (!same || !isSameList(actual.copy, expected.copy))
      assert.fail(`${name} by ${compare}\nwith ${inspect(scope)}, ${scope?.helper}\nof ${inspect(data)}`);
  }
}

/** The other bulk calls give what they do for the same function with its source hidden. */
function assertAsUnrecognised({ argsort, lexsort, rank }, data, compare, scope) {
  const hidden = compare.bind(undefined);
  const calls = {
    argsort: (order) => (copy) => argsort(copy, order),
    rank: (order) => (copy) => rank(copy, order),
    lexsort: (order) => (copy) => lexsort([copy, times(copy.length, (i) => -i)], [order, {}]),
  };
  for (const [name, call] of Object.entries(calls)) {
    const [actual, expected] = [compare, hidden].map((order) => outcome(data, call(order)));
    if (actual.error !== expected.error || !isSameList(actual.result, expected.result))
      assert.fail(`${name} by ${compare}\nwith ${inspect(scope)}, ${scope?.helper}\nof ${inspect(data)}`);
  }
}

/** Tries comparators while `goOn(count)` holds, and counts them. */
function fuzz(ordkit, random, goOn) {
  const counts = { tried: 0, recognised: 0, shortcuts: 0 };
  while (goOn(counts.tried)) {
    const source = randomSource(random);
    let compare;
    try {
      compare = compile(source, randomScope(random));
    } catch {
      continue;
    }
    if (typeof compare !== 'function') continue;
    counts.tried++;
    if (!ordkit.explain(compare).recognised) continue;
    counts.recognised++;
    // A function that assigns to its items would be seen here: they are frozen.
    for (let round = 0; round < 2; round++) {
      const [data, scope] = [randomData(random), randomScope(random)];
      data.forEach(Object.freeze);
      // A source that has disagreed with its keys rests for a while, and a comment makes it a new one.
      compare = compile(source.replace('(', `(/* ${counts.tried}.${round} */`), scope);
      if (round === 0 && ordkit.explain(compare, data).recognised) counts.shortcuts++;
      if (round === 1 && counts.recognised % 4 === 0) assertAsUnrecognised(ordkit, data, compare, scope);
      assertAsBuiltIn(ordkit, data, compare, scope);
    }
  }
  return counts;
}

module.exports = { assertAsBuiltIn, fuzz };
