// Finds a total among a table's last rows, which would be sorted with the others.
import { DECIMAL_READINGS, NumberType } from '../cell-types/number';
import { Cell } from '../common/cell';
import { noteAt, type Place, quoted } from '../common/errors';
import { unicodePattern } from '../common/unicode-pattern';

type Cells = readonly string[];

/** How many of a row's cells are looked at. */
export const TOTAL_CELLS: number = 16;
/** Notes may stand below a total. */
const LAST_ROWS: number = 4;
const LETTER = unicodePattern(String.raw`\p{L}`);

/** A capital after it, as in `Total Recall`, makes it a name. */
const TOTAL: RegExp =
  /^((grand |sub-?)?totals?|sum|summe|gesamt(summe)?|totale|totaal|summa|итого|合計|合计|总计)(:|$| \()/i;
const TOTAL_OF: RegExp = /^(Total [a-z]|TOTAL )/;
/** How many cells of the last row are searched for such a label. */
export const LABEL_CELLS: number = 4;

/** For a last row. It needs no other, so it serves for a table of any length. */
export function labelWarning(cells: Cells, place: Place): string | undefined {
  // The label may follow empty cells or a row number.
  const label = cells.slice(0, LABEL_CELLS).find((cell: string): boolean => !/^\d*$/.test(cell)) ?? '';
  return TOTAL.test(label) || TOTAL_OF.test(label) ? totalWarning(label, 1, place) : undefined;
}

function totalWarning(label: string, fromEnd: number, place: Place): string {
  const row = `${fromEnd === 1 ? 'the last row' : 'this row'}, ${quoted(label)},`;
  const remedy = `--footer ${fromEnd} keeps it ${fromEnd === 1 ? 'last' : 'and the rows below it in place'}`;
  return noteAt(place, `${row} looks like a total, but is sorted with the others; ${remedy}`);
}

/** Keeps a table's rows, to see whether one near the end is the sum of those above it. */
export class Totals {
  private readonly rows: Cells[] = [];
  private readonly lines: number[] = [];
  private readonly type: NumberType = new NumberType();
  private readonly cell: Cell = new Cell();

  add(cells: Cells, line: number): void {
    if (!cells.some(Boolean)) return;
    this.rows.push(cells.slice(0, TOTAL_CELLS));
    this.lines.push(line);
  }

  warning(file: string): string | undefined {
    const { rows } = this;
    const first = Math.max(rows.length - LAST_ROWS, 2);
    let found = rows.length;
    for (let column = 0; column < TOTAL_CELLS; column++) {
      // The readings differ only where there is a mark.
      const hasMarks = rows.slice(-2 * LAST_ROWS).some((cells: Cells): boolean => /[.,]/.test(cells[column] ?? ''));
      for (const reading of DECIMAL_READINGS.slice(0, hasMarks ? 2 : 1))
        found = Math.min(found, this.findSum(column, reading, first));
    }
    if (found === rows.length) return undefined;
    const label = rows[found].find((cell: string): boolean => LETTER().test(cell)) ?? rows[found].find(Boolean) ?? '';
    return totalWarning(label, rows.length - found, { file, line: this.lines[found] });
  }

  byLabel(file: string): string | undefined {
    return labelWarning(this.rows.at(-1) ?? [], { file, line: this.lines.at(-1) ?? 0 });
  }

  /** The first row from `first` on that has the column's sum so far, or Infinity. */
  private findSum(column: number, reading: string, first: number): number {
    const { rows } = this;
    const valueOf = (cells: Cells): number => this.read(cells[column] ?? '', reading);
    if (!rows.slice(first).some(valueOf)) return Infinity;
    let [sum, terms] = [0, 0];
    for (const [i, cells] of rows.entries()) {
      const value = valueOf(cells);
      if (i >= first && isSum(value, sum, terms, rows.length - i)) return i;
      sum += value;
      if (value !== 0) terms++;
    }
    return Infinity;
  }

  /** 0 for what is no number. */
  private read(text: string, reading: string): number {
    if (!/\d/.test(text)) return 0;
    this.cell.setText(text);
    return this.type.read(this.cell, reading) ? this.type.roughValue() : 0;
  }
}

/** A few small numbers often add up by chance, as 1, 2 and 3 do. More terms or more digits make that unlikely. */
function isSum(value: number, sum: number, terms: number, fromEnd: number): boolean {
  if (value === 0 || terms < 2 || !Number.isFinite(value)) return false;
  const [digits, exponent] = Math.abs(value).toExponential().replace('.', '').split('e');
  if (terms + digits.length < (fromEnd === 1 ? 5 : 6)) return false;
  // Rounded terms may miss their total in its last decimal.
  const lastPlace = 10 ** (Number(exponent) + 1 - digits.length);
  const slack = digits.length >= 4 && lastPlace < 1 ? 1.5 * lastPlace : 0;
  return Math.abs(value - sum) <= slack + 1e-12 * Math.abs(value);
}
