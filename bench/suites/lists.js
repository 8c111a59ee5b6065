const { SortedArray } = require('sorted-containers');
const BTree = require('sorted-btree').default;
const { OrderedSet } = require('js-sdsl');
const { copiesOf, label, parsed, random, times } = require('../support/data');
const { SortedList, toSorted, unique } = require('../support/subject').ordkit;
const { race } = require('../support/timing');

const SIZE = 200_000;
/** Operations in each timed call. */
const BATCH = 1000;
const OPTIONS = { by: [{ key: 'score', descending: true }, 'id'] };
const compare = (a, b) => b.score - a.score || a.id - b.id;
const players = (size) => parsed(times(size, (id) => ({ id, score: random.below(1e5) })));

function sumOfIds(list) {
  let sum = 0;
  for (const player of list) sum += player.id;
  return sum;
}

/** Each as its own manual has it. What a peer lacks, or has only in linear time, is left out. */
const LISTS = {
  ordkit: {
    from: (items) => SortedList.from(items, OPTIONS),
    update: (list, player, score) => ((player.score = score), list.update(player)),
    indexOf: (list, player) => list.indexOf(player),
    page: (list, start) => list.slice(start, start + 50),
    scan(list) {
      let sum = 0;
      for (const player of list) sum += player.id;
      return sum;
    },
  },
  'sorted-containers': {
    from: (items) => new SortedArray(items, { comparator: compare }),
    update: (list, player, score) => (list.delete(player), (player.score = score), list.add(player)),
    indexOf: (list, player) => list.indexOf(player),
    page: (list, start) => list.slice(start, start + 50),
    scan: sumOfIds,
  },
  'sorted-btree': {
    from: (items) =>
      new BTree(
        items.map((player) => [player]),
        compare,
      ),
    update: (list, player, score) => (list.delete(player), (player.score = score), list.set(player)),
    scan(list) {
      let sum = 0;
      list.forEachPair((player) => void (sum += player.id));
      return sum;
    },
  },
  'js-sdsl': {
    from: (items) => new OrderedSet(items, compare, true),
    update: (list, player, score) => (list.eraseElementByKey(player), (player.score = score), list.insert(player)),
    indexOf: (list, player) => list.find(player).index,
    scan(list) {
      let sum = 0;
      list.forEach((player) => (sum += player.id));
      return sum;
    },
  },
};

const having = (operation) => Object.entries(LISTS).filter(([, calls]) => calls[operation]);
const against = (operation, target) =>
  Object.fromEntries(
    having(operation)
      .slice(1)
      .map(([name]) => [name, target]),
  );

/** The arguments are made beforehand, so that only the calls are timed. */
function timeOperation(operation, size, count, argumentsFor, lists = having(operation)) {
  const contenders = lists.map(([name, calls]) => {
    const items = players(size);
    const list = calls.from(items);
    const call = calls[operation];
    const inputs = times(Math.min(size, 200 * count), () => argumentsFor(items));
    const [firsts, seconds] = [0, 1].map((place) => inputs.map((input) => input[place]));
    let next = 0;
    // The two cycles differ in length, so that no update is a repeat.
    const work = () => {
      for (let i = 0; i < count; i++, next++)
        call(list, firsts[next % firsts.length], seconds[next % (seconds.length - 1)]);
    };
    return [name, (work(), work)];
  });
  return race(() => undefined, Object.fromEntries(contenders));
}

const anUpdate = (items) => [random.pick(items), random.below(1e5)];
const timed = (name, operation, target, count, argumentsFor) => ({
  name,
  targets: against(operation, target),
  measure: () => timeOperation(operation, SIZE, count, argumentsFor),
});

function bytesPerEntry(build) {
  const items = players(SIZE);
  const used = () => (globalThis.gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
  // The first list stays alive, so that it cannot be freed between the two readings.
  const lists = [build(items)];
  const before = used();
  lists.push(build(items));
  return { ms: (used() - before) / (lists[1].size ?? lists[1].length) };
}

const doubles = (distinct) => (size) => Float64Array.from({ length: size }, () => random.below(distinct) / 7);

module.exports = [
  timed('1000 updates of 200k records', 'update', 1.3, BATCH, anUpdate),
  timed('1000 calls of indexOf', 'indexOf', 1.3, BATCH, (items) => [random.pick(items)]),
  timed('1000 pages of 50', 'page', 1, BATCH, () => [random.below(SIZE)]),
  timed('a scan', 'scan', 1, 1, () => []),
  {
    name: 'from 200k records',
    targets: against('from', 3),
    measure: () =>
      race(copiesOf(players, SIZE), Object.fromEntries(having('from').map(([name, { from }]) => [name, from]))),
  },
  {
    name: 'the same and a first update',
    targets: { 'sorted-containers': 1.5 },
    measure: () =>
      race(
        copiesOf(players, SIZE),
        Object.fromEntries(
          having('from')
            .slice(0, 2)
            .map(([name, { from, update }]) => [name, (items) => update(from(items), items[0], 1)]),
        ),
      ),
  },
  {
    name: `1000 updates of ${label(10 * SIZE)} records`,
    measure() {
      const time = (size) => timeOperation('update', size, BATCH, anUpdate, having('update').slice(0, 1)).ordkit;
      return { '200k': time(SIZE), ordkit: time(10 * SIZE) };
    },
  },
  {
    name: 'memory for each entry, once all are indexed',
    unit: 'bytes',
    targets: { limit: 1 },
    measure: () => ({
      ordkit: bytesPerEntry((items) => [LISTS.ordkit.from(items)].find((list) => items.every(list.has, list))),
      limit: { ms: 100 },
      'sorted-containers': bytesPerEntry(LISTS['sorted-containers'].from),
    }),
  },
  ...Object.entries({ distinct: 2 ** 30, 'half of them repeats': 6e5 }).map(([name, distinct]) => ({
    name: `unique of 1M Float64, ${name}`,
    targets: { toSorted: 0.83 },
    measure: () =>
      race(copiesOf(doubles(distinct), 1e6), { ordkit: (data) => unique(data), toSorted: (data) => toSorted(data) }),
  })),
].map((details) => ({ targets: {}, ...details, newFeature: true }));
