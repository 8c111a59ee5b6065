const { execFileSync } = require('node:child_process');
const { once } = require('node:events');
const { PriorityQueue, nth, quantiles, toSorted, toSortedAsync, topK } = require('../support/subject').ordkit;
const { makeTable, serveTable } = require('../../examples/server');
const { patterned } = require('../../test/support/patterns');
const { copiesOf, phrases, random, times } = require('../support/data');
const { watchOnce } = require('../support/stall');
const { median, race } = require('../support/timing');

const doubles = (size, pattern = 'random') => patterned(Float64Array, size, pattern, random);
const records = (size) => times(size, (id) => ({ id, score: random() * 1e6 }));
const byScore = (a, b) => a.score - b.score;

async function watch(figure, contenders) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < 25; round++) {
    for (const [name, work] of Object.entries(contenders)) {
      if (name !== 'built-in' || round < 3) samples[name].push((await watchOnce(work))[figure]);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, figures]) => [name, { ms: median(figures) }]));
}

function asyncCases(name, make, options, compare, stallTarget, environment) {
  function measure(figure, peer, work) {
    const data = make();
    return watch(figure, { ordkit: () => toSortedAsync(data, options), [peer]: () => work(data) });
  }
  return [
    {
      name: `longest stall, ${name}`,
      environment,
      targets: { 'built-in': stallTarget },
      measure: () => measure('stall', 'built-in', (data) => data.toSorted(compare)),
    },
    {
      name: `total async time, ${name}`,
      environment,
      targets: environment ? {} : { toSorted: 0.6 },
      measure: () => measure('total', 'toSorted', (data) => toSorted(data, options)),
    },
  ];
}

/** Each sample has a process of its own, whose first call also loads the addon. */
function stallOfCall(call, options, target) {
  const args = ['--expose-gc', require.resolve('../support/stall-of-call'), call, JSON.stringify(options)];
  return {
    name: `longest stall, ${call === 1 ? 'first' : 'second'} call, 10M Float64${options.transfer ? ', transfer' : ''}`,
    newFeature: options.transfer,
    targets: { 'built-in': target },
    async measure() {
      const stalls = times(15, () => Number(execFileSync(process.execPath, args)));
      const data = doubles(1e7);
      return { ordkit: { ms: median(stalls) }, ...(await watch('stall', { 'built-in': () => data.toSorted() })) };
    },
  };
}

async function serverStall() {
  const table = makeTable(1e6);
  const fourRequests = (findPage) => async () => {
    const server = serveTable(table, findPage).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const get = async () => (await fetch(`http://127.0.0.1:${server.address().port}/?by=price`)).json();
    await Promise.all(times(4, get));
    server.close().closeAllConnections();
  };
  return watch('stall', {
    ordkit: fourRequests(),
    'built-in': fourRequests((rows) => ({ items: rows.toSorted((a, b) => a.price - b.price).slice(0, 50) })),
  });
}

function selection(name, pattern, ordkit, place, target) {
  return {
    name,
    targets: { 'd3-array': target },
    async measure() {
      const { quickselect } = await import('d3-array');
      return race(
        copiesOf((size) => doubles(size, pattern), 1e6),
        { ordkit, 'd3-array': (array) => quickselect(array, place) },
      );
    },
  };
}

function queues(name, make, options, compare, use, target) {
  return {
    name,
    targets: { tinyqueue: target },
    async measure() {
      const [{ default: TinyQueue }, { default: FlatQueue }] = [await import('tinyqueue'), await import('flatqueue')];
      const items = make(1e6);
      const push = (queue, item) => queue.push(item);
      return race(() => items, {
        ordkit: () => use(new PriorityQueue(options), items, push),
        tinyqueue: () => use(new TinyQueue([], compare), items, push),
        flatqueue: Array.isArray(options?.by)
          ? undefined
          : () => use(new FlatQueue(), items, (queue, item) => queue.push(item, item.score ?? item)),
      });
    },
  };
}

function fillThenDrain(queue, items, push) {
  for (const item of items) push(queue, item);
  for (let i = 0; i < items.length; i++) queue.pop();
}

