// Sorts untidy files with the addon's scanner and with the fallback, which must agree in bytes, warnings and errors.
const assert = require('node:assert/strict');
const { writeFileSync } = require('node:fs');
const { Writable } = require('node:stream');
const { loadAddon } = require('../../dist/load-addon');
const { NATIVE, sortFileWith } = require('./backends');
const { createRandom } = require('./random');
const { createFiles } = require('./untidy-files');

const LARGE_EVERY = 40;

/**
 * `-u` warns of the first respelt key that it meets, which depends on where the runs end. So does whether it meets one
 * at all, unless it sorts the `whole` file.
 */
const steady = (warnings, whole) => [
  ...warnings.filter((warning) => !warning.startsWith('-u takes')),
  whole && warnings.some((warning) => warning.startsWith('-u takes')),
];

async function outcome(sortFile, path, options) {
  const [chunks, warnings] = [[], []];
  const output = new Writable({ write: (chunk, _, done) => done(null, chunks.push(chunk)) });
  try {
    await sortFile(path, output, { ...options, onWarning: (message) => warnings.push(message) });
    return { warnings: steady(warnings, !options.top), output: Buffer.concat(chunks) };
  } catch (error) {
    assert.match(error.message, /^ordkit: /, error.stack);
    // The excerpt at a fault in a JSON array ends where its chunk does.
    return { warnings: steady(warnings, false), error: error.message.replace(/(bad JSON: .*?) at ["'].*/s, '$1') };
  }
}

/**
 * Gives the addon's small scans two threads, and arrays that have buffers of their own, so that a sanitiser sees any
 * step past their ends. Counts the rows that they take.
 */
function tighten(scan, tally) {
  const { now } = scan;
  scan.now = (isa, _, scratch, ...parts) => {
    const lists = parts.pop();
    const copies = parts.map((part) => part.slice?.() ?? part);
    const threads = 1 + (tally.scans++ % 2);
    now(isa, threads, scratch, ...copies, new Float64Array(threads * lists.length));
    tally.rows += copies[1][1] - parts[1][1];
    parts.forEach((part, i) => part.set?.(copies[i]));
  };
  return () => (scan.now = now);
}

/** Runs cases from number `first` for as long as `goesOn` says, in a file at `path`. */
async function fuzzScan(path, goesOn, first = 0) {
  const [native, fallback] = [NATIVE.at(-1).environment, { ORDKIT_BACKEND: 'js' }].map(sortFileWith);
  const tally = { cases: 0, refused: 0, bytes: 0, scans: 0, rows: 0 };
  const restore = tighten(loadAddon().scan, tally);
  try {
    for (; goesOn(tally.cases); tally.cases++) {
      const number = first + tally.cases;
      const { bytes, options } = createFiles(createRandom(number))(number % LARGE_EVERY === LARGE_EVERY - 1);
      writeFileSync(path, bytes);
      const [actual, expected] = [await outcome(native, path, options), await outcome(fallback, path, options)];
      const name = `case ${number}, ${JSON.stringify(options)}`;
      assert.deepEqual([name, actual.error, actual.warnings], [name, expected.error, expected.warnings]);
      assert.ok(expected.error || actual.output.equals(expected.output), name);
      tally.refused += expected.error ? 1 : 0;
      tally.bytes += bytes.length;
    }
  } finally {
    restore();
  }
  return tally;
}

module.exports = { fuzzScan };
