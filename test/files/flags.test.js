const assert = require('node:assert/strict');
const { sortFile } = require('ordkit/files');
const { textSorter } = require('../support/files');
const { requireSource } = require('../support/source');

const sortText = textSorter(sortFile);
const words = (text) => text.trim().split(/\s+/);

/** The long flags that may be cut short, with the shortest form of each before the `|`. */
const ABBREVIATED = words(`
  ba|tch-size=2 bu|ffer-size=1M ch|eck di|ctionary-order fie|ld-separator=: fil|es0-from=a g|eneral-numeric-sort
  he|lp hu|man-numeric-sort ignore-c|ase ignore-l|eading-blanks ignore-n|onprinting k|ey=1 me|rge mo|nth-sort
  n|umeric-sort o|utput=a p|arallel=1 random-sor|t re|verse so|rt=month st|able t|emporary-directory=a u|nique
  version-|sort z|ero-terminated`);

const TABLES = 'csv tsv columns';
const FORMATS = words(`lines ${TABLES} jsonl json log f64`);
/** The formats, and the flags that only they take. */
const TAKERS = {
  lines: '-k1 -t: -n -g -h -V -M -R -d -i -b -f -z',
  'csv tsv': '--delimiter=,',
  [TABLES]: '--no-header --no-quotes --escape',
  [`${TABLES} jsonl json`]: '--by=a --per=a --encoding=utf8 --decimal=. --missing=a',
  [`${TABLES} jsonl json log`]: '--date-order=dmy --date-format=%Y --time-zone=UTC',
  [`${TABLES} jsonl json lines`]: '--natural --locale=en',
  [`${TABLES} jsonl log lines`]: '--skip=1 --comment=# --footer=1',
  json: '--at=a',
  log: '--record-start=a --time-field=a --since=2024-01-01 --until=2024-01-01 --label',
  [FORMATS.join(' ')]: '-r -u -s -m -c --top=1 -S1M --parallel=1 --batch-size=2',
};

describe('flags', () => {
  let parseCommand;
  before(() => ({ parseCommand } = requireSource('cli/arguments')));

  it("takes every abbreviation of GNU sort's flags, down to the shortest that tells them apart", () => {
    for (const entry of ABBREVIATED) {
      const [, name, value] = /([^=]+)(.*)/.exec(entry.replace('|', ''));
      const cut = (length) => parseCommand([`--${name.slice(0, length)}${value}`]);
      const shortest = entry.indexOf('|');
      for (let length = shortest; length < name.length; length++) assert.deepEqual(cut(length), cut(name.length));
      for (let length = 1; length < shortest; length++)
        if (name.slice(0, length) !== 'version') assert.throws(() => cut(length), /is ambiguous/);
    }
  });

  it('refuses each flag in just the formats that it does not apply to', async () => {
    for (const [takers, flags] of Object.entries(TAKERS)) {
      for (const flag of words(flags)) {
        for (const format of FORMATS) {
          const message = await sortText('', { ...parseCommand([flag]).options, format }).catch(String);
          const refusal = `${/^--[^=]+|^-./.exec(flag)[0]} does not apply to the format ${format};`;
          assert.equal(message.includes(refusal), !words(takers).includes(format), `${flag}, ${format}: ${message}`);
        }
      }
    }
  });

  it('names the formats that a refused flag needs', async () => {
    await assert.rejects(sortText('', { timeZone: 'UTC' }), /format lines; it needs --format 'csv', .* or 'log'$/);
    await assert.rejects(sortText('', { format: 'csv', label: true }), /format csv; it needs --format 'log'$/);
  });

  it('takes a flag for logs to mean that format', async () => {
    for (const flag of words(TAKERS.log))
      await assert.rejects(sortText('', parseCommand([flag, '-n']).options), /-n does not apply to the format log/);
  });

  it('gathers every --time-zone', () => {
    const { options } = parseCommand(['--time-zone', 'UTC', '--time-zone=a.log=+02:00']);
    assert.deepEqual(options, { timeZone: ['UTC', 'a.log=+02:00'] });
  });

  it("refuses a value of the wrong kind, and the command's own flags as options", async () => {
    for (const options of [{ since: 5 }, { until: new Date(NaN) }, { timeZone: [1] }, { timeField: '' }, { label: 1 }])
      await assert.rejects(sortText('', options), new RegExp(`option '${Object.keys(options)}' must be`));
    for (const name of ['output', 'quiet', 'help', 'version'])
      await assert.rejects(sortText('', { [name]: true }), /unknown option/);
  });

  it('has help for every flag, which names none that the parser lacks', () => {
    const help = requireSource('cli/help').helpText();
    const named = new Set(help.match(/(?<= )--?[a-zA-Z][\w-]*/g));
    for (const flag of named) parseCommand([flag, '1']);
    for (const flag of words(Object.values(TAKERS).join(' '))) assert.ok(named.has(/^--[^=]+|^-./.exec(flag)[0]), flag);
    for (const word of ['else with --by,', ':order=S/M/L']) assert.ok(help.replace(/\s+/g, ' ').includes(word), word);
  });
});
