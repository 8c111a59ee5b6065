// Writes a whole run's figures into the docs.
const { readFileSync, writeFileSync } = require('node:fs');
const { availableParallelism, cpus } = require('node:os');
const { join } = require('node:path');
const { backend } = require('../..');
const SUITES = require('../suites');
const { drawChart } = require('./chart');
const { cells } = require('./format');

const docs = join(__dirname, '..', '..', 'docs');
const MARK = '<!-- "npm run bench -- --write" replaces everything below. -->';

function table(cases) {
  const heading = [['case', 'ordkit', 'memory', 'times as fast as', 'target'], Array(5).fill('---')];
  return [...heading, ...cases.map(cells)].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function publish(cases) {
  const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${backend().isa}, Node ${process.version}`;
  const sections = Object.entries(SUITES).map(
    ([suite, title]) => `### ${title}\n\n${table(cases.filter((details) => details.suite === suite))}\n`,
  );
  const page = join(docs, 'benchmarks.md');
  const [introduction] = readFileSync(page, 'utf8').split(MARK);
  writeFileSync(page, [`${introduction}${MARK}\n`, `## Figures\n\nOn ${machine}.\n`, ...sections].join('\n'));
  writeFileSync(join(docs, 'speed.svg'), drawChart(cases, machine));
}

module.exports = { publish };
