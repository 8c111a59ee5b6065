const assert = require('node:assert/strict');
const example = require('../../examples/redis');
const { startRedis } = require('./servers');
const { awkwardPlayers, checkDeathMidScan, checkProgram, itKeepsTheOrder } = require('./support');

describe('Redis Cluster, three nodes', () => {
  const players = awkwardPlayers(false);
  let servers, cluster;

  before(async () => {
    servers = await startRedis();
    cluster = await example.connect(servers.addresses);
  });
  after(async () => {
    cluster?.disconnect();
    await servers?.stop();
  });

  it('runs as a program', () => checkProgram('redis', servers.addresses.slice(0, 1)));

  describe('with awkward rows', () => {
    before(async () => {
      for (const set of example.SETS) await cluster.del(set);
      await example.insert(cluster, players);
    });

    it('puts sets on every node', async () => {
      const slots = await Promise.all(example.SETS.map((set) => cluster.cluster('KEYSLOT', set)));
      assert.equal(new Set(slots.map((slot) => cluster.slots[slot][0])).size, 3);
    });

    itKeepsTheOrder(example, () => cluster, players, { byTeam: true });

    it('gives an error where a node dies mid-scan', () =>
      checkDeathMidScan(example, cluster, players, () => servers.kill(1)));
  });
});
