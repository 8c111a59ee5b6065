const { argsort, sort } = require('../support/subject').ordkit;
const { patterned } = require('../../test/support/patterns');
const { copiesOf, flights, label, random, zipcodes } = require('../support/data');
const { race } = require('../support/timing');

const builtIn = (array) => array.sort();
const generated = (Class, size, pattern = 'random') => copiesOf(() => patterned(Class, size, pattern, random), size);

function sorting(name, input, targets, { environment, options } = {}) {
  const contenders = { ordkit: (array) => sort(array, options), 'built-in': builtIn };
  return { name, targets, environment, measure: () => race(input(), contenders) };
}

function doubles(size, targets, suffix = '', settings) {
  return sorting(`${label(size)} Float64${suffix}`, () => generated(Float64Array, size), targets, settings);
}

function column(name, values) {
  return sorting(name, () => copiesOf(() => Float64Array.from(values()), 1e5), {});
}

/** A case whose target is against the released commit, on one thread. */
function sinceRelease(name, input, ratio) {
  return sorting(`${name}, one thread`, input, { '7e6365c': ratio }, { options: { threads: 1 } });
}

function millionDoubles(shape, value, ratio) {
  const input = () => copiesOf((size) => Float64Array.from({ length: size }, value), 1e6);
  return sinceRelease(`1M Float64, ${shape}`, input, ratio);
}

function indexes(name, pattern, targets) {
  const byValue = (array) => Uint32Array.from(array.keys()).sort((i, j) => array[i] - array[j]);
  return {
    name,
    targets,
    measure: () => race(generated(Float64Array, 1e6, pattern), { ordkit: argsort, 'built-in': byValue }),
  };
}

const SHAPES = ['sorted', 'reversed', '21 values', 'zipf', '95% sorted', 'pipe organ', '95% zeros', 'tight clusters'];

module.exports = [
  doubles(16, { 'built-in': 0.85 }),
  doubles(100, { 'built-in': 1.5 }),
  doubles(1000, { 'built-in': 5 }),
  doubles(1e4, {}),
  doubles(1e6, { 'built-in': 15 }),
  doubles(1e7, { 'built-in': 15 }),
  sorting('1M Uint32', () => generated(Uint32Array, 1e6), { 'built-in': 15 }),
  ...[Float32Array, BigInt64Array, Int16Array, Uint8Array].map((Class) =>
    sorting(`1M ${Class.name.replace('Array', '')}`, () => generated(Class, 1e6), {}),
  ),
  ...SHAPES.map((shape) =>
    sorting(`1M Float64, ${shape}`, () => generated(Float64Array, 1e6, shape), { 'built-in': 3 }),
  ),
  column('200k flight delays', () => flights().map((flight) => flight.delay)),
  column('200k flight times', () => flights().map((flight) => flight.time)),
  column('42k latitudes', () => zipcodes().map((row) => Number(row[1]))),
  indexes('argsort of 1M Float64', 'random', { 'built-in': 15 }),
  indexes('argsort of 1M Float64, zipf', 'zipf', {}),
  doubles(1e6, { 'built-in': 10 }, ', AVX2', { environment: { ORDKIT_ISA: 'avx2' } }),
  doubles(1e6, {}, ', scalar', { environment: { ORDKIT_ISA: 'scalar' } }),
  doubles(1e6, { 'built-in': 2.5 }, ', fallback', { environment: { ORDKIT_BACKEND: 'js' } }),
  sorting(
    '10k Int32, 100 values, scalar',
    () => copiesOf((size) => Int32Array.from({ length: size }, () => random.below(100)), 1e4),
    { '91f0f27': 1 },
    { environment: { ORDKIT_ISA: 'scalar' } },
  ),
  sinceRelease('1000 Float64', () => generated(Float64Array, 1000), 1.25),
  sinceRelease('1M Float64, 21 values', () => generated(Float64Array, 1e6, '21 values'), 1.2),
  millionDoubles('1000 values', () => random.below(1000) * 1000.5, 1.2),
  sinceRelease('1M Float64, 95% zeros', () => generated(Float64Array, 1e6, '95% zeros'), 1.2),
  millionDoubles('half NaN', () => (random() < 0.5 ? NaN : (random() - 0.5) * 2 ** 32), 1.6),
  ...[1e6, 1e7].map((size) => sinceRelease(`${label(size)} Uint32`, () => generated(Uint32Array, size), 1.2)),
];
