// Each tool has the table in its own memory before the clock starts, and makes a whole new one.
const assert = require('node:assert/strict');
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { phrases, random, times } = require('../support/data');
const { watchOnce } = require('../support/stall');
const { root } = require('../support/subject');
const { median, peakMemory, withPeers } = require('../support/timing');

const ROWS = 1e6;
const BATCH_ROWS = 65_536;
const WORKING_BYTES_PER_ROW = 40;
const KEYS = {
  'one number': { by: ['price'], target: 2 },
  'a dictionary and two numbers': { by: ['country', 'price', 'user'], target: 3 },
  'text and a timestamp': { by: ['name', 'time'], target: 3 },
};

const ordkit = () => require(join(root, 'dist', 'arrow.js'));

/** One price in sixteen is null. Prices and names repeat, so that the later keys have work to do. */
function makeTable(size, batchRows = size) {
  const arrow = require('apache-arrow');
  const { makeData } = arrow;
  const names = phrases(200_000).map((name) => Buffer.from(name));
  const countries = arrow.vectorFromArray([...new Set(phrases(200))], new arrow.Utf8());
  const coded = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32());
  function makeBatch(length) {
    const column = (type, make, parts) =>
      makeData({ type, length, data: new (type.indices ?? type).ArrayType(length).map(make), ...parts });
    const cells = times(length, () => random.pick(names));
    const valueOffsets = new Int32Array(length + 1);
    cells.forEach((cell, i) => (valueOffsets[i + 1] = valueOffsets[i] + cell.length));
    const nullBitmap = new Uint8Array(Math.ceil(length / 8)).map(() => ~(1 << random.below(16)));
    return new arrow.RecordBatch({
      price: column(new arrow.Float64(), () => random.below(1e6) / 100, { nullBitmap }),
      user: column(new arrow.Int64(), () => BigInt(Math.floor(random() * 2 ** 40))),
      name: makeData({ type: new arrow.Utf8(), length, valueOffsets, data: Buffer.concat(cells) }),
      country: column(coded, () => random.below(countries.length), { dictionary: countries }),
      time: column(new arrow.TimestampMicrosecond(), () => BigInt(1.7e15 + Math.floor(random() * 3e13))),
    });
  }
  return new arrow.Table(
    times(Math.ceil(size / batchRows), (i) => makeBatch(Math.min(batchRows, size - i * batchRows))),
  );
}

async function timeOnce(work) {
  globalThis.gc();
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** As `race`, for work that may be async. The first turn warms up, but is the only one of a tool that takes over a second. */
async function takeTurns(contenders, turns) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let turn = 0; turn <= turns; turn++) {
    for (const [name, work] of Object.entries(contenders)) {
      if (name === 'ordkit' || !(samples[name][0] > 1000)) samples[name].push(await timeOnce(work));
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, { ms: median(all.slice(-turns)) }]));
}

