// Shapes of input that break careless sorts. Each gives the value at index i of n.
const PATTERNS = {
  random: (i, n, random) => (random() - 0.5) * 2 ** 32,
  sorted: (i) => i,
  reversed: (i, n) => n - i,
  equal: () => 7,
  'two values': (i, n, random) => random.below(2) - 1,
  '21 values': (i, n, random) => random.below(21) * 1000.5,
  zipf: (i, n, random) => Math.floor(n ** random()),
  '95% zeros': (i, n, random) => (random() < 0.95 ? 0 : random() * n),
  '95% sorted': (i, n, random) => (random() < 0.95 ? i : random.below(n)),
  'pipe organ': (i, n) => Math.min(i, n - i),
  saw: (i) => i % 257,
  'wide exponents': (i, n, random) => (random() - 0.5) * 2 ** (random.below(120) - 60),
  'tight clusters': (i, n, random) => 1 + random.below(4) * 1e6 + random.below(5000) * 2 ** -32,
  'one outlier': (i, n, random) => (i === n >> 1 ? 2e9 : random() * 100),
};

const TYPED_ARRAYS = [
  ...[Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array],
  ...[globalThis.Float16Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array],
].filter(Boolean);

function patterned(Class, size, pattern, random) {
  const convert = Class.name.startsWith('Big') ? (value) => BigInt(Math.round(value * 2 ** 24)) : Number;
  const array = new Class(size);
  for (let i = 0; i < size; i++) array[i] = convert(PATTERNS[pattern](i, size, random));
  return array;
}

/** Random bits, rich in the extremes: zeros, infinities, NaNs of both signs with payloads, the least and greatest. */
function awkwardBits(Class, size, random) {
  const width = Class.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(size * width);
  for (let start = 0; start < bytes.length; start += width) {
    const element = bytes.subarray(start, start + width);
    const style = random.below(4);
    for (let i = 0; i < width; i++) element[i] = style === 0 ? 0 : style === 1 ? 0xff : random.below(256);
    if (style < 3) element[width - 1] = random.pick([0, 0x80, 0x7f, 0xff, 0x7c]);
    if (style < 3 && width > 2 && random.below(2)) element[width - 2] = random.pick([0xf0, 0x80, 0xf8]);
  }
  return new Class(bytes.buffer);
}

const NUMBER_ORDERS = [false, true].flatMap((descending) =>
  ['last', 'first', 'ieee'].flatMap((nan) => ['signed', 'equal'].map((zeros) => ({ descending, nan, zeros }))),
);

module.exports = { NUMBER_ORDERS, PATTERNS, TYPED_ARRAYS, awkwardBits, patterned };
