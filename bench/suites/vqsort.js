// The kernel on one thread, beside Highway's vqsort.
const { backend, sort } = require('../support/subject').ordkit;
const { PATTERNS, patterned } = require('../../test/support/patterns');
const { copiesOf, flights, label, random, zipcodes } = require('../support/data');
const { race } = require('../support/timing');
const { vqsort } = require('../vqsort');

const LEAST_RATIO = 1.2;
const LEAST_RATIO_AT_10K = 1.3;
const COLUMNS = [1e3, 1e4, 2e5, 1e6, 1e7];
const AVX2_COLUMNS = [1e4, 2e5, 1e6];

const generated = (Class, pattern) => (size) => patterned(Class, size, pattern, random);
const drawn = (value) => (size) => Float64Array.from({ length: size }, value);

/** Each call gives the next stretch of the column, and the first again at its end. */
function stretchesOf(read) {
  let values;
  let next = 0;
  return (size) => {
    values ??= Float64Array.from(read());
    const start = (next++ % Math.floor(values.length / size)) * size;
    return values.slice(start, start + size);
  };
}

const usual = { 1e4: LEAST_RATIO_AT_10K, 1e6: LEAST_RATIO };
const flightColumn = (name) => [
  `flight ${name}s`,
  stretchesOf(() => flights().map((flight) => flight[name])),
  { 1e4: LEAST_RATIO_AT_10K, 2e5: LEAST_RATIO },
];

/** Each is a name, a maker of inputs, a target for each size, and a number of threads. */
const ROWS = [
  ['Float64', generated(Float64Array, 'random'), { 1e3: 1.2, 1e4: 1.6, 1e6: 1.6, 1e7: 1.9 }],
  ['Float64, ordkit on two threads', generated(Float64Array, 'random'), { 1e7: 3.2 }, 2],
  ['Uint32', generated(Uint32Array, 'random'), { ...usual, 1e3: 1.3, 1e6: 1.6 }],
  ['Float32', generated(Float32Array, 'random'), { ...usual, 1e6: 1.5 }],
  ['BigInt64', generated(BigInt64Array, 'random'), usual],
  ['half NaN', drawn(() => (random() < 0.5 ? NaN : (random() - 0.5) * 2 ** 32)), usual],
  ['prices in cents', drawn(() => Math.round(Math.exp(4 + 4 * (random() + random())))), usual],
  ...Object.keys(PATTERNS)
    .filter((pattern) => pattern !== 'random')
    .map((pattern) => [pattern, generated(Float64Array, pattern), usual]),
  ...['delay', 'distance', 'time'].map(flightColumn),
  ['latitudes', stretchesOf(() => zipcodes().map((row) => Number(row[1]))), { 1e4: LEAST_RATIO_AT_10K }],
];

function column(size, isa) {
  const heading = isa ? `${label(size)}, AVX2` : label(size);
  return ROWS.filter(([, , targets]) => targets[size]).map(([row, make, targets, threads = 1]) => {
    const options = { threads };
    return {
      name: `${row}, ${heading}`,
      grid: { row, column: heading },
      environment: isa && { ORDKIT_ISA: isa },
      targets: { vqsort: isa ? LEAST_RATIO : targets[size] },
      measure: () => race(copiesOf(make, size), { ordkit: (array) => sort(array, options), vqsort: vqsort() }),
    };
  });
}

/** Without AVX-512 the AVX2 columns would repeat the others, or could not run. Their own processes have ORDKIT_ISA. */
const hasAvx2Columns = backend().isa === 'avx512' || process.env.ORDKIT_ISA === 'avx2';

module.exports = [
  ...COLUMNS.flatMap((size) => column(size)),
  ...(hasAvx2Columns ? AVX2_COLUMNS.flatMap((size) => column(size, 'avx2')) : []),
];
