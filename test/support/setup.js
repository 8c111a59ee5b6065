const fc = require('fast-check');
const { SEED } = require('./random');

console.log(`Seed ${SEED}. Set ORDKIT_TEST_SEED to try another, and ORDKIT_TEST_RUNS for more cases.`);
fc.configureGlobal({ seed: SEED, numRuns: Number(process.env.ORDKIT_TEST_RUNS ?? 150) });
