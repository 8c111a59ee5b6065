// The command's parser, its help and the checks of sortFile's options all read this table.
import * as is from './flag-values';
import type { FormatName, SortFileOptions } from './types';

/** `usage` is as `--help` prints it, and the parser takes the flag's names from it. */
export type Flag = readonly [usage: string, value: is.Value, formats: readonly FormatName[], help?: string];

export const COMMAND_ONLY = ['output', 'quiet', 'help', 'version'] as const;
/** The option of sortFile, or the member of the parsed command, that a flag sets. */
export type FlagName = Exclude<keyof SortFileOptions, 'signal' | `on${string}`> | (typeof COMMAND_ONLY)[number];

const ALL: readonly FormatName[] = ['lines', 'csv', 'tsv', 'columns', 'jsonl', 'json', 'log', 'f64'];
const LINES: readonly FormatName[] = ['lines'];
const LOGS: readonly FormatName[] = ['log'];
const TABLES: readonly FormatName[] = ['csv', 'tsv', 'columns'];
const CELLS: readonly FormatName[] = [...TABLES, 'jsonl', 'json'];
const DATES: readonly FormatName[] = [...CELLS, 'log'];
const TEXT: readonly FormatName[] = [...CELLS, 'lines'];
const ROWS: readonly FormatName[] = [...TABLES, 'jsonl', 'lines', 'log'];

const FORMAT_HELP = `lines, csv, tsv, columns, jsonl, json, log or f64. Without it: log for any flag under Logs; \
lines for any under Lines; else by the extension; else with --by, by the content`;
const BY_HELP = `headers, column numbers or dotted paths, each with any of :asc :desc :nulls-first :nulls-last :text \
:natural :icase :number :date :duration :size :amount :unit :month :weekday :version :ip :order=S/M/L`;

export const FLAGS: Readonly<Record<FlagName, Flag>> = {
  format: ['--format NAME', is.oneOf(ALL), ALL, FORMAT_HELP],
  explain: ['--explain', is.ON, ALL, 'sort nothing, but say how the input would be read'],
  reverse: ['-r, --reverse', is.ON, ALL],
  unique: ['-u, --unique', is.ON, ALL, 'keep the first of each set of records with equal keys'],
  stable: ['-s, --stable', is.ON, ALL, 'lines with equal keys keep their order, as other records always do'],
  output: ['-o, --output FILE', is.TEXT, ALL, 'replaced only once all is written, so it may be an input'],
  merge: ['-m, --merge', is.ON, ALL, 'the files are sorted already'],
  check: ['-c, --check', is.ON, ALL, 'exit with 1 at the first record out of order'],
  quiet: ['-C, --check-quietly', is.ON, ALL],
  top: ['--top N', is.COUNT, ALL, 'write only the first N records'],
  memory: ['-S, --memory, --buffer-size SIZE', is.SIZE, ALL, 'such as 512M, 2G or 25%; past it, runs go to disk'],
  tmpDir: ['-T, --temporary-directory DIR', is.TEXT, ALL],
  threads: ['--parallel N', is.POSITIVE, ALL, 'use at most N threads'],
  batchSize: ['--batch-size N', is.PLURAL, ALL, 'merge at most N inputs at once'],
  files0From: ['--files0-from FILE', is.INPUT, ALL, "read the inputs' names from FILE, each ended by a zero byte"],
  help: ['--help', is.ON, ALL],
  version: ['--version', is.ON, ALL],

  keys: ['-k, --key F[.C][bdfghiMnRrV][,F[.C][bdfghiMnRrV]]', is.LIST, LINES],
  fieldSeparator: ['-t, --field-separator CHAR', is.BYTE, LINES],
  numeric: ['-n, --numeric-sort', is.ON, LINES],
  generalNumeric: ['-g, --general-numeric-sort', is.ON, LINES],
  humanNumeric: ['-h, --human-numeric-sort', is.ON, LINES],
  versionSort: ['-V, --version-sort', is.ON, LINES],
  monthSort: ['-M, --month-sort', is.ON, LINES],
  randomSort: ['-R, --random-sort', is.ON, LINES],
  sort: ['--sort WORD', is.oneOf(Object.keys(is.SORT_WORDS)), LINES, 'one of the six above, such as month'],
  dictionaryOrder: ['-d, --dictionary-order', is.ON, LINES],
  ignoreNonprinting: ['-i, --ignore-nonprinting', is.ON, LINES],
  ignoreLeadingBlanks: ['-b, --ignore-leading-blanks', is.ON, LINES],
  ignoreCase: ['-f, --ignore-case', is.ON, LINES],
  zeroTerminated: ['-z, --zero-terminated', is.ON, LINES],

  by: ['--by LIST', is.LIST, CELLS, BY_HELP],
  per: [
    '--per LIST',
    is.LIST,
    CELLS,
    'as --by, but rows that tie are a group, and --top counts within each. -r, --natural and --locale do not apply to it',
  ],
  encoding: ['--encoding NAME', is.ENCODING, CELLS, 'found by itself among utf-8, utf-16le, utf-16be, windows-1252'],
  decimal: ['--decimal . | ,', is.DECIMAL, CELLS, 'for numbers that read both ways, such as 1,234'],
  missing: ['--missing A,B', is.LIST, CELLS, 'more values that count as missing'],
  delimiter: ['--delimiter CHAR', is.DELIMITER, ['csv', 'tsv'], 'found by itself among , ; tab |'],
  header: ['--no-header', is.OFF, TABLES, 'the first row is data'],
  quotes: ['--no-quotes', is.OFF, TABLES, 'a quote is an ordinary character'],
  escape: ['--escape', is.ON, TABLES, 'a backslash escapes the next character, as MySQL and Spark have it'],
  at: ['--at PATH', is.FILLED, ['json'], 'the array to sort inside a JSON document'],

  recordStart: ['--record-start REGEX', is.PATTERN, LOGS, 'the lines that start a record'],
  timeField: ['--time-field NAME', is.FILLED, LOGS, 'the field that holds the time in a line of JSON or logfmt'],
  since: ['--since TIME', is.TIME, LOGS, 'keep the entries from this time on'],
  until: ['--until TIME', is.TIME, LOGS, 'keep the entries before this time'],
  label: ['--label', is.ON, LOGS, "start each line with its file's name"],

  dateOrder: ['--date-order ORDER', is.DATE_ORDER, DATES, 'dmy, mdy or ymd, for dates such as 03/04/2020'],
  dateFormat: ['--date-format TEXT', is.FILLED, DATES, 'for other dates, with the codes of strftime: %d%m%Y'],
  timeZone: ['--time-zone [FILE=]ZONE', is.LIST, DATES, 'for times that name none: Asia/Tokyo, +02:00 or local'],

  natural: ['--natural', is.ON, TEXT, 'digits compare by value: file9 before file10'],
  locale: ['--locale TAG', is.LOCALE, TEXT, 'text compares as a language orders it: de, sv-SE'],

  skip: ['--skip N', is.COUNT_OR_NONE, ROWS, 'keep the first N lines on top'],
  comment: ['--comment TEXT', is.FILLED, ROWS, 'keep the leading lines that start with TEXT on top'],
  footer: ['--footer N', is.COUNT_OR_NONE, ROWS, 'keep the last N rows at the bottom'],
};

export const FLAG_NAMES = Object.keys(FLAGS) as readonly FlagName[];

/** Such as `['-k', '--key']`. */
export function spellingsOf(name: FlagName): string[] {
  return FLAGS[name][0].split(', ').map((spelling: string): string => spelling.split(' ', 1)[0]);
}
