import { chosenReading } from '../cell-types';
import type { Place } from '../common/errors';
import type { Settings } from '../settings/options';
import type { Cell } from '../common/cell';
import type { CellType } from '../cell-types/cell-type';

/** A cell, and where it is. */
export interface Sighting extends Place {
  readonly text: string;
}

interface Example {
  readonly first: number;
  readonly second: number;
  /** Only of a cell whose readings differ. */
  readonly sighting: Sighting | undefined;
}

function sightingOf(cell: Cell, { file, line }: Place): Sighting {
  return { text: cell.text, file, line };
}

/** The readings of a type that every cell so far allows, and whether two of them would order the cells differently. */
export class Readings {
  /** The first is the one in use. */
  viable: readonly string[];
  /** Whether some cell has had a different value in each. */
  valuesDiffer: boolean = false;
  private readonly extremes: Map<number, [least: Example, greatest: Example]> = new Map();

  constructor(
    readonly type: CellType,
    chosen: string | undefined,
  ) {
    this.viable = chosen === undefined ? type.readings : [chosen];
  }

  /**
   * Reads the cell into the type, dropping a reading that refuses it. False where none takes it.
   * With `keysWritten`, the reading in use can give way only if it has agreed with the other so far.
   */
  read(cell: Cell, place: Place, keysWritten: boolean): boolean {
    const { type, viable } = this;
    const firstFits = type.read(cell, viable[0]);
    if (viable.length === 1) return firstFits;
    if (!firstFits) {
      if ((keysWritten && this.valuesDiffer) || !type.read(cell, viable[1])) return false;
      this.viable = [viable[1]];
      return true;
    }
    const first = type.roughValue();
    if (!type.dependsOnReading) {
      this.note(first, first, cell, place);
      return true;
    }
    if (type.read(cell, viable[1])) this.note(first, type.roughValue(), cell, place);
    else this.viable = [viable[0]];
    return type.read(cell, viable[0]);
  }

  /** A cell whose place among the others depends on the reading, if there is one. */
  ambiguous(): Sighting | undefined {
    if (this.viable.length === 1 || !this.valuesDiffer) return undefined;
    const examples = [...this.extremes.values()].flat().sort((a, b) => a.first - b.first || a.second - b.second || 0);
    for (let i = 1; i < examples.length; i++) {
      const [a, b] = [examples[i - 1], examples[i]];
      if (a.first === b.first ? a.second !== b.second : a.second >= b.second) return a.sighting ?? b.sighting;
    }
    return undefined;
  }

  /** For a cell that was read elsewhere, and has this value in both readings. */
  noteAgreed(value: number): void {
    this.note(value, value);
  }

  private note(first: number, second: number, cell?: Cell, place?: Place): void {
    const group = this.type.groupOf(first, second);
    const known = this.extremes.get(group);
    if (known && first >= known[0].first && first <= known[1].first) return;
    this.valuesDiffer ||= first !== second;
    const example: Example = {
      first,
      second,
      sighting: first !== second && cell && place ? sightingOf(cell, place) : undefined,
    };
    if (known) known[first < known[0].first ? 0 : 1] = example;
    else this.extremes.set(group, [example, example]);
  }
}

/** A type that a column may turn out to have, and how well the sample fits it. */
export class Candidate {
  readonly readings: Readings;
  fitting: number = 0;
  missed: number = 0;
  /** The first cell that did not fit. */
  odd: Sighting | undefined = undefined;

  /** `settled` is a reading from an earlier pass, which may have been of another type. */
  constructor(
    readonly type: CellType,
    settings: Settings,
    settled?: string,
  ) {
    const known = type.readings.find((reading) => reading === settled);
    this.readings = new Readings(type, chosenReading(type, settings) ?? known);
  }

  get fitsMost(): boolean {
    return this.fitting > this.missed;
  }

  note(cell: Cell, place: Place): void {
    if (this.readings.read(cell, place, false)) return void this.fitting++;
    this.missed++;
    this.odd ??= sightingOf(cell, place);
  }
}
