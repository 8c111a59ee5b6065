// Whole processes, start-up included. Each writes a new file.
const { execFileSync, spawnSync } = require('node:child_process');
const { rmSync } = require('node:fs');
const { join } = require('node:path');
const { times } = require('../support/data');
const {
  accessLog,
  events,
  exportedTable,
  flightTable,
  jsonLog,
  lines,
  log,
  mixedTable,
  narrowTable,
  output,
  teamTable,
  wideTable,
  zipcodeTable,
} = require('../support/files');
const { watchOnce } = require('../support/stall');
const { root } = require('../support/subject');
const { median } = require('../support/timing');

const COMMAND = join(root, 'dist', 'cli.js');
const DUCKDB = [process.execPath, join(__dirname, '..', 'support', 'duckdb-sort.js')];

function timeProcess([file, ...args]) {
  rmSync(output, { force: true });
  const start = performance.now();
  execFileSync(file, args, { env: { ...process.env, LC_ALL: 'C' }, stdio: 'ignore' });
  return performance.now() - start;
}

function peakMegabytes([file, ...args]) {
  const report = join(__dirname, '..', 'support', 'report-peak.js');
  return Number(spawnSync(file, ['--require', report, ...args], { encoding: 'utf8' }).stderr);
}

/** `commands` gets the input's path, and gives ordkit's arguments and each peer's whole command. */
function processes(name, input, commands, targets = {}, { rounds = 5, ...details } = {}) {
  function measure() {
    const { ordkit, ...peers } = commands(input());
    const all = Object.entries({ ordkit: [process.execPath, COMMAND, ...ordkit], ...peers });
    const megabytes = peakMegabytes(all[0][1]);
    const samples = times(rounds, () => all.map(([, command]) => timeProcess(command)));
    const results = Object.fromEntries(
      all.map(([contender], i) => [contender, { ms: median(samples.map((round) => round[i])) }]),
    );
    rmSync(output, { force: true });
    return { ...results, ordkit: { ...results.ordkit, megabytes } };
  }
  return { name, targets, measure, ...details };
}

const besideGnu =
  (...flags) =>
  (path) => ({ ordkit: [...flags, path, '-o', output], 'GNU sort': ['sort', ...flags, path, '-o', output] });
const sortBy = (by, path, ...flags) => ['--by', by, ...flags, path, '-o', output];
const besideDuckDb = (by) => (path) => ({
  ordkit: sortBy(by, path),
  DuckDB: [...DUCKDB, path, output, by.replaceAll('user', 't.user')],
});
const logBesideGnu = (path) => ({ ...besideGnu()(path), ordkit: ['--format', 'log', path, '-o', output] });
/** GNU sort needs the year, the month, the day and the time of day. */
const accessLogBesideGnu = (path) => ({
  ...besideGnu('-s', '-t', ' ', '-k4.9,4.12n', '-k4.5,4.7M', '-k4.2,4.3n', '-k4.14,4.21')(path),
  ordkit: ['--format', 'log', path, '-o', output],
});
const logBesideJsonLines = (path) => ({
  ordkit: ['--format', 'log', path, '-o', output],
  '--format jsonl': [process.execPath, COMMAND, ...sortBy('time', path, '--format', 'jsonl')],
});
const besideNode = (path) => ({ ordkit: [path], 'node -e 0': [process.execPath, '-e', '0'] });
const besideOneThread = (path) => ({
  ordkit: sortBy('price', path, '--parallel', '2'),
  '--parallel 1': [process.execPath, COMMAND, ...sortBy('price', path, '--parallel', '1')],
});
const topTen = (path) => ({
  ordkit: sortBy('price', path, '--top', '10'),
  DuckDB: [...DUCKDB, path, output, 'price LIMIT 10'],
});
const topOfEachTeam = (path) => ({
  ordkit: sortBy('score:desc', path, '--per', 'team:text', '--top', '3'),
  DuckDB: [
    ...DUCKDB,
    path,
    output,
    'QUALIFY row_number() OVER (PARTITION BY team ORDER BY score DESC) <= 3 ORDER BY team, score DESC',
  ],
});

const narrow = narrowTable(83e6);

