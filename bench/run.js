// Usage: node bench/run.js [--against commit [--alone]] [--quick] [--write] [pattern…].
// A pattern is a regular expression for "suite: name of the case".
// --against builds that commit and measures it too, as one more peer. --alone leaves the other peers out.
// --quick takes fewer samples.
// --write puts the figures and the chart in docs/. Its patterns must be the names of whole suites.
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { parseArgs } = require('node:util');
const { backend } = require('..');
const SUITES = require('./suites');
const { buildCommit } = require('./support/commit');
const { cells } = require('./support/format');
const { publish } = require('./support/publish');
const { buildVqsort } = require('./vqsort');

const { values, positionals } = parseArgs({
  options: {
    write: { type: 'boolean' },
    against: { type: 'string' },
    alone: { type: 'boolean' },
    quick: { type: 'boolean' },
  },
  allowPositionals: true,
});
if (values.quick) process.env.ORDKIT_BENCH_QUICK = '1';
if (values.write && !positionals.every((name) => name in SUITES))
  throw new Error(`--write takes only whole suites: ${Object.keys(SUITES).join(', ')}`);
const patterns = positionals.map((text) => new RegExp(values.write ? `^${text}:` : text, 'i'));
const chosen = Object.keys(SUITES)
  .flatMap((suite) => require(`./suites/${suite}`).map((details, index) => ({ ...details, suite, index })))
  .filter(({ suite, name }) => patterns.length === 0 || patterns.some((pattern) => pattern.test(`${suite}: ${name}`)));
try {
  if (chosen.some(({ suite }) => suite === 'vqsort')) buildVqsort();
} catch (error) {
  for (const details of chosen) if (details.suite === 'vqsort') details.skip = error.message;
}
const cases = chosen.filter(({ skip }) => !skip);
const skipped = chosen.filter(({ skip }) => skip);

const commit = values.against && buildCommit(values.against);
/** No case may fall further than this below the commit. */
const LEAST_RATIO = 0.9;

function measure({ suite, index, environment }, settings) {
  const args = ['--expose-gc', '--max-old-space-size=8192', join(__dirname, 'support', 'measure.js'), suite, index];
  return JSON.parse(execFileSync(process.execPath, args, { env: { ...process.env, ...environment, ...settings } }));
}

/** Each build has its own process, so a miss may be a slow spell of the machine. Both then go again, and keep their best. */
function measureBeside(details) {
  const alone = { ORDKIT_BENCH_ALONE: '1' };
  const faster = (a, b) => (a?.ms < b.ms ? a : b);
  const target = (details.targets[commit.name] ??= LEAST_RATIO);
  const results = measure(details, values.alone && alone);
  for (let round = 1; ; round++) {
    const theirs = measure(details, { ...alone, ORDKIT_BENCH_ROOT: commit.folder }).ordkit;
    results[commit.name] = faster(results[commit.name], theirs);
    if (round === 3 || results[commit.name].ms / results.ordkit.ms >= target) return results;
    results.ordkit = faster(results.ordkit, measure(details, alone).ordkit);
  }
}

const progress = (text) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

console.log(`Node ${process.version},`, backend());
console.log(
  "Each line: ordkit's time, its peak of extra memory, how many times as fast it is as each peer, the target.",
);

let missed = 0;
for (const [done, details] of cases.entries()) {
  progress(`[${done + 1}/${cases.length}] ${details.name}`);
  details.results = commit && !details.newFeature ? measureBeside(details) : measure(details);
  progress('');
  const [name, time, memory, ratios, verdict] = cells(details);
  console.log(`${name.padEnd(48)}${time.padStart(10)}${memory.padStart(9)}  ${ratios}${verdict && `  [${verdict}]`}`);
  if (verdict.includes('MISSED')) missed++;
}
for (const { name, skip } of skipped) console.log(`${name.padEnd(48)}skipped: ${skip}`);
console.log(`${cases.length} cases, ${missed} with a missed target, and ${skipped.length} skipped.`);
// A suite that ran only in part keeps its old figures.
if (values.write) publish(cases.filter(({ suite }) => !skipped.some((details) => details.suite === suite)));
