import type { Block } from '../engine/block';
import { CollatedOrdering } from '../engine/collated-ordering';
import { ByteOrdering, type Ordering } from '../engine/ordering';
import type { Place } from '../errors';
import type { KeyWriter } from '../keys/key-writer';
import type { Settings } from '../options';
import type { Cell } from './cell';
import { BLANK_ROW, Column } from './column';
import type { ColumnSpec } from './column-spec';

/** The rows that decide the columns' types. */
export const SAMPLE_ROWS: number = 10_000;

/** The record that a scanner has just found. */
export interface Row extends Place {
  /** Valid until the next call. */
  cell(column: number): Cell;
  isBlank(): boolean;
  /** Adds whatever else should tell this row from others. */
  writeRest?(keys: KeyWriter): void;
}

/** All the keys of a table or of JSON. */
export class Columns {
  readonly ordering: Ordering;
  sampling: boolean = true;
  private sampledRows: number = 0;
  private readonly columns: readonly Column[];
  private readonly inParts: boolean;

  constructor(specs: readonly ColumnSpec[], settings: Settings) {
    const { locale } = settings;
    this.columns = specs.map((spec: ColumnSpec): Column => new Column(spec, settings));
    this.inParts = locale !== undefined;
    const directions = this.columns.map(({ descending }: Column): boolean => descending);
    this.ordering = locale ? new CollatedOrdering(locale, directions, 0) : new ByteOrdering(0);
  }

  get hasEnoughRows(): boolean {
    return this.sampling && this.sampledRows >= SAMPLE_ROWS;
  }

  /** Learns from the row while sampling. After that, adds it to the block with its key. */
  take(row: Row, block: Block, start: number, end: number): void {
    const { columns } = this;
    const blank = row.isBlank();
    if (this.sampling) {
      for (let i = 0; !blank && i < columns.length; i++) columns[i].sample(row.cell(i), row);
      this.sampledRows++;
      return;
    }
    const { keys } = block;
    keys.begin(this.inParts);
    if (blank) {
      keys.byte(BLANK_ROW);
    } else {
      for (let i = 0; i < columns.length; i++) columns[i].write(row.cell(i), row, keys);
      row.writeRest?.(keys);
    }
    keys.end();
    block.add(start, end, row.line);
  }

  endSampling(): void {
    this.sampling = false;
    for (const column of this.columns) column.decide();
  }

  finish(): void {
    for (const column of this.columns) column.finish();
  }
}
