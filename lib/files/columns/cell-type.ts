import type { KeyWriter } from '../keys/key-writer';
import type { Cell } from './cell';

/** Numbers or dates. A cell may have two readings, as `1,234` and `03/04/2020` do. */
export interface CellType {
  readonly name: 'number' | 'date';
  /** The readings that are tried where no option chooses one. */
  readonly readings: readonly string[];
  /** How to choose one, for messages. */
  readonly remedy: string;
  /** Says whether the cell is of this type in this reading. The members below are about the last that was. */
  read(cell: Cell, reading: string): boolean;
  /** Whether another reading could have refused it or given another value. */
  readonly dependsOnReading: boolean;
  /** Its value, precisely enough to tell readings apart. */
  roughValue(): number;
  writeKey(keys: KeyWriter): void;
  /** Groups cells by their rough values in two readings. If any two cells swap places, two groups' extremes must. */
  groupOf(first: number, second: number): number;
}
