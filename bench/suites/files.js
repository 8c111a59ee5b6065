// Whole processes, start-up included. Each writes a new file.
const { execFileSync, spawnSync } = require('node:child_process');
const { appendFileSync, existsSync, mkdirSync, renameSync, rmSync, statSync } = require('node:fs');
const { join } = require('node:path');
const { random, times, words } = require('../support/data');
const { median } = require('../support/timing');

const { root } = require('../support/subject');
const folder = join(__dirname, '..', '..', '.cache', 'bench-files');
const output = join(folder, 'output');
const COMMAND = join(root, 'dist', 'cli.js');

/** Makes the file once, and keeps it for later runs. */
function generated(name, bytes, makeLine, header = '') {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  const list = words();
  const word = () => random.pick(list);
  mkdirSync(folder, { recursive: true });
  rmSync(output, { force: true });
  appendFileSync(output, header);
  for (let id = 0; statSync(output).size < bytes;)
    appendFileSync(output, times(bytes > 1e6 ? 20_000 : 10, () => makeLine(word, id++)).join(''));
  renameSync(output, path);
  return path;
}

const phrase = (word) => `${word()} ${word()}\n`;
const price = () => (random() * 1e5).toFixed(2);
const day = () => new Date(random() * 2e12).toISOString().slice(0, 10);
const csvRow = (word, id) => `${id},${word()},"${word()}, ${word()}",${price()},${day()},${random.below(1000)}\n`;
const jsonRow = (word, id) =>
  `${JSON.stringify({ id, name: word(), order: { price: Number(price()), day: day() } })}\n`;
const text = (bytes) => generated(`lines-${bytes}.txt`, bytes, phrase);
const table = () => generated('table.csv', 90e6, csvRow, 'id,name,place,price,day,count\n');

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
function processes(name, input, commands, targets = {}, { rounds = 3, maxMegabytes } = {}) {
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
  return { name, targets, maxMegabytes, measure };
}

const besideGnu =
  (...flags) =>
  (path) => ({ ordkit: [...flags, path, '-o', output], 'GNU sort': ['sort', ...flags, path, '-o', output] });
const besideDuckDb =
  (column, ...flags) =>
  (path) => ({
    ordkit: ['--by', column, ...flags, path, '-o', output],
    DuckDB: [process.execPath, join(__dirname, '..', 'support', 'duckdb-sort.js'), path, output, column],
  });
const besideNode = (path) => ({ ordkit: [path], 'node -e 0': [process.execPath, '-e', '0'] });
const alone =
  (...flags) =>
  (path) => ({ ordkit: [...flags, path, '-o', output] });

module.exports = [
  processes('100 MB of short lines', () => text(1e8), besideGnu(), { 'GNU sort': 2 }),
  processes('100 MB of lines, -k2', () => text(1e8), besideGnu('-k2')),
  processes('100 MB of lines, -S 64M', () => text(1e8), besideGnu('-S', '64M'), {}, { maxMegabytes: 164 }),
  processes(
    '1 GB of lines, -S 64M',
    () => text(1e9),
    besideGnu('-S', '64M'),
    { 'GNU sort': 1 },
    { rounds: 1, maxMegabytes: 164 },
  ),
  processes('90 MB CSV by a number', table, besideDuckDb('price'), { DuckDB: 1.25 }),
  processes('90 MB CSV by a date, then text', table, besideDuckDb('day,name')),
  processes('90 MB CSV by a number, -S 32M', table, alone('--by', 'price', '-S', '32M'), {}, { maxMegabytes: 132 }),
  processes(
    '100 MB of JSON Lines by a nested number',
    () => generated('orders.jsonl', 1e8, jsonRow),
    alone('--by', 'order.price'),
  ),
  processes('ten lines', () => text(1), besideNode, { 'node -e 0': 0.67 }, { rounds: 41 }),
  processes(
    'ten rows of CSV',
    () => generated('ten.csv', 40, csvRow, 'id,name,place,price,day,count\n'),
    besideNode,
    {},
    { rounds: 41 },
  ),
];
