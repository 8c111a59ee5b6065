import { withoutColours } from '../common/colours';
import { unicodePattern } from '../common/unicode-pattern';
import type { Accounts } from '../records/accounts';
import { joinBytes, type RowEnd } from './margins';

/** Before each gap's bytes stand the number of rows above it and its length. */
const FIELD_BYTES: number = 6;
const HEAD_BYTES: number = 2 * FIELD_BYTES;
const ALPHANUMERIC = unicodePattern(String.raw`[\p{L}\p{N}]`);

/** The lines between the rows of one input. They share a buffer, as there may be a rule under every row. */
export class Gaps {
  /** The rows that have been read. */
  rows: number = 0;
  private bytes: Buffer = Buffer.alloc(0);
  /** Where the gaps that have yet to be taken start and end. */
  private start: number = 0;
  private end: number = 0;
  /** The length of the lines below the last row, which follow those gaps. */
  private openBytes: number = 0;

  /** Infinity where no gap is left. */
  get rowsAboveNext(): number {
    return this.start < this.end ? this.bytes.readUIntLE(this.start, FIELD_BYTES) : Infinity;
  }

  addLines(lines: Uint8Array): void {
    const at = this.end + HEAD_BYTES + this.openBytes;
    if (at + lines.length > this.bytes.length) {
      const larger = Buffer.allocUnsafe(2 * (at + lines.length));
      this.bytes.copy(larger, 0, 0, at);
      this.bytes = larger;
    }
    this.bytes.set(lines, at);
    this.openBytes += lines.length;
  }

  addRow(): void {
    if (this.openBytes > 0) {
      this.bytes.writeUIntLE(this.rows, this.end, FIELD_BYTES);
      this.bytes.writeUIntLE(this.openBytes, this.end + FIELD_BYTES, FIELD_BYTES);
      this.end += HEAD_BYTES + this.openBytes;
      this.openBytes = 0;
    }
    this.rows++;
  }

  belowLastRow(): Buffer {
    return this.bytes.subarray(this.end + HEAD_BYTES, this.end + HEAD_BYTES + this.openBytes);
  }

  takeNext(): Buffer {
    const first = this.start + HEAD_BYTES;
    this.start = first + this.bytes.readUIntLE(this.start + FIELD_BYTES, FIELD_BYTES);
    return this.bytes.subarray(first, this.start);
  }
}

/** The lines between the rows of printed tables. Each goes back below as many rows as it stood below. */
export class FixedLines {
  private readonly inputs: Gaps[] = [];
  /** The input whose rows' places are being filled, and how many of those have been. */
  private current: number = 0;
  private rowsWritten: number = 0;

  constructor(
    private readonly rowEnd: RowEnd,
    private readonly accounts: Accounts,
  ) {}

  /** For the next input. Its rows count as standing below those of the earlier ones, even in a merge. */
  open(): Gaps {
    const gaps = new Gaps();
    this.inputs.push(gaps);
    return gaps;
  }

  /** For the next rows of the output. */
  interleave(rows: Uint8Array): Uint8Array {
    const parts: Uint8Array[] = [];
    let from = 0;
    for (let at = 0; at < rows.length; at = this.rowEnd(rows, at, rows.length, true), this.rowsWritten++) {
      while (this.rowsWritten === this.inputs[this.current].rows && this.current + 1 < this.inputs.length)
        [this.current, this.rowsWritten] = [this.current + 1, 0];
      const gaps = this.inputs[this.current];
      if (gaps.rowsAboveNext !== this.rowsWritten) continue;
      parts.push(rows.subarray(from, at), gaps.takeNext());
      from = at;
    }
    return joinBytes([...parts, rows.subarray(from)]);
  }

  /** Where `-u` or `--top` has left fewer rows, the rules between the others go too. Prose stays. */
  rest(): Uint8Array {
    const prose = new Gaps();
    for (const gaps of this.inputs) {
      while (gaps.rowsAboveNext !== Infinity) {
        const lines = gaps.takeNext();
        if (ALPHANUMERIC().test(withoutColours(lines.toString()))) prose.addLines(lines);
        else this.accounts.drop('rules between dropped rows', lines.length);
      }
    }
    return prose.belowLastRow();
  }
}
