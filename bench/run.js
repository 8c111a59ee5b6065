// Usage: node bench/run.js [pattern… | --write]. A pattern is a regular expression for "suite: name of the case".
// --write runs every case, and puts the figures and the chart in docs/.
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { backend } = require('..');
const SUITES = require('./suites');
const { cells } = require('./support/format');
const { publish } = require('./support/publish');
const { buildVqsort } = require('./vqsort');

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true });
if (values.write && positionals.length > 0) throw new Error('--write takes no patterns: the docs hold one whole run');
const patterns = positionals.map((text) => new RegExp(text, 'i'));
const cases = Object.keys(SUITES)
  .flatMap((suite) => require(`./suites/${suite}`).map((details, index) => ({ ...details, suite, index })))
  .filter(({ suite, name }) => patterns.length === 0 || patterns.some((pattern) => pattern.test(`${suite}: ${name}`)));

function measure({ suite, index, environment }) {
  const args = ['--expose-gc', '--max-old-space-size=8192', join(__dirname, 'support', 'measure.js'), suite, index];
  return JSON.parse(execFileSync(process.execPath, args, { env: { ...process.env, ...environment } }));
}

const progress = (text) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

console.log(`Node ${process.version},`, backend());
if (!buildVqsort()) console.log('vqsort is skipped: it needs a C++ compiler and Highway (libhwy-dev on Debian).');
console.log(
  "Each line: ordkit's time, its peak of extra memory, how many times as fast it is as each peer, the target.",
);

let missed = 0;
for (const [done, details] of cases.entries()) {
  progress(`[${done + 1}/${cases.length}] ${details.name}`);
  details.results = measure(details);
  progress('');
  const [name, time, memory, ratios, verdict] = cells(details);
  console.log(`${name.padEnd(48)}${time.padStart(10)}${memory.padStart(9)}  ${ratios}${verdict && `  [${verdict}]`}`);
  if (verdict.includes('MISSED')) missed++;
}
console.log(`${cases.length} cases, ${missed} with a missed target.`);
if (values.write) publish(cases);
