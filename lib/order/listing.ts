import { isDate, timeOf } from './kinds';

/** Option `order`: the place of each listed value. They match as in a Set, but Dates match by time. */
export class Listing {
  private readonly places: Map<unknown, number> = new Map();
  private readonly placesByTime: Map<number, number> = new Map();

  /** `fold` gives the form in which strings are matched. */
  constructor(
    readonly values: readonly unknown[],
    private readonly fold: ((text: string) => string) | undefined,
  ) {
    for (const [place, value] of values.entries()) {
      if (this.placeOf(value) !== undefined) continue;
      if (typeof value === 'object' && isDate(value)) this.placesByTime.set(timeOf(value), place);
      else this.places.set(this.folded(value), place);
    }
  }

  placeOf(value: unknown): number | undefined {
    const byTime = this.placesByTime.size > 0 && typeof value === 'object' && isDate(value);
    return byTime ? this.placesByTime.get(timeOf(value)) : this.places.get(this.folded(value));
  }

  private folded(value: unknown): unknown {
    return this.fold && typeof value === 'string' ? this.fold(value) : value;
  }
}
