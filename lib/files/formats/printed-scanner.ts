// Reads tables that programs print. Only rows are records: every other line is fixed in place.
import { Cell } from '../columns/cell';
import type { Row } from '../columns/columns';
import { errorAt, noteAt, type Place } from '../errors';
import type { Block } from '../external-sort/block';
import type { Scanner } from '../external-sort/format';
import { type KeyWriter, SAME_CASE } from '../sort-keys/key-writer';
import type { Layout } from './csv-layout';
import type { FixedLines } from './fixed-lines';
import { endLine } from './look-ahead';
import { countLines } from './margins';
import { fenceAfter, type Frame, frameAt, isRule } from './printed-frame';
import { Lines } from './printed-layout';
import { isRowCount } from './row-count';
import type { TableKeys } from './table-scanner';
import { Totals } from './totals';

interface Table {
  readonly frame: Frame;
  /** The cell that each key is in. Undefined where the table lacks one, and so stays as it is. */
  readonly indexes: readonly number[] | undefined;
  /** Its place in the document. */
  readonly number: number;
}

export interface Document {
  readonly fixed: FixedLines;
  readonly hasOtherInputs: boolean;
  /** Where a later table has the keys. */
  indexesIn(names: readonly string[]): readonly number[] | undefined;
  /** Gets what stands below the last row, and how much of that closes the table's box. */
  setFooter(bytes: Uint8Array, border: number): void;
}

/** Whether a line is a header shows in the two after it. */
const LINES_AHEAD: number = 2;

export class PrintedScanner implements Scanner, Row {
  /** That of the last row taken. Each scan starts straight after that row. */
  private table: Table;
  private lastRow: string = '';
  private cells: readonly string[] = [];
  private totals: Totals = new Totals();
  private hasInnerRule: boolean = false;
  /** The first row that has an empty cell and stands straight below another. */
  private doubtful: Place | undefined = undefined;
  private hasWarned: boolean = false;
  private readonly current: Cell = new Cell();

  constructor(
    readonly file: string,
    public line: number,
    private readonly layout: Layout,
    private readonly keys: TableKeys,
    private readonly document: Document,
  ) {
    this.table = { frame: layout.printed as Frame, indexes: keys.indexes, number: 0 };
  }

  scan(block: Block, from: number, to: number, final: boolean): number {
    const { columns } = this.keys;
    const { bytes } = block.records;
    const lines = new Lines(bytes, from, to, final, this.layout.dialect, this.layout.printed?.rowEnd);
    const { newline } = this.layout.dialect;
    let next = 0;
    for (const [at, table] of this.withoutFooters(this.findRows(lines, final), lines, final)) {
      if (columns.hasEnoughRows) return from;
      const start = lines.starts[at];
      let end = lines.starts[at + 1];
      this.line += at > next ? countLines(bytes.subarray(from, start), newline) : 0;
      if (table !== this.table) this.enter(table);
      this.split(lines.at(at) as string, at > next);
      if (columns.sampling) {
        this.totals.add(this.cells, this.line);
      } else {
        if (bytes[end - 1] !== newline) end = endLine(bytes, end, this.layout.lineEnd);
        const isDrawing = (): boolean => !/[\p{L}\p{N}]/u.test(Buffer.from(bytes.subarray(from, start)).toString());
        if (at > next) this.document.fixed.add(bytes.subarray(from, start), isDrawing());
        this.document.fixed.rows++;
      }
      columns.take(this, block, start, end);
      [from, next] = [end, at + 1];
      this.line += countLines(bytes.subarray(start, end), newline);
    }
    if (!final) return from;
    if (columns.sampling) this.warnOfTotal();
    else this.document.setFooter(bytes.subarray(from, Math.max(from, to)), this.borderBytes(lines, next));
    return Math.max(from, to);
  }

  cell(column: number): Cell {
    this.current.setText(this.cells[(this.table.indexes as readonly number[])[column]] ?? '');
    return this.current;
  }

  isBlank(): boolean {
    return !this.cells.some(Boolean);
  }

  writeGroup(keys: KeyWriter): void {
    keys.unsigned(this.table.number, 4);
  }

  writeRest(keys: KeyWriter): void {
    if (this.keys.settings.by) return;
    const rest = Buffer.from(this.cells.slice(this.keys.indexes.length).join('\n'));
    keys.text(rest, 0, rest.length, SAME_CASE);
  }

  /** The text of each key in a whole record of the first table. */
  keyTexts(record: Uint8Array): string[] {
    const cells = this.table.frame.split(
      new Lines(record, 0, record.length, true, this.layout.dialect, this.layout.printed?.rowEnd).at(0) ?? '',
    );
    return this.keys.indexes.map((index: number): string => cells?.[index] ?? '');
  }

  /** The length of the bottom border that starts at line `first`. DuckDB's may have the row count in it. */
  private borderBytes(lines: Lines, first: number): number {
    const { frame } = this.table;
    const isBorder = (line: string = ''): boolean => frame.isRule(line) || (line.startsWith('│') && isRowCount(line));
    let end = first;
    while (frame.isBarred && !this.keys.settings.footer && isBorder(lines.at(end))) end++;
    return lines.starts[end] - lines.starts[first];
  }

