import type { Accounts } from '../external-sort/accounts';
import type { RowEnd } from './margins';

interface Piece {
  /** How many rows stand above it. */
  readonly rowsAbove: number;
  readonly bytes: Buffer;
  /** Whether it has only rules and blank lines. */
  readonly isDrawing: boolean;
}

/** The lines between the rows of printed tables. Each goes back below as many rows as it stood below. */
export class FixedLines {
  /** The rows that have been read. */
  rows: number = 0;
  private readonly pieces: Piece[] = [];
  private piecesWritten: number = 0;
  private rowsWritten: number = 0;

  constructor(private readonly rowEnd: RowEnd) {}

  add(bytes: Uint8Array, isDrawing: boolean): void {
    this.pieces.push({ rowsAbove: this.rows, bytes: Buffer.from(bytes), isDrawing });
  }

  /** For the next rows of the output. */
  interleave(rows: Uint8Array): Uint8Array {
    const { pieces } = this;
    const parts: Uint8Array[] = [];
    let from = 0;
    for (let at = 0; at < rows.length; at = this.rowEnd(rows, at, rows.length, true), this.rowsWritten++) {
      while (pieces[this.piecesWritten]?.rowsAbove === this.rowsWritten) {
        parts.push(rows.subarray(from, at), pieces[this.piecesWritten++].bytes);
        from = at;
      }
    }
    return parts.length === 0 ? rows : Buffer.concat([...parts, rows.subarray(from)]);
  }

  /** Where `-u` or `--top` has left fewer rows, the rules between the others go too. Prose stays. */
  rest(): Buffer {
    return Buffer.concat(this.unwritten(false));
  }

  account(accounts: Accounts): void {
    for (const { length } of this.unwritten(true)) accounts.drop('rules between dropped rows', length);
  }

  private unwritten(drawings: boolean): Buffer[] {
    return this.pieces
      .slice(this.piecesWritten)
      .flatMap(({ bytes, isDrawing }: Piece): Buffer[] => (isDrawing === drawings ? [bytes] : []));
  }
}
