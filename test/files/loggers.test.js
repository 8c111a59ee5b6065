const assert = require('node:assert/strict');
const { sortFile } = require('ordkit/files');
const { lines, useFolder, warningSorter } = require('../support/files');
const { WITH_YEAR, WITHOUT_YEAR } = require('../support/loggers');

const sortLog = (texts, options) => warningSorter(sortFile)(texts, { format: 'log', ...options });
const START = Date.UTC(2024, 2, 14, 9);
const HOUR = 3_601_001;
/** Each is earlier than the one before. */
const misleading = (i) => `${2020 - i}-01-01 10:00:00 is past`;
const named = (name) => WITH_YEAR.find((logger) => logger.name === name).write;

describe("real loggers' formats", () => {
  for (const { name, write } of [...WITH_YEAR, ...WITHOUT_YEAR]) {
    it(`sorts ${name} by its own times, not by those in its messages`, async () => {
      const entries = [0, 1, 2, 3, 4, 5].map((i) => write(START + i * HOUR, `x ${misleading(i)}`));
      const { output, warnings } = await sortLog(lines([3, 5, 0, 4, 2, 1].map((i) => entries[i])));
      assert.deepEqual({ output, warnings }, { output: lines(entries), warnings: '' });
    });
  }

  it('puts them all on one scale', async () => {
    const entries = [0, 1].flatMap((round) =>
      WITH_YEAR.map(({ write }, i) => write(START + (100 * round + i) * HOUR, 'x')),
    );
    const files = WITH_YEAR.map((_, i) => lines(entries[i], entries[i + WITH_YEAR.length]));
    assert.deepEqual(await sortLog(files.toReversed(), { timeZone: 'UTC' }), { output: lines(entries), warnings: '' });
  });

  it('sorts any of them that `cat` has put below another', async () => {
    const first = [1, 3, 5].map((i) => named('Spring Boot')(START + i * HOUR, 'x'));
    for (const { name, write } of WITH_YEAR) {
      const second = [0, 2, 4].map((i) => write(START + i * HOUR, 'x'));
      const output = lines(second.flatMap((entry, i) => [entry, first[i]]));
      assert.deepEqual(await sortLog(lines(first, second), { timeZone: 'UTC' }), { output, warnings: '' }, name);
    }
  });

  it('takes a form that first shows after the sample', async () => {
    const first = Array.from({ length: 3000 }, (_, i) => named('Spring Boot')(START + HOUR + i, 'x'));
    for (const name of ['Apache access', 'pino', 'logrus', 'Compose, JSON', 'Squid']) {
      const late = named(name)(START, 'x');
      assert.ok((await sortLog(lines(first, late))).output === lines(late, first), name);
    }
  });

  it('settles the forms of each prefix apart', async () => {
    const entries = ['Redis', 'auditd', 'CloudTrail', 'Redis', 'auditd', 'CloudTrail'].map(
      (name, i) => `${name}-1  | ${named(name)(START + i * HOUR, 'x')}`,
    );
    assert.deepEqual(await sortLog(lines(entries.toReversed()), { timeZone: 'UTC' }), {
      output: lines(entries),
      warnings: '',
    });
    const quoting = lines(`db-1 | ${named('MySQL')(START, 'x')}`, entries[0], 'db-1 | row=1,2001-01-01T00:00:00Z');
    assert.match((await sortLog(quoting)).warnings, /stream:3: .* starts no record/);
  });

  it('keeps the rows that a message lists with their entry', async () => {
    const rows = [1, 2, 3].map((i) => `id=${i},2024-03-14T08:00:0${i}Z`);
    const text = lines('2024-03-14T09:00:00Z rows:', rows, '2024-03-14T09:00:01Z done');
    const { output, warnings } = await sortLog(text);
    assert.equal(output, text);
    assert.match(warnings, /stream:2: .* starts no record/);
  });

  it('does not let a date of another form at the start of a line of a message win', async () => {
    const entries = [1, 2, 3].map((i) => `${named('Apache error')(START + i * HOUR, 'due')}\n${misleading(i)}`);
    const { output, warnings } = await sortLog(lines(entries.toReversed()));
    assert.equal(output, lines(entries));
    assert.match(warnings, /^stream:2: .* starts no record[^\n]*$/);
    const long = Array.from({ length: 3000 }, (_, i) => named('Apache error')(START + i, 'x'));
    assert.match((await sortLog(lines(long, misleading(0)))).warnings, /stream:3001: .* a new form/);
  });

  it('warns of an entry whose time it cannot find or read', async () => {
    const entry = '{"time":"2024-03-14T09:00:00Z"}';
    assert.match(
      (await sortLog(lines(entry, '{"msg":"due 2001-01-01 10:00:00"}'))).warnings,
      /stream:2: .*--time-field/,
    );
    assert.match((await sortLog(lines('{"msg":"a"}', entry))).warnings, /stream:1: .*--time-field/);
    assert.match(
      (await sortLog(lines(entry, '20240314-090001 a'))).warnings,
      /stream:2: '20240314-090001' .*--date-format/,
    );
    await assert.rejects(sortLog(lines('{"msg":"a"}')), /--time-field/);
    await assert.rejects(sortLog(lines(entry), { timeField: 'seen' }), /in the field 'seen'/);
    await assert.rejects(sortLog([lines(entry), lines('[    2.227420] a')]), /since the boot/);
  });

  it('takes the first time in each line, with a warning, where no field of JSON is one', async () => {
    for (const write of [
      (time) => `{"msg":"started at ${time}"}`,
      (time) => `{"when":"${time}"} ok`,
      (time) => `{"when":"${time}","n":oops}`,
      (time, i) => `{"step${i}":"${time}"}`,
    ]) {
      const entries = [1, 2, 3, 4].map((i) => write(`2024-03-01T10:00:0${i}Z`, i));
      const { output, warnings } = await sortLog(lines(entries.toReversed()));
      assert.equal(output, lines(entries));
      assert.match(warnings, /the first time in each line.*--time-field/);
    }
  });

  it('sorts logs of JSON with several names for the time, which cat has joined', async () => {
    const entry = (name, i) => `{"${name}":"${new Date(START + 1000 * i).toISOString()}"}`;
    const usual = Array.from({ length: 2000 }, (_, i) => entry('time', i + 2));
    const far = '{"expires":"2001-01-01T00:00:00Z"}';
    const { output, warnings } = await sortLog(lines(...usual, entry('when', 1), far, entry('date', 0)));
    assert.equal(output, lines(entry('date', 0), entry('when', 1), far, ...usual));
    assert.match(warnings, /stream:2001: .*starts a record; see --time-field/);
  });

  it('names a nested field that would do as well as the one it takes', async () => {
    const entry = '{"event":{"when":"2024-03-01T10:00:00Z"},"born":"2001-01-01T00:00:00Z"}';
    assert.match((await sortLog(lines(entry))).warnings, /'born', not 'event.when'/);
  });

  it('warns of a bound with no zone only beside times that have one', async () => {
    const since = '2024-03-01 09:30';
    const warningsOf = async (time, options) => (await sortLog(lines(`${time} up`), { since, ...options })).warnings;
    assert.match(await warningsOf('2024-03-01T10:00:00+01:00'), /--since names no zone/);
    assert.match(await warningsOf('2024-03-01 10:00:00', { timeZone: 'stream=+01:00' }), /--since names no zone/);
    assert.equal(await warningsOf('2024-03-01T10:00:00+01:00', { timeZone: '+01:00' }), '');
    assert.equal(await warningsOf('2024-03-01 10:00:00'), '');
  });

  it('names the field of --time-field where an entry lacks it', async () => {
    const text = lines('{"w":"2024-03-01T10:00:05Z"}', '{"time":"2024-03-01T10:00:01Z"}');
    const { output, warnings } = await sortLog(text, { timeField: 'w' });
    assert.equal(output, text);
    assert.match(warnings, /stream:2: .*no time in 'w'/);
  });

  it('takes --time-field, and asks for it where two fields would do', async () => {
    const entries = [1, 2].map((i) =>
      JSON.stringify({ due: `202${4 - i}-01-01T00:00:00Z`, at: `2024-03-14T09:00:0${i}Z`, a: { b: START + i } }),
    );
    assert.match((await sortLog(lines(entries))).warnings, /'due', not 'at'.*--time-field/);
    for (const timeField of ['at', 'a.b'])
      assert.deepEqual(await sortLog(lines(entries.toReversed()), { timeField }), {
        output: lines(entries),
        warnings: '',
      });
    const pairs = [
      'ts=2030-01-01T00:00:00Z seen=2024-03-14T09:00:01Z',
      'ts=2020-01-01T00:00:00Z seen=2024-03-14T09:00:02Z',
    ];
    assert.equal((await sortLog(lines(pairs.toReversed()), { timeField: 'seen' })).output, lines(pairs));
  });

  it('does not take a date in the message for a time that it cannot read', async () => {
    await assert.rejects(sortLog(lines('20240314-090001 due 2020-01-01 10:00:00')), /--date-format/);
    const table = lines('2024-03-14 09:00:00 rows:', 'id | at', ' 1 | x', '2 | 2020-01-01 10:00:00');
    assert.match((await sortLog(table)).warnings, /stream:4: .* far from the time above/);
  });

  it('finds a time after a letter, after an object, and deep in one', async () => {
    for (const line of ['E%', '{"a":1} % x', '{"a":{"b":{"c":{"d":"%"}}}}', '{"line":"[%] x"}', '20240314-090001 %']) {
      const entries = [1, 2].map((i) => line.replace('%', `2024-03-14 09:00:0${i}`));
      assert.deepEqual(await sortLog(lines(entries.toReversed())), { output: lines(entries), warnings: '' });
    }
  });

  it('reads the time of a JSON entry that is cut short', async () => {
    const entries = ['{"time":"2024-03-14T09:00:01Z","msg":"cu', '{"time":"2024-03-14T09:00:02Z"}'];
    assert.deepEqual(await sortLog(lines(entries.toReversed())), { output: lines(entries), warnings: '' });
  });
});