  /** The lines that are rows to be sorted, each with its table. */
  private findRows(lines: Lines, final: boolean): [number, Table][] {
    const rows: [number, Table][] = [];
    let table: Table | undefined = this.table;
    let { number } = table;
    let isApart = false;
    let fence = '';
    for (let at = 0; at < lines.count - (final ? 0 : LINES_AHEAD); at++) {
      const [above, line] = [lines.at(at - 1) ?? this.lastRow, lines.at(at) as string];
      if (!table && !this.layout.isFenced && (fence = fenceAfter(line, fence))) continue;
      const frame = this.nextFrame(lines, at, above, isApart ? undefined : table);
      // In a table without bars, a row of nulls is all spaces.
      const isBlank = (isApart ? line.trim() : line) === '';
      if (frame) {
        table = { frame, indexes: this.document.indexesIn(frame.names), number: ++number };
        at += frame.height - 1;
        isApart = false;
      } else if (table?.frame.isRule(line)) {
        // One box ends where the next begins.
        if (table.frame.isBarred && isRule(line) && isRule(above) && table.frame.isRule(above)) table = undefined;
      } else if (table && !isBlank && !endsTable(line, above) && table.frame.isRow(line, isApart)) {
        if (table.indexes) rows.push([at, table]);
        isApart = false;
      } else if (table?.frame.isBarred) {
        table = undefined;
        if (!this.layout.isFenced) fence = fenceAfter(line, '');
      } else {
        isApart = true;
      }
    }
    return rows;
  }

  /** The table that starts at this line. Straight below a row of `open`, only the same header again starts one. */
  private nextFrame(lines: Lines, at: number, above: string, open: Table | undefined): Frame | undefined {
    const frame = frameAt(lines.at, at, open ? '' : above, this.layout.dialect);
    // Among tables with bars, words with a stroke under them are a heading.
    if (!frame || (this.layout.printed?.isBarred && !frame.isBarred && !lines.at(at)?.startsWith(' ')))
      return undefined;
    return !open || frame.names.join('\n') === open.frame.names.join('\n') ? frame : undefined;
  }

  /** `--footer` keeps the last rows of each table. Until more is read, any row may be one of those. */
  private withoutFooters(rows: [number, Table][], lines: Lines, final: boolean): [number, Table][] {
    const { footer } = this.keys.settings;
    if (!footer) return rows;
    // Without bars, the lines below the rows count too, as they do in any file of aligned columns.
    if (final && !this.layout.printed?.isBarred) {
      let cut = lines.count;
      for (let left = footer; left > 0 && cut > 0;) if (lines.at(--cut)?.trim()) left--;
      const last = rows.at(-1)?.[1];
      return rows.filter(([at, table]: [number, Table], i: number): boolean =>
        table === last ? at < cut : rows[i + footer]?.[1] === table,
      );
    }
    return rows.filter(([, table]: [number, Table], i: number): boolean => rows[i + footer]?.[1] === table);
  }

  private enter(table: Table): void {
    const { columns, settings } = this.keys;
    const obstacle = settings.unique
      ? '-u'
      : settings.top !== Infinity
        ? '--top'
        : this.document.hasOtherInputs && 'sorting several files';
    if (obstacle) throw errorAt(this, `a second table has the same columns, but ${obstacle} needs there to be one`);
    if (columns.sampling) this.warnOfTotal();
    this.totals = new Totals();
    this.hasInnerRule = false;
    this.doubtful = undefined;
    this.lastRow = '';
    this.table = table;
  }

  private split(line: string, isBelowFixed: boolean): void {
    const { frame } = this.table;
    const cells = frame.split(line);
    if (!cells)
      throw errorAt(
        this,
        "this line does not have the table's cells; a row of several lines cannot be sorted, so print the table as CSV",
      );
    // sqlite and others draw a line between the rows once any row takes several lines.
    if (this.lastRow !== '' && isBelowFixed) this.hasInnerRule = true;
    else if (this.lastRow !== '' && cells.includes('') && line.trim() !== '')
      this.doubtful ??= { file: this.file, line: this.line };
    if (this.hasInnerRule && this.doubtful)
      this.warnOnce('this line may continue the row above it, but is sorted as a row of its own', this.doubtful);
    else if (frame.separator === undefined && cells.length < frame.names.length && line.trim() !== '')
      this.warnOnce('this row is not aligned and has too few cells, so its keys may be misread');
    this.cells = cells;
    this.lastRow = line;
  }

  private warnOnce(note: string, place: Place = this): void {
    if (this.hasWarned || this.keys.columns.sampling) return;
    this.hasWarned = true;
    this.keys.settings.onWarning(noteAt(place, note));
  }

  private warnOfTotal(): void {
    const { settings } = this.keys;
    const warning = settings.footer ? undefined : (this.totals.warning(this.file) ?? this.totals.byLabel(this.file));
    if (warning) settings.onWarning(warning);
  }
}

/** In a box, only a rule above it tells a count from a cell that starts as one does. */
function endsTable(line: string, above: string): boolean {
  return isRowCount(line) && (!line.startsWith('│') || isRule(above));
}
