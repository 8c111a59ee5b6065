// The examples, on real servers that share this machine's cores with the reader.
const assert = require('node:assert/strict');
const { startPostgres, startRedis, whyAbsent } = require('../../test/stores/servers');
const { random, times } = require('../support/data');
const { median } = require('../support/timing');

const [ROWS, ROWS_PER_INSERT, PAGE_SIZE] = [1e6, 1e4, 50];

const STORES = [
  {
    name: 'Postgres',
    debianPackage: 'postgresql',
    start: startPostgres,
    async connect(example, addresses) {
      const shards = example.connect(addresses);
      await example.createTables(shards);
      return shards;
    },
    settle: (shards) => Promise.all(shards.map((shard) => shard.query('VACUUM ANALYZE players'))),
    close: (shards) => Promise.all(shards.map((shard) => shard.end())),
  },
  {
    name: 'Redis',
    debianPackage: 'redis-server',
    start: startRedis,
    connect: (example, addresses) => example.connect(addresses),
    close: (cluster) => cluster.disconnect(),
  },
];

const player = (id) => ({
  team: `team ${random.below(200)}`,
  score: random() < 0.05 ? null : random.below(1000),
  id,
  name: `player ${id}`,
});

async function withRows({ name, start, connect, settle, close }, measure) {
  const example = require(`../../examples/${name.toLowerCase()}`);
  const servers = await start();
  let client;
  try {
    client = await connect(example, servers.addresses);
    for (let first = 0; first < ROWS; first += ROWS_PER_INSERT) {
      const players = times(ROWS_PER_INSERT, (i) => player(first + i));
      await example.insert(client, players);
    }
    await settle?.(client);
    return await measure(example, client);
  } finally {
    if (client) await close(client);
    await servers.stop();
  }
}

/** Resident memory would hide a leak in the space that the inserts left behind. */
function liveMegabytes() {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

async function stream({ scan }, client) {
  const before = liveMegabytes();
  const start = performance.now();
  let [count, megabytes] = [0, 0];
  const players = scan(client);
  while (!(await players.next()).done) {
    if (++count % 1e5 === 0) megabytes = Math.max(megabytes, liveMegabytes() - before);
  }
  assert.equal(count, ROWS);
  return { ordkit: { ms: performance.now() - start, megabytes } };
}

async function lastPage({ by, page, scan }, client) {
  const { encodeText } = require('../../dist/keys').keyCodec({ by });
  let [count, last] = [0];
  for await (const player of scan(client)) if (++count === ROWS - PAGE_SIZE) last = encodeText(player);
  const samples = [[], []];
  for (let round = 0; round < 500; round++) {
    for (const [which, cursor] of [last, undefined].entries()) {
      const start = performance.now();
      const { players } = await page(client, { cursor, size: PAGE_SIZE });
      samples[which].push(performance.now() - start);
      assert.equal(players.length, PAGE_SIZE);
    }
  }
  return { ordkit: { ms: median(samples[0]) }, 'first page': { ms: median(samples[1]) } };
}

module.exports = STORES.flatMap((store) => {
  const shared = { newFeature: true, skip: whyAbsent(store.debianPackage) };
  return [
    {
      ...shared,
      name: `1M rows streamed from ${store.name}`,
      targets: {},
      // Less than a pointer for each row.
      maxMegabytes: 6,
      measure: () => withRows(store, stream),
    },
    {
      ...shared,
      name: `the last page of 1M rows in ${store.name}`,
      // At most 1.5 times as long.
      targets: { 'first page': 0.67 },
      measure: () => withRows(store, lastPage),
    },
  ];
});
