const assert = require('node:assert/strict');
const fc = require('fast-check');
const { sortBy } = require('ordkit');
const { arrow, arrowVersion, buffersOf, cellsOf, randomTable } = require('./support/arrow-tables');
const { describeBothBackends, loadWith } = require('./support/backends');
const { runInProcess } = require('./support/process');
const { createRandom } = require('./support/random');
const { itInFull } = require('./support/scale');

const ENTRIES = ['ordkit', 'ordkit/arrow'];
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const runs = () => fc.readConfigureGlobal().numRuns;
const bytesOf = (table) =>
  buffersOf(table).map((buffer) => Buffer.from(buffer.buffer, buffer.byteOffset, buffer.byteLength).toString('hex'));
const someTable = (random) =>
  randomTable(
    random,
    times(1 + random.below(4), () => random.pick([0, 1, 7, 30, 90])),
  );
const tableOf = (columns) =>
  new arrow.Table(
    Object.fromEntries(
      Object.entries(columns).map(([name, [cells, type]]) => [name, arrow.vectorFromArray(cells, type)]),
    ),
  );
const dictionaryType = () => new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8());
const throughIpc = (table, format) => arrow.tableFromIPC(arrow.tableToIPC(table, format));
const plainRows = (table) => JSON.parse(JSON.stringify(table.toArray()));

const ORDERS = [
  ...[{}, {}, { descending: true }, { nulls: 'first' }, { nan: 'first', descending: true }, { zeros: 'equal' }],
  ...[
    { collation: 'codepoint' },
    { collation: 'natural' },
    { collation: 'decimal' },
    { ignoreCase: true },
    { collation: new Intl.Collator('en') },
  ],
];