describe("syslog's years", () => {
  const folder = useFolder();
  const on = (...days) => days.map((day) => `${day} 12:00:00 h a[1]: x`);

  it("follow from the file's sequence across long gaps", async () => {
    for (const days of [
      ['Nov  3', 'Feb 20'],
      ['Sep 20', 'Mar  1'],
      ['Mar  1', 'May  1', 'Aug  1', 'Dec  1', 'Apr  1', 'May  1', 'Nov  1', 'Jul  1'],
    ]) {
      const { output, warnings } = await sortLog(lines(on(...days)), { reverse: true });
      assert.equal(output, lines(on(...days).toReversed()));
      assert.match(warnings, /cross a new year/);
    }
  });

  it('are one year in a file that is out of order', async () => {
    const { output } = await sortLog(lines(on('Sep  1', 'Feb  1', 'Aug  1', 'Jan 20', 'May  1')));
    assert.equal(output, lines(on('Jan 20', 'Feb  1', 'May  1', 'Aug  1', 'Sep  1')));
    assert.match((await sortLog(lines(on('Jul  1', 'Mar  1')))).warnings, /stream:2: .* go back 122 days/);
  });

  it('go back through rotated files, in whatever order they are given', async () => {
    const parts = [on('Mar  5', 'Jun  1'), on('Jul  1', 'Oct  1'), on('Nov  1', 'Feb  1'), on('Apr  1', 'May  1')];
    for (const suffixes of [
      ['.3', '.2', '.1', ''],
      ['-20230602', '-20231002', '-20240202', ''],
    ]) {
      const paths = parts.map((part, i) => folder.write(`syslog${suffixes[i]}`, lines(part)));
      for (const order of [paths, paths.toReversed(), paths.toSorted()])
        assert.equal(folder.run(['--format', 'log', ...order]).stdout, lines(...parts));
    }
  });
});
