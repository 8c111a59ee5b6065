// Arrow tables as they really come: in many batches, sliced, with garbage under nulls and dictionaries that differ.
const { dirname, join } = require('node:path');

const PACKAGE = process.env.ORDKIT_TEST_ARROW ?? 'apache-arrow';
const arrow = require(PACKAGE);
const arrowVersion = Number.parseInt(require(join(dirname(require.resolve(PACKAGE)), 'package.json')).version);

const { Field, makeData } = arrow;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const TEXTS = [
  '',
  'a',
  'A',
  'ab',
  'a\0',
  'a10',
  'a9',
  'é',
  'É',
  '\uff5e',
  '😀',
  '1.50',
  '-2',
  'a text of more than twelve bytes',
];
const FLOATS = [0, -0, 1.5, -1.5, NaN, Infinity, -Infinity, 2, 3];

/** Each gives the type, and for a number of rows the buffers and each row's exact value. */
function columnKinds(random) {
  const integers = (type) => (length) => {
    const data = new type.ArrayType(length * makeData({ type }).stride);
    new Uint8Array(data.buffer).forEach((_, i, bytes) => (bytes[i] = random.pick([0, 0, 0, 0, 255, 255, 1, 128])));
    const width = data.byteLength / length;
    const value = (i) =>
      BigInt(
        `0x${Buffer.from(data.buffer, i * width, width)
          .toReversed()
          .reduce((hex, byte) => hex + byte.toString(16).padStart(2, '0'), '')}`,
      );
    return {
      type,
      data,
      exact: times(length, (i) => (type.isSigned === false ? value(i) : BigInt.asIntN(8 * width, value(i)))),
    };
  };
  const floats =
    (type, store = (value) => value) =>
    (length) => {
      const exact = times(length, () => random.pick(FLOATS));
      return { type, data: type.ArrayType.from(exact, store), exact };
    };
  const offsetsOf = (lengths, Class) => {
    let sum = 0;
    return Class.from([0, ...lengths.map((length) => (sum += length))], Class === Int32Array ? Number : BigInt);
  };
  const strings = (type, Offsets, isText) => (length) => {
    const texts = times(length, () => random.pick(TEXTS));
    const cells = texts.map((text) => Buffer.from(text));
    return {
      type,
      data: new Uint8Array(Buffer.concat(cells)),
      valueOffsets: offsetsOf(
        cells.map((cell) => cell.length),
        Offsets,
      ),
      exact: isText ? texts : cells,
    };
  };
  const views = (type) => (length) => {
    const exact = times(length, () => random.pick(TEXTS));
    const [{ values, variadicBuffers }] = arrow.vectorFromArray(exact, type).data;
    return { type, views: values, variadicBuffers, exact };
  };
  const dictionary = (Index, makeValues, isShared, size = 6) => {
    const type = new arrow.Dictionary(makeValues(0).type, new Index());
    const shared = chunkOf(makeValues, size, random);
    return (length) => {
      const values = isShared ? shared : chunkOf(makeValues, size, random);
      const indexes = times(length, () => random.below(size));
      const data = type.indices.ArrayType.from(
        indexes,
        type.indices.ArrayType.BYTES_PER_ELEMENT === 8 ? BigInt : Number,
      );
      return { type, data, dictionary: new arrow.Vector([values.data]), exact: indexes.map((i) => values.exact[i]) };
    };
  };
  const [utf8, int8, float64] = [
    strings(new arrow.Utf8(), Int32Array, true),
    integers(new arrow.Int8()),
    floats(new arrow.Float64()),
  ];
  const fields = (...makers) => makers.map((make, i) => new Field(`f${i}`, make(0).type, true));
  const struct =
    (...makers) =>
    (length) => {
      const children = makers.map((make) => chunkOf(make, length, random));
      return {
        type: new arrow.Struct(fields(...makers)),
        children: children.map(({ data }) => data),
        exact: times(length, (i) => ({ f0: children[0].exact[i] })),
      };
    };
  const list = (Type, Offsets, make) => (length) => {
    const valueOffsets = offsetsOf(
      times(length, () => random.below(3)),
      Offsets,
    );
    return {
      type: new Type(fields(make)[0]),
      valueOffsets,
      child: chunkOf(make, Number(valueOffsets[length]), random, Type !== arrow.Map_).data,
    };
  };
  const union = (Type) => (length) => {
    const typeIds = Int8Array.from({ length }, () => random.pick([3, 7]));
    const children = [utf8, int8].map((make) => chunkOf(make, length, random).data);
    return {
      type: new Type([3, 7], fields(utf8, int8)),
      typeIds,
      children,
      valueOffsets: Int32Array.from({ length }, (_, i) => i),
      hasValidity: false,
    };
  };
  const { Int16, Int32, Int64, Uint16 } = arrow;
  const INTEGERS = [
    ...['Int16', 'Int32', 'Int64', 'Uint8', 'Uint16', 'Uint32', 'Uint64'],
    ...['DateDay', 'DateMillisecond', 'TimeSecond', 'TimeNanosecond', 'TimestampNanosecond', 'DurationMicrosecond'],
  ];

  const keys = {
    ...Object.fromEntries(INTEGERS.map((name) => [name, integers(new arrow[name]())])),
    ...{ int8, float64, utf8 },
    decimal128: integers(new arrow.Decimal(2, 38, 128)),
    decimal256: integers(new arrow.Decimal(2, 76, 256)),
    float32: floats(new arrow.Float32()),
    float16: floats(new arrow.Float16(), (value) =>
      Object.is(value, -0) ? 0x8000 : arrow.util.float64ToUint16(value),
    ),
    bool(length) {
      const data = Uint8Array.from({ length: length + 8 }, () => random.below(256));
      return { type: new arrow.Bool(), data, exact: times(length, (i) => Boolean((data[i >> 3] >> (i & 7)) & 1)) };
    },
    binary: strings(new arrow.Binary(), Int32Array, false),
    fixed(length) {
      const data = Uint8Array.from({ length: 3 * length }, () => random.pick([0, 1, 255]));
      return { type: new arrow.FixedSizeBinary(3), data, exact: times(length, (i) => data.slice(3 * i, 3 * i + 3)) };
    },
    // Not every version of the package has these.
    ...(arrow.LargeUtf8 && { largeUtf8: strings(new arrow.LargeUtf8(), BigInt64Array, true) }),
    ...(arrow.LargeBinary && { largeBinary: strings(new arrow.LargeBinary(), BigInt64Array, false) }),
    ...(arrow.Utf8View && { utf8View: views(new arrow.Utf8View()) }),
    sharedDictionary: dictionary(Int32, utf8, true),
    ownDictionaries: dictionary(arrow.Int8, utf8, false),
    floatDictionary: dictionary(Uint16, float64, false),
    fullDictionaries: dictionary(arrow.Int8, integers(new Int64()), false, 100),
    'struct.f0': struct(utf8, float64),
    'nested.f0': struct(dictionary(Int16, float64, false)),
  };
  const others = {
    nothing: () => ({ type: new arrow.Null(), hasValidity: false }),
    interval: integers(new arrow.IntervalDayTime()),
    list: list(arrow.List, Int32Array, list(arrow.List, Int32Array, dictionary(Int32, utf8, false))),
    ...(arrow.LargeList && { largeList: list(arrow.LargeList, BigInt64Array, utf8) }),
    map: list(arrow.Map_, Int32Array, struct(utf8, int8)),
    pair: (length) => ({
      type: new arrow.FixedSizeList(2, fields(float64)[0]),
      child: chunkOf(float64, 2 * length, random).data,
    }),
    sparse: union(arrow.SparseUnion),
    dense: union(arrow.DenseUnion),
    listDictionary: dictionary(Int16, list(arrow.List, Int32Array, int8), false),
  };
  return { keys, others };
}

