// Writes whole suites' figures into the docs.
const { spawnSync } = require('node:child_process');
const { readFileSync, writeFileSync } = require('node:fs');
const { availableParallelism, cpus } = require('node:os');
const { join } = require('node:path');
const { backend } = require('../..');
const SUITES = require('../suites');
const { HIGHWAY_VERSION } = require('../vqsort');
const { drawChart } = require('./chart');
const { cells, figure } = require('./format');
const SUMMARY = require('./summary');

const docs = join(__dirname, '..', '..', 'docs');
const MARK = '<!-- "npm run bench -- --write" replaces the sections below. -->';

const table = (heading, rows) =>
  [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

const list = (cases) =>
  table(
    ['case', 'ordkit', 'memory', 'times as fast as'],
    cases.map((details) => cells(details).slice(0, -1)),
  );

/** For cases that differ only in size, and have one peer. */
function grid(cases) {
  const [rows, columns] = ['row', 'column'].map((axis) => [...new Set(cases.map((details) => details.grid[axis]))]);
  const peer = cases[0].results.vqsort ? 'vqsort' : 'built-in';
  function ratio(row, column) {
    const { results } = cases.find(({ grid }) => grid.row === row && grid.column === column) ?? {};
    return results ? figure(results[peer].ms / results.ordkit.ms) : '';
  }
  return table(
    [`times as fast as ${peer === 'built-in' ? 'the built-in' : peer}`, ...columns],
    rows.map((row) => [row, ...columns.map((column) => ratio(row, column))]),
  );
}

/** The first screen. A row whose case has not been run keeps its figure. */
function summary(cases, page) {
  const rows = SUMMARY.map(([work, name, peer, peerName = peer]) => {
    const { results } = cases.find((details) => details.name === name) ?? {};
    const old = page.split('\n').find((line) => line.startsWith(`| ${work} | ${peerName} |`));
    return [
      work,
      peerName,
      results ? `${figure(results[peer].ms / results.ordkit.ms)}x` : (old?.split('|')[3].trim() ?? ''),
    ];
  });
  return table(['work', 'beside', 'times as fast'], rows);
}

function versions() {
  const { packages } = require('../package-lock.json');
  const locked = Object.keys(packages[''].dependencies).map(
    (name) => `${name} ${packages[`node_modules/${name}`].version}`,
  );
  const gnu = /\d+(\.\d+)+/.exec(spawnSync('sort', ['--version']).stdout ?? '');
  const installed = [...(gnu ? [`GNU sort ${gnu[0]}`] : []), `Highway ${HIGHWAY_VERSION}`];
  return `## Versions of the peers and the data\n\n${[...locked, ...installed].join(', ')}.`;
}

function publish(cases) {
  const machine = `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${backend().isa}, Node ${process.version}`;
  const manner = process.env.ORDKIT_BENCH_QUICK ? ', with `--quick`' : '';
  const page = join(docs, 'benchmarks.md');
  const [introduction, figures] = readFileSync(page, 'utf8').split(MARK);
  const sections = Object.entries(SUITES).map(([suite, title]) => {
    const own = cases.filter((details) => details.suite === suite);
    if (own.length === 0) return figures.split(/^(?=## )/m).find((section) => section.startsWith(`## ${title}\n`));
    const [bySize, others] = [true, false].map((inGrid) => own.filter((details) => Boolean(details.grid) === inGrid));
    const tables = [bySize.length > 0 && grid(bySize), others.length > 0 && list(others)].filter(Boolean);
    return [`## ${title}`, `On ${machine}${manner}.`, ...tables].join('\n\n');
  });
  const opening = introduction.replace(/^\| work \|.*(?:\n\|.*)*/m, () => summary(cases, introduction));
  const parts = [`${opening}${MARK}`, ...sections.filter(Boolean), versions()];
  writeFileSync(page, `${parts.map((part) => part.trimEnd()).join('\n\n')}\n`);
  const chart = drawChart(cases, machine);
  if (chart) writeFileSync(join(docs, 'speed.svg'), chart);
}

module.exports = { publish };
