// Works out from the start of a table how it is written, and where its header is.
import { plainBytes } from '../../base/bytes';
import { COMMA, CR, LF, QUOTE, TAB } from '../ascii';
import { Cell } from '../columns/cell';
import type { Settings } from '../options';
import type { Alignment } from './aligned-rows';
import { type Dialect, NO_DELIMITER, RowScanner, UNCLOSED } from './csv-rows';

export interface Layout {
  readonly dialect: Dialect;
  readonly lineEnd: Uint8Array;
  /** Undefined where there is no header. */
  readonly header: readonly string[] | undefined;
  /** The bytes and the lines that the header and the rows above it take. */
  readonly headBytes: number;
  readonly headLines: number;
  /** The usual number of cells in a row. */
  readonly width: number;
  /** The cells of the first rows below the header. */
  readonly rows: readonly (readonly string[])[];
  /** Only for columns that are aligned by spaces. */
  readonly alignment?: Alignment;
}

interface SampleRow {
  readonly cells: readonly string[];
  readonly end: number;
  readonly lines: number;
}

/** The start of the table as one dialect reads it. */
interface Trial {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  readonly width: number;
  readonly headerRow: number;
  readonly score: number;
  readonly quotesAreSound: boolean;
  readonly sawEnough: boolean;
}

/** The ones less likely to occur in a cell come first, and win a tie. */
const DELIMITERS: readonly number[] = [TAB, 0x3b, 0x7c, COMMA];
export const TRIAL_ROWS: number = 200;
export const MAX_COLUMNS: number = 1 << 16;

/** Undefined where more of the file is needed. `wanted` are the names that the header should have. */
export function findLayout(
  start: Buffer,
  final: boolean,
  legacy: boolean,
  wanted: readonly string[],
  settings: Settings,
): Layout | undefined {
  const newline = findNewline(start);
  const declared =
    settings.delimiter ??
    (settings.format === 'tsv' ? '\t' : /^"?sep=(.)"?[\r\n]/i.exec(start.toString('latin1', 0, 10))?.[1]);
  const attempt = (delimiter: number): Trial => {
    const dialect: Dialect = { delimiter, newline, legacy, quotes: settings.quotes !== false };
    const trial = runTrial(start, final, dialect, wanted, settings);
    // Many programs write tab-separated text with no quoting, and then a quote is just a character.
    return delimiter === TAB && !trial.quotesAreSound
      ? runTrial(start, final, { ...dialect, quotes: false }, wanted, settings)
      : trial;
  };
  const present = DELIMITERS.filter((delimiter: number): boolean => delimiter === TAB || start.includes(delimiter));
  const trials = (declared ? [declared.charCodeAt(0)] : [...present, NO_DELIMITER]).map(attempt);
  const { dialect, rows, width, headerRow, sawEnough } = trials.reduce((best: Trial, trial: Trial): Trial =>
    trial.score > best.score ? trial : best,
  );
  if (!sawEnough) return undefined;
  const head = rows.slice(0, headerRow + 1);
  const firstEnd = rows[Math.max(headerRow, 0)]?.end ?? 0;
  const firstRow = start
    .toString('latin1', rows[headerRow - 1]?.end ?? 0, firstEnd)
    .split(String.fromCharCode(dialect.delimiter));
  return {
    dialect: {
      ...dialect,
      spaced: firstRow.length > 1 && firstRow.slice(1).every((cell: string): boolean => cell.startsWith(' ')),
    },
    lineEnd:
      newline === LF && start[firstEnd - 2] === CR && start[firstEnd - 1] === LF
        ? Uint8Array.of(CR, LF)
        : Uint8Array.of(newline),
    header: rows[headerRow]?.cells,
    headBytes: rows[headerRow]?.end ?? 0,
    headLines: head.reduce((lines: number, row: SampleRow): number => lines + row.lines, 0),
    width,
    rows: rows
      .slice(headerRow + 1)
      .map(({ cells }: SampleRow): readonly string[] => cells)
      .filter((cells: readonly string[]): boolean => cells.some(Boolean)),
  };
}