/** A slice of a longer chunk, perhaps with nulls over its values. */
function chunkOf(make, length, random, mayBeNull = true) {
  const skipped = random.pick([0, 0, 3, 9]);
  const { exact = [], hasValidity = true, ...parts } = make(length + skipped + 1);
  const nulls = mayBeNull && hasValidity && random() < 0.5;
  const nullBitmap = nulls
    ? Uint8Array.from({ length: length + skipped + 8 }, () => random.below(256) | random.below(256))
    : undefined;
  const isNull = (i) => nulls && ((nullBitmap[i >> 3] >> (i & 7)) & 1) === 0;
  const data = makeData({ ...parts, length: length + skipped + 1, nullBitmap });
  return {
    data: data.slice(skipped, length),
    exact: exact.map((value, i) => (isNull(i) ? null : value)).slice(skipped, skipped + length),
  };
}

/** A table of some of the kinds, its rows as exact values, and the names that can be keys. */
function randomTable(random, lengths) {
  const { keys, others } = columnKinds(random);
  const some = (kinds, count) => [
    ...new Set(times(count, () => random.pick(Object.entries(kinds).map(([name]) => name)))),
  ];
  const names = some(keys, 3);
  const makers = [
    ...names.map((name) => [name.split('.')[0], keys[name]]),
    ...some(others, 2).map((name) => [name, others[name]]),
  ];
  const fields = makers.map(([name, make]) => new Field(name, make(0).type, true, new Map([['about', name]])));
  const schema = new arrow.Schema(fields, new Map([['source', 'a test']]));
  const rows = [];
  const batches = lengths.map((length) => {
    const chunks = makers.map(([, make]) => chunkOf(make, length, random));
    for (let i = 0; i < length; i++)
      rows.push(Object.fromEntries(makers.map(([name], column) => [name, chunks[column].exact[i]])));
    return new arrow.RecordBatch(
      schema,
      makeData({ type: new arrow.Struct(fields), length, children: chunks.map(({ data }) => data) }),
    );
  });
  return { table: new arrow.Table(schema, batches), rows, names };
}