async function loadDuckDB(frame) {
  const { DuckDBInstance } = require('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create(':memory:')).connect();
  const folder = mkdtempSync(join(tmpdir(), 'ordkit-bench-'));
  const file = join(folder, 'table.parquet');
  try {
    frame.writeParquet(file, { compression: 'uncompressed' });
    await connection.run(`CREATE TYPE Country AS ENUM (SELECT DISTINCT country FROM '${file}' ORDER BY 1)`);
    await connection.run(`CREATE TABLE t AS SELECT * REPLACE (country::Country AS country) FROM '${file}'`);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return connection;
}

/** DuckDB is not asked to keep ties in order, and arquero puts nulls first. */
async function peersOf(table, by, limit) {
  const ipc = require('apache-arrow').tableToIPC(table, 'file');
  const frame = require('nodejs-polars').readIPC(Buffer.from(ipc));
  const connection = await loadDuckDB(frame);
  const columns = (await import('arquero')).fromArrow(ipc);
  const order = { by, nullsLast: true, maintainOrder: true };
  const polars = () => (limit ? frame.lazy().sort(order).limit(limit).collectSync() : frame.sort(order));
  const users = (list) => Float64Array.from(list, Number);
  assert.deepEqual(
    users(polars().getColumn('user').toArray()),
    users(ordkit().sortTable(table, by, { limit }).getChild('user').toArray()),
  );
  const query = `SELECT * FROM t ORDER BY "${by.join('", "')}" LIMIT ${limit ?? 'ALL'}`;
  return {
    polars,
    DuckDB: () => connection.run(`CREATE OR REPLACE TABLE sorted AS ${query}`),
    arquero: () => (limit ? columns.orderby(by).slice(0, limit) : columns.orderby(by).reify()),
  };
}

function beside(name, by, { target, limit, batchRows }) {
  return {
    name,
    targets: { polars: target },
    skip: parseInt(process.versions.node) < 22 && 'nodejs-polars needs Node.js 22',
    async measure() {
      const table = makeTable(ROWS, batchRows);
      const sort = () => ordkit().sortTable(table, by, { limit });
      const megabytes = peakMemory(sort);
      const { polars, ...others } = withPeers ? await peersOf(table, by, limit) : {};
      const results = await takeTurns({ ordkit: sort, ...(polars && { polars }) }, 7);
      // Apart, as a turn that follows DuckDB's is slower.
      Object.assign(results, await takeTurns(others, 3));
      return { ...results, ordkit: { ...results.ordkit, megabytes } };
    },
  };
}

function memory(name, by) {
  return {
    name: `memory beyond the result, by ${name}`,
    unit: 'bytes a row',
    targets: { [`${WORKING_BYTES_PER_ROW} bytes`]: 1 },
    skip: process.platform !== 'linux' && 'only Linux gives the peak of one call',
    measure() {
      const table = makeTable(ROWS);
      // Loads the code and starts the threads, but is too small to leave much working memory behind.
      ordkit().sortTable(table.slice(0, 1000), by);
      let sorted;
      const peak = 2 ** 20 * peakMemory(() => (sorted = ordkit().sortTable(table, by)));
      const ms = (peak - sorted.data[0].byteLength) / ROWS;
      return { ordkit: { ms }, [`${WORKING_BYTES_PER_ROW} bytes`]: { ms: WORKING_BYTES_PER_ROW } };
    },
  };
}

function growth(name, by) {
  return {
    name: `10M rows by ${name}`,
    targets: { '12 sorts of 1M': 1 },
    async measure() {
      const [small, large] = [makeTable(ROWS), makeTable(10 * ROWS)];
      const time = async (table, turns) =>
        (await takeTurns({ ordkit: () => ordkit().sortTable(table, by) }, turns)).ordkit;
      const { ms } = await time(small, 7);
      return { ordkit: await time(large, 3), '12 sorts of 1M': { ms: 12 * ms } };
    },
  };
}

function stall(name, by) {
  return {
    name: `longest stall, by ${name}`,
    targets: {},
    async measure() {
      const table = makeTable(ROWS);
      const results = {};
      for (const [contender, sort] of Object.entries({
        ordkit: ordkit().sortTableAsync,
        sortTable: ordkit().sortTable,
      })) {
        const stalls = [];
        while (stalls.length < 5) stalls.push((await watchOnce(() => sort(table, by))).stall);
        results[contender] = { ms: median(stalls) };
      }
      return results;
    },
  };
}

const forEachKey = (make) => Object.entries(KEYS).map(([name, { by, target }]) => make(name, by, target));

module.exports = [
  ...forEachKey((name, by, target) => beside(`1M rows by ${name}`, by, { target })),
  beside('1M rows in 16 batches by one number', ['price'], { target: 2.5, batchRows: BATCH_ROWS }),
  beside('top 100 of 1M by one number', ['price'], { limit: 100 }),
  ...forEachKey(memory),
  ...forEachKey(growth),
  ...forEachKey(stall),
].map((details) => ({ ...details, newFeature: true }));