describeBothBackends(
  'ordkit/arrow',
  ({ arrow: { argsortTable, sortTable, sortTableAsync }, lexsort }) => {
    it('sorts tables of every type as sortBy sorts their rows, and leaves them unchanged', async () => {
      const random = createRandom();
      for (let run = 0; run < 2 * runs(); run++) {
        const { table, rows, names } = someTable(random);
        const by = names.slice(0, 1 + random.below(3)).map((key) => ({ key, ...random.pick(ORDERS) }));
        const page = random.pick([{}, {}, { limit: 5 }, { offset: 3, limit: 20 }, { limit: 0 }]);
        const [cells, bytes] = [cellsOf(table), bytesOf(table)];
        const expected = sortBy(rows, by, page).map((row) => rows.indexOf(row));
        const about = `run ${run}: ${table.schema.fields.map(({ name }) => name)} by ${JSON.stringify(by)}`;
        assert.deepEqual([...argsortTable(table, by, page)], expected, about);
        const sorted = await (run % 4 ? sortTable : sortTableAsync)(table, by, page);
        assert.ok(sorted instanceof arrow.Table);
        assert.deepEqual(sorted.schema, table.schema);
        assert.deepEqual(
          cellsOf(sorted),
          expected.map((index) => cells[index]),
          about,
        );
        if (expected.length > 0)
          assert.deepEqual(cellsOf(arrow.tableFromIPC(arrow.tableToIPC(sorted))), cellsOf(sorted), about);
        assert.deepEqual(bytesOf(table), bytes);
      }
    });

    it('gives an error or a table, whatever its offsets and indexes hold', () => {
      const random = createRandom();
      let refused = 0;
      for (let run = 0; run < 4 * runs(); run++) {
        const { table, names } = someTable(random);
        for (const buffer of buffersOf(table).filter(() => random() < 0.2)) {
          const value = random.pick([-1, 2 ** 31 - 1, -(2 ** 31), 127, 1000, 2 ** 40]);
          buffer[random.below(buffer.length)] = typeof buffer[0] === 'bigint' ? BigInt(value) : value;
        }
        try {
          assert.equal(sortTable(table, names).numRows, table.numRows);
        } catch (error) {
          assert.match(`${error}`, /^RangeError: ordkit: column '.+' is malformed/);
          refused++;
        }
      }
      assert.ok(refused > runs() / 4);
    });

    it('names the column whose offsets or indexes point outside', () => {
      const table = tableOf({
        n: [[2, 1], new arrow.Int32()],
        s: [['b', 'a'], new arrow.Utf8()],
        d: [['x', 'y'], new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8())],
      });
      table.getChild('d').data[0].values[1] = 2;
      for (const by of ['n', 'd']) assert.throws(() => sortTable(table, by), /column 'd' is malformed.*index 2/);
      table.getChild('s').data[0].valueOffsets[2] = 1000;
      for (const by of ['n', 's']) assert.throws(() => sortTable(table, by), /column 's' is malformed.*offset/);
    });

    itInFull('sorts a long table in several batches, on every thread and in slices', async () => {
      const random = createRandom();
      const rows = times(210_000, (id) => ({
        id,
        n: id % 9 ? random.below(1000) : null,
        s: id % 7 ? `s${random.below(1e6)}` : null,
      }));
      const part = (some) =>
        tableOf({
          id: [some.map(({ id }) => id), new arrow.Int32()],
          n: [some.map(({ n }) => n), new arrow.Float64()],
          s: [some.map(({ s }) => s), new arrow.Utf8()],
        });
      const table = part(rows.slice(0, 70_001)).concat(part(rows.slice(70_001)));
      const expected = sortBy(rows, ['n', 's']);
      for (const sorted of [sortTable(table, ['n', 's']), await sortTableAsync(table, ['n', 's'])])
        for (const name of ['id', 'n', 's'])
          assert.deepEqual(
            [...sorted.getChild(name)],
            expected.map((row) => row[name]),
          );
    });

    it('places the nulls of floats apart from any NaN, in whole tables and in short pages', () => {
      const random = createRandom();
      for (const Type of [arrow.Float32, arrow.Float64])
        for (const some of [
          [null, -0, 0, Infinity, -Infinity],
          [null, NaN],
        ]) {
          const rows = times(3000, () => ({ n: random() < 0.02 ? random.pick(some) : random.below(500) - 250 }));
          const table = tableOf({ n: [rows.map(({ n }) => n), new Type()] });
          const indexes = new Map(rows.map((row, index) => [row, index]));
          for (const order of [...ORDERS, { nulls: 'first', descending: true }, { nan: 'ieee' }])
            for (const options of [order, { ...order, limit: 100 }, { ...order, offset: 2900 }])
              assert.deepEqual(
                [...argsortTable(table, 'n', options)],
                sortBy(rows, 'n', options).map((row) => indexes.get(row)),
                JSON.stringify(options),
              );
        }
    });

    it('takes a listed order, a compare function and a function of the row', () => {
      const sizes = ['L', null, 'S', 'XL', 'S'];
      const table = tableOf({
        plain: [sizes, new arrow.Utf8()],
        coded: [sizes, new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32())],
      });
      for (const key of ['plain', 'coded']) {
        assert.deepEqual([...argsortTable(table, key, { order: [null, 'S', 'M', 'L'] })], [1, 2, 4, 0, 3]);
        assert.deepEqual([...argsortTable(table, key, { compare: (a, b) => b.length - a.length })], [3, 0, 2, 4, 1]);
        assert.deepEqual([...argsortTable(table, (row) => row[key]?.at(-1))], [0, 3, 2, 4, 1]);
        assert.throws(() => sortTable(table, key, { nulls: 'throw' }), {
          name: 'RangeError',
          message: /null at index 1/,
        });
      }
    });

    it('refuses what it cannot sort, by name', async () => {
      const table = tableOf({
        n: [[1, NaN], new arrow.Float64()],
        tags: [[[1], [2]], new arrow.List(new arrow.Field('item', new arrow.Int8()))],
      });
      assert.throws(() => sortTable(table, 'tags'), {
        name: 'TypeError',
        message: /column 'tags' has the type List<Int8>/,
      });
      assert.throws(() => sortTable(table, 'm'), /no column 'm'; expected 'n' or 'tags'/);
      assert.throws(() => sortTable(table, 'n', { nan: 'throw' }), /key 'n' holds NaN at index 1/);
      assert.throws(() => sortTable([{ n: 1 }], 'n'), /table must be a Table/);
      await assert.rejects(sortTableAsync(table, 'n', { signal: AbortSignal.abort() }), { name: 'AbortError' });
    });

    it('sorts columns that the package has padded with nulls', () => {
      const field = (name, type) => new arrow.Field(name, type, true);
      const fields = { n: new arrow.Int32(), s: new arrow.Utf8(), b: new arrow.Bool(), d: dictionaryType() };
      const struct = new arrow.Struct(Object.entries(fields).map(([name, type]) => field(name, type)));
      const n = arrow.makeVector(Int32Array.from({ length: 200 }, (_, i) => -i));
      for (const [cell, type, paths = []] of [
        [{ n: 1, s: 'a', b: true, d: 'x' }, struct, Object.keys(fields)],
        [[1, 2], new arrow.FixedSizeList(2, field('item', new arrow.Int8()))],
        [['x'], new arrow.List(field('item', dictionaryType()))],
      ]) {
        const short = arrow.vectorFromArray([cell], type);
        const batch = new arrow.Table(new arrow.RecordBatch({ n: n.data[0], short: short.data[0] }));
        const chunked = new arrow.Table({ n, short });
        for (const table of [chunked, chunked.slice(1), batch, batch.slice(0, 150)]) {
          const sorted = sortTable(table, 'n');
          for (const result of [sorted, throughIpc(sorted, 'file')])
            assert.deepEqual(plainRows(result), plainRows(table).reverse());
          for (const key of paths.map((name) => `short.${name}`))
            assert.deepEqual(plainRows(sortTable(sorted, key)), sortBy(plainRows(sorted), key));
          for (const name of paths) assert.equal(argsortTable(table, `short.${name}`)[0], 0);
        }
      }
    });

    it('refuses batches of different types', () => {
      const [ints, floats] = [Int32Array, Float64Array].map((Class) =>
        arrow.tableFromArrays({ id: Int8Array.of(2, 1), n: Class.of(3, 1) }),
      );
      for (const by of ['id', 'n'])
        assert.throws(() => sortTable(ints.concat(floats), by), {
          name: 'TypeError',
          message: /column 'n' has the type Int32 in one batch and Float64 in another/,
        });
    });

    it('sorts a table that has no batch', () => {
      const table = new arrow.Table(new arrow.Schema([new arrow.Field('n', new arrow.Int8())]));
      const sorted = sortTable(table, 'n');
      assert.deepEqual([sorted.numRows, sorted.schema], [0, table.schema]);
    });

    it('tells dictionaries that grow from those that only start and end alike', () => {
      const type = dictionaryType();
      const [a, b, c, z] = [...'abcz'].map((text) => arrow.vectorFromArray([text], type.dictionary).data[0]);
      const chunks = [[a], [a, c], [a, c, z], [a, b, z]].map((parts) =>
        arrow.makeData({
          type,
          data: Int8Array.from(parts.keys()),
          length: parts.length,
          dictionary: new arrow.Vector(parts),
        }),
      );
      assert.equal(
        [...sortTable(new arrow.Table({ d: new arrow.Vector(chunks) }), 'd').getChild('d')].join(''),
        'aaaabcczz',
      );
    });

    it('splits the result where a dictionary outgrows its indexes, and keeps it shared', () => {
      const random = createRandom();
      const type = dictionaryType();
      const table = new arrow.Table(
        times(300, (batch) => {
          const dictionary = arrow.vectorFromArray(
            times(4, (i) => `${batch}.${i}`),
            type.dictionary,
          );
          const coded = (...indexes) => arrow.makeData({ type, dictionary, length: 2, data: Int8Array.from(indexes) });
          const [n] = arrow.makeVector(Float64Array.of(random(), random())).data;
          return new arrow.RecordBatch({ n, d: coded(0, 1), e: coded(3, 2) });
        }),
      );
      const sorted = sortTable(table, 'n');
      assert.ok(sorted.batches.length > 1);
      const expected = sortBy(plainRows(table), 'n');
      assert.deepEqual(plainRows(sorted), expected);
      // Older versions write a batch with the wrong dictionary, whoever made the table.
      if (arrowVersion >= 17) assert.deepEqual(plainRows(throughIpc(sorted, 'stream')), expected);
      else assert.notDeepEqual(plainRows(throughIpc(table, 'stream')), plainRows(table));
    });

    it('rejects where a buffer is detached during the call', async () => {
      for (const name of ['n', 's'])
        for (const part of ['nullBitmap', 'values']) {
          const table = tableOf({ n: [[2, null, 1], new arrow.Int32()], s: [['b', null, 'a'], new arrow.Utf8()] });
          const promise = sortTableAsync(table, 'n');
          const { buffer } = table.getChild(name).data[0][part];
          structuredClone(buffer, { transfer: [buffer] });
          await assert.rejects(promise, { name: 'TypeError', message: /detached/ });
        }
      const { buffer } = Float64Array.of(2, 1);
      const detach = () => buffer.byteLength && structuredClone(buffer, { transfer: [buffer] }).byteLength;
      assert.throws(() => argsortTable(arrow.makeTable({ n: new Float64Array(buffer) }), ['n', detach]), /detached/);
    });

    it('gives a page of plain columns', () => {
      const columns = [['b', 'a', 'a'], Int8Array.of(5, 1, 2)];
      assert.deepEqual([...lexsort(columns, { offset: 1, limit: 1 })], [2]);
      assert.deepEqual([...lexsort(columns, [{}, { descending: true }], { limit: 2 })], [2, 1]);
    });
  },
  ENTRIES,
);

describe('ordkit/arrow', () => {
  it('gives the same bytes on the fallback', () => {
    const [native, fallback] = ['native', 'js'].map((ORDKIT_BACKEND) => loadWith({ ORDKIT_BACKEND }, ENTRIES).arrow);
    const random = createRandom();
    for (let run = 0; run < runs(); run++) {
      const { table, names } = someTable(random);
      assert.deepEqual(bytesOf(fallback.sortTable(table, names)), bytesOf(native.sortTable(table, names)));
    }
  });

  it("never loads the package, and gives a Table of the caller's copy", () => {
    const found = runInProcess(async () => {
      const { sortTable } = require('ordkit/arrow');
      const loaded = Object.keys(require.cache).some((file) => file.includes('apache-arrow'));
      const copies = [require('apache-arrow'), await import('apache-arrow')];
      return [
        loaded,
        ...copies.map(
          ({ Table, tableFromArrays }) => sortTable(tableFromArrays({ n: [2, 1] }), 'n').constructor === Table,
        ),
      ];
    });
    assert.deepEqual(found, [false, true, true]);
  });
});
