// The build under measurement: this checkout's, or that of the commit given to --against.
const { join } = require('node:path');

const root = process.env.ORDKIT_BENCH_ROOT ?? join(__dirname, '..', '..');

module.exports = { ordkit: require(root), root };