/** A name without the differences that people do not mean. */
export function looseName(name: string): string {
  return name
    .normalize('NFC')
    .replace(/[\s\ufeff\u200b]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** CR only where most line ends outside quotes are a CR alone. */
export function findNewline(start: Uint8Array): number {
  if (!start.includes(CR)) return LF;
  const balance = [0, 0];
  let quoted = 0;
  for (let i = 0; i < start.length; i++) {
    if (start[i] === QUOTE) quoted ^= 1;
    else if (start[i] === LF) balance[quoted]++;
    else if (start[i] === CR && start[i + 1] !== LF) balance[quoted]--;
  }
  return (balance[0] || balance[1]) < 0 ? CR : LF;
}

function runTrial(
  start: Buffer,
  final: boolean,
  dialect: Dialect,
  wanted: readonly string[],
  settings: Settings,
): Trial {
  const bytes = plainBytes(start);
  const scanner = new RowScanner(dialect, Math.min(start.length + 1, MAX_COLUMNS));
  const cell = new Cell();
  const rows: SampleRow[] = [];
  const filled: SampleRow[] = [];
  let end = 0;
  while (
    end < start.length &&
    filled.length < TRIAL_ROWS &&
    (end = scanner.scan(bytes, end, start.length, final)) >= 0
  ) {
    const cells = Array.from({ length: Math.min(scanner.count, MAX_COLUMNS) }, (_: unknown, i: number): string =>
      scanner.readCell(i, cell).text.trim(),
    );
    rows.push({ cells, end, lines: 1 + scanner.breaks });
    if (cells.some(Boolean)) filled.push(rows[rows.length - 1]);
  }
  const width = commonest(filled.map(({ cells }: SampleRow): number => cells.length));
  const header = settings.header === false ? undefined : findHeader(filled, width, wanted);
  const headerRow = header ? rows.indexOf(header) : -1;

  const regular =
    filled.filter(({ cells }: SampleRow): boolean => cells.length === width).length / Math.max(filled.length, 1);
  // One named column after R's row names. An unquoted comma is more likely part of the cell.
  const hasRowNames =
    wanted.length > 0 &&
    width === 2 &&
    (dialect.delimiter === TAB || start[header?.end ?? 0] === QUOTE) &&
    filled.every((row: SampleRow): boolean => row === header || row.cells.length === 2);
  const splits = (header?.cells.length ?? width) > 1 || hasRowNames;
  const quotesAreSound = end !== UNCLOSED && !scanner.sawStrayQuote;
  // One column is the answer only where no delimiter splits the header.
  const plausibility = dialect.delimiter === NO_DELIMITER ? 0.5 : splits ? 1 + regular + Number(quotesAreSound) / 2 : 0;
  const score = plausibility + (header && hasAll(header.cells, wanted) ? 4 : 0);
  return {
    dialect,
    rows,
    width,
    headerRow,
    score,
    quotesAreSound,
    sawEnough: final || end === UNCLOSED || filled.length > 2,
  };
}

function findHeader(rows: readonly SampleRow[], width: number, wanted: readonly string[]): SampleRow | undefined {
  const likeliest = rows.find((row: SampleRow): boolean => !isTitle(row, width)) ?? rows[0];
  return !likeliest || hasAll(likeliest.cells, wanted)
    ? likeliest
    : (rows.find((row: SampleRow): boolean => hasAll(row.cells, wanted)) ?? likeliest);
}

function isTitle({ cells }: SampleRow, width: number): boolean {
  const count = cells.filter(Boolean).length;
  if (width === 1) return /^sep=/i.test(cells[0]);
  if (cells.length < width) return 2 * count <= width || cells[0].startsWith('#');
  // A spreadsheet pads a title to the table's width.
  return cells[0] !== '' && (count === 1 || 3 * count <= width);
}

export function hasAll(cells: readonly string[], wanted: readonly string[]): boolean {
  const names = new Set(cells.map(looseName));
  return wanted.every((name: string): boolean => names.has(looseName(name)));
}

/** Of equally common numbers, the greatest. */
function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>([[1, 0]]);
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a: [number, number], b: [number, number]): number => b[1] - a[1] || b[0] - a[0])[0][0];
}