/** A cell as plain data, read from its buffers, as the package's getters round or refuse some values. */
function cellOf(data, row) {
  const { type, values, valueOffsets: offsets, children, stride } = data;
  const { isNull, isUnion, isDictionary, isStruct, isBool } = arrow.DataType;
  if (isUnion(type))
    return cellOf(children[type.typeIdToChildIndex[data.typeIds[row]]], type.mode ? offsets[row] : row);
  if (isNull(type) || !data.getValid(row)) return null;
  if (isDictionary(type))
    return data.dictionary.data.flatMap((chunk) => times(chunk.length, (i) => () => cellOf(chunk, i)))[values[row]]();
  if (isStruct(type)) return children.map((child) => cellOf(child, row));
  if (isBool(type) || arrow.DataType.isUtf8View?.(type)) return new arrow.Vector([data]).get(row);
  const [start, end] = offsets ? [Number(offsets[row]), Number(offsets[row + 1])] : [row * stride, (row + 1) * stride];
  return children.length > 0
    ? times(end - start, (i) => cellOf(children[0], start + i))
    : [...values.subarray(start, end)];
}

const cellsOf = (table) => table.batches.flatMap(({ data }) => times(data.length, (row) => cellOf(data, row)));

/** Every buffer of a table. */
function buffersOf(table) {
  const within = (data) => [
    ...data.buffers,
    ...(data.variadicBuffers ?? []),
    ...[...data.children, ...(data.dictionary?.data ?? [])].flatMap(within),
  ];
  return table.batches.flatMap(({ data }) => within(data)).filter((buffer) => buffer?.length);
}

module.exports = { arrow, arrowVersion, buffersOf, cellsOf, randomTable };