function interleave(queue, items, push) {
  for (let i = 0; i < items.length; i++) {
    push(queue, items[i]);
    if (i % 3 === 2) queue.pop();
  }
  while (queue.pop() !== undefined);
}

function passThrough(queue, items, push) {
  for (let i = 0; i < items.length; i++) {
    push(queue, items[i]);
    if (i >= 1000) queue.pop();
  }
}

module.exports = [
  ...asyncCases('10M Float64', () => doubles(1e7), {}, undefined, 50),
  stallOfCall(1, {}, 50),
  stallOfCall(1, { transfer: true }, 300),
  stallOfCall(2, { transfer: true }, 300),
  ...asyncCases('1M records by a number', () => records(1e6), { by: 'score' }, byScore, 100),
  ...asyncCases('1M Float64', () => doubles(1e6)),
  ...asyncCases('1M phrases', () => phrases(1e6)),
  ...asyncCases('1M Float64, fallback', () => doubles(1e6), {}, undefined, undefined, { ORDKIT_BACKEND: 'js' }),
  { name: 'longest stall, HTTP example, four requests', targets: {}, measure: serverStall },
  selection('topK 100 of 1M Float64', 'random', (array) => topK(array, 100), 100, 8),
  selection('median of 1M Float64', 'random', (array) => nth(array, 5e5), 5e5, 4),
  selection('topK 100 of 1M Float64, reversed', 'reversed', (array) => topK(array, 100), 100),
  selection('median of 1M Float64, 21 values', '21 values', (array) => nth(array, 5e5), 5e5),
  ...[
    ['a number', records, 'score'],
    ['a string', (size) => phrases(size).map((name) => ({ name })), 'name'],
  ].map(([kind, make, by]) => ({
    name: `a page of 50 from the middle of 1M records, by ${kind}`,
    newFeature: true,
    targets: { 'full sort': 2 },
    measure() {
      const rows = make(1e6);
      return race(() => rows, {
        ordkit: () => toSorted(rows, { by, offset: 5e5, limit: 50 }),
        'full sort': () => toSorted(rows, { by }),
      });
    },
  })),
  {
    name: '10k records by a dotted path',
    newFeature: true,
    targets: { 'key function': 0.9 },
    measure: () =>
      race(
        copiesOf((size) => records(size).map((user) => ({ user })), 1e4),
        {
          ordkit: (rows) => toSorted(rows, { by: 'user.score' }),
          'key function': (rows) => toSorted(rows, { by: (row) => row.user?.score }),
        },
      ),
  },
  {
    name: 'three quantiles of 1M Float64',
    newFeature: true,
    targets: { 'd3-array': 3 },
    async measure() {
      const { quantile } = await import('d3-array');
      const [data, fractions] = [doubles(1e6), [0.5, 0.9, 0.99]];
      return race(() => data, {
        ordkit: () => quantiles(data, fractions),
        'd3-array': () => fractions.map((p) => quantile(data, p)),
      });
    },
  },
  queues(
    '1M pushes then pops, numbers',
    (size) => times(size, random),
    undefined,
    (a, b) => a - b,
    fillThenDrain,
    2,
  ),
  queues('1M pushes then pops, records', records, { by: 'score' }, byScore, fillThenDrain, 2),
  {
    ...queues('1M pushes among pops, records', records, { by: 'score' }, byScore, interleave),
    targets: { flatqueue: 1 },
  },
  queues(
    '1M pushes then pops, two keys',
    records,
    { by: ['score', 'id'] },
    (a, b) => a.score - b.score || a.id - b.id,
    fillThenDrain,
    1.3,
  ),
  ...Object.entries({
    'pushes then pops': fillThenDrain,
    'pushes among pops': interleave,
    'through a queue of 1000': passThrough,
  }).map(([name, use]) =>
    queues(
      `1M ${name}, two keys, the first of five values`,
      (size) => times(size, () => ({ level: random.below(5), due: random() * 1e6 })),
      { by: ['level', 'due'] },
      (a, b) => a.level - b.level || a.due - b.due,
      use,
      1.3,
    ),
  ),
];