/** Its second peer is ten sorts of a tenth of the data, in memory. */
function tenTimesTheSize() {
  const commands = (path) => ({
    ordkit: sortBy('price', path, '-S', '256M'),
    DuckDB: [...DUCKDB, path, output, 'price', '256MiB'],
    small: [process.execPath, COMMAND, ...sortBy('price', narrow())],
  });
  const targets = { DuckDB: 1, 'ten times 83 MB': 0.75 };
  const details = processes('830 MB CSV by a number, -S 256M', narrowTable(83e7), commands, targets, {
    rounds: 3,
    maxMegabytes: 356,
  });
  function measure() {
    const { small, ...results } = details.measure();
    return { ...results, 'ten times 83 MB': { ms: 10 * small.ms } };
  }
  return { ...details, measure };
}

function stall(name, input, options, environment) {
  async function measure() {
    const { sortFile } = require(join(root, 'dist', 'files.js'));
    const [path, stalls] = [input(), []];
    for (let round = 0; round < 5; round++) {
      rmSync(output, { force: true });
      stalls.push((await watchOnce(() => sortFile(path, output, options))).stall);
    }
    rmSync(output);
    return { ordkit: { ms: median(stalls) } };
  }
  return { name: `longest stall, ${name}`, targets: {}, maxMilliseconds: 20, environment, measure };
}

const FALLBACK = { ORDKIT_BACKEND: 'js' };

module.exports = [
  processes('83 MB CSV by a number', narrow, besideDuckDb('price'), { DuckDB: 1.5 }),
  processes('100 MB CSV with CRLF and quotes, by a number', exportedTable, besideDuckDb('price'), { DuckDB: 2.5 }),
  processes('215 MB wide CSV by a number', wideTable, besideDuckDb('price'), { DuckDB: 2 }),
  processes('215 MB wide CSV by country and city', wideTable, besideDuckDb('country,city'), { DuckDB: 2 }),
  processes('90 MB CSV by a date, then text', mixedTable(9e7), besideDuckDb('day,name'), { DuckDB: 1.5 }),
  processes('175 MB of JSON Lines by a number', events, besideDuckDb('price'), { DuckDB: 2.2 }),
  processes('175 MB of JSON Lines by two texts', events, besideDuckDb('user.country,user.name'), { DuckDB: 1.5 }),
  processes('100 MB of flights by delay and date', flightTable, besideDuckDb('delay,date'), { DuckDB: 1.5 }),
  processes('100 MB of zip codes by state and city', zipcodeTable, besideDuckDb('state,city'), { DuckDB: 1.5 }),
  processes('83 MB CSV, --top 10', narrow, topTen, { DuckDB: 1.5 }, { maxMegabytes: 120 }),
  processes('830 MB CSV, --top 10', narrowTable(83e7), topTen, { DuckDB: 1.5 }, { rounds: 3, maxMegabytes: 120 }),
  processes('4M-row CSV, --top 3 of 250 groups', teamTable, topOfEachTeam, { DuckDB: 1.2 }, { maxMegabytes: 120 }),
  tenTimesTheSize(),
  processes('83 MB CSV, --parallel 2', narrow, besideOneThread, { '--parallel 1': 1.6 }),
  processes('83 MB CSV by a number, fallback', narrow, besideDuckDb('price'), {}, { environment: FALLBACK }),
  processes('100 MB of short lines', lines(1e8), besideGnu(), { 'GNU sort': 4 }),
  processes('100 MB of ISO logs, --format log', log, logBesideGnu, { 'GNU sort': 1 }),
  processes('80 MB access log, --format log', accessLog, accessLogBesideGnu, { 'GNU sort': 2.5 }),
  processes('80 MB JSON log, --format log', jsonLog, logBesideJsonLines, { '--format jsonl': 0.8 }),
  processes('100 MB of lines, -k2', lines(1e8), besideGnu('-k2')),
  processes('100 MB of lines, -S 64M', lines(1e8), besideGnu('-S', '64M'), {}, { maxMegabytes: 164 }),
  processes(
    '1 GB of lines, -S 64M',
    lines(1e9),
    besideGnu('-S', '64M'),
    { 'GNU sort': 1 },
    { rounds: 1, maxMegabytes: 164 },
  ),
  stall('sortFile of 83 MB CSV', narrow, { by: 'price' }),
  stall('sortFile of 83 MB CSV, unique, in 32 MB', narrow, { by: 'name', unique: true, memory: '32M' }),
  stall('sortFile of 175 MB of JSON Lines', events, { by: 'user.city' }),
  stall('sortFile of 83 MB CSV, fallback', narrow, { by: 'price' }, FALLBACK),
  processes('ten lines', lines(1), besideNode, { 'node -e 0': 0.67 }, { rounds: 41 }),
  processes('ten rows of CSV', mixedTable(40), besideNode, { 'node -e 0': 0.85 }, { rounds: 41 }),
];
