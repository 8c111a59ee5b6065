import { Arena } from '../base/arena';
import { callCollate, type Collate, collationOf } from '../order/collators';
import { DEFAULT_KEY } from '../order/default-order';
import { atIndex, KeyStatistics, type KeyValues } from '../order/key-statistics';
import { type KeyGetter, Order } from '../order/order';
import { orderByFunction, seekValidPair } from '../order/own-order';
import type { Comparison, KeyOrder } from '../order/types';

/**
 * The stable order of items whose keys have been read. A column of plain numbers or strings is compared in line, and
 * from any other on `Order.compare` decides. Each kind has a field of its own, as V8 compiles a line for all it has seen.
 */
export class IndexComparator {
  readonly doubles: Float64Array | undefined = undefined;
  /** Where all the values are strings, in the order of `<` or of `collate`. */
  private readonly strings: string[] | undefined = undefined;
  private readonly collate: Collate | undefined = undefined;
  readonly descending: boolean;
  /** The same for the next key. */
  private readonly next: IndexComparator | undefined;
  private order: Order | undefined = undefined;
  private readonly valueAt: KeyGetter<number>;
  /** Whether a key's `compare` may yet need a search for valid values. See order/own-order.ts. */
  private maySeek: boolean = false;
  /** Where this is the last key, and its `compare` takes every value. */
  private readonly ownCompare: KeyOrder['compare'] = undefined;

  /** `expectsRepeats` says that equal strings will often meet, so that it pays to spare a collator those. */
  constructor(
    private readonly columns: readonly KeyValues[],
    private readonly expectsRepeats: boolean = false,
    private readonly first: number = 0,
  ) {
    const { key, values, statistics } = columns[first];
    const { custom, collation, ignoreCase, descending } = key.order;
    this.descending = descending;
    this.next = first + 1 < columns.length ? new IndexComparator(columns, expectsRepeats, first + 1) : undefined;
    this.valueAt = (index, position) => columns[position].values[index];
    if (!this.next && statistics.count === values.length) this.ownCompare = key.order.compare;
    if (custom) return;
    if (!Array.isArray(values)) this.doubles = values instanceof Float64Array ? values : undefined;
    else if (statistics.kind === 'string' && statistics.count === values.length && !ignoreCase) {
      if (typeof collation === 'object') this.collate = collationOf(collation).compare;
      if (this.collate || collation === 'utf16') this.strings = values as string[];
    }
  }

  /** Whether item `a` comes before item `b`. Ties go by index. */
  precedes(a: number, b: number): boolean {
    const { doubles, strings, collate, descending, next } = this;
    if (doubles !== undefined) {
      const difference = doubles[a] - doubles[b];
      if (difference < 0) return !descending;
      if (difference > 0) return descending;
      // Zeros and NaNs have options to mind.
      if (difference !== 0 || doubles[a] === 0) return (this.compare(a, b) || a - b) < 0;
    } else if (strings !== undefined) {
      const x = strings[a];
      const y = strings[b];
      if (collate === undefined) {
        // Where the index settles a tie, one comparison is enough.
        if (next === undefined) return (a < b === descending ? x < y : y < x) !== a < b;
        if (x !== y) return x < y !== descending;
      } else if (!this.expectsRepeats || x !== y) {
        const comparison = callCollate(collate, x, y);
        if (comparison < 0 || comparison > 0) return comparison < 0 !== descending;
      }
    } else if (!this.expectsRepeats || !areSameText(this.columns[this.first].values, a, b)) {
      return (this.compare(a, b) || a - b) < 0;
    }
    return next === undefined ? a < b : next.precedes(a, b);
  }

  /** By the keys alone. */
  compare(a: number, b: number): Comparison {
    const { columns, valueAt, ownCompare } = this;
    if (this.order === undefined) {
      this.order = new Order(columns.map(({ key }) => key));
      this.maySeek = columns.some(({ key }) => key.order.validity);
    }
    const { key, values } = columns[this.first];
    const comparison = ownCompare
      ? orderByFunction(values[a], values[b], ownCompare, key)
      : this.order.compare(a, valueAt, b, valueAt, this.first);
    if (!this.maySeek || !columns.some(wantsValidPair)) return comparison;
    this.maySeek = false;
    for (const { values, key } of columns) seekValidPair(values, key);
    return this.compare(a, b);
  }

  /** The end of a run: the first item in [from, to) that does not rise from the one before, or does not fall. Else `to`. */
  endOfRun(from: number, to: number, falling: boolean): number {
    const { doubles, strings, collate } = this;
    const upwards = falling === this.descending;
    if (strings !== undefined && this.next === undefined) {
      // A tie goes on with a run that rises, by index, and ends one that falls.
      if (collate === undefined) return passStrings(strings, from, to, upwards, !falling);
      return passCollated(strings, from, to, upwards ? 1 : -1, !falling, collate);
    }
    for (; from < to; from++) {
      if (doubles !== undefined) from = passDoubles(doubles, from, to, upwards ? 1 : -1);
      if (from === to || this.precedes(from - 1, from) === falling) break;
    }
    return from;
  }
}

function wantsValidPair({ key }: KeyValues): boolean {
  return key.order.validity?.wanted === true;
}

function areSameText(values: ArrayLike<unknown>, a: number, b: number): boolean {
  return typeof values[a] === 'string' && values[a] === values[b];
}

/** Passes over the numbers that plainly go on in the direction given. */
function passDoubles(values: Float64Array, from: number, to: number, direction: number): number {
  while (from < to && direction * (values[from] - values[from - 1]) > 0) from++;
  return from;
}

function passStrings(values: string[], from: number, to: number, upwards: boolean, overTies: boolean): number {
  const lesser = upwards === overTies ? 0 : 1;
  while (from < to && values[from - lesser] < values[from - 1 + lesser] !== overTies) from++;
  return from;
}

function passCollated(
  values: string[],
  from: number,
  to: number,
  direction: number,
  overTies: boolean,
  collate: Collate,
): number {
  for (; from < to; from++) {
    const comparison = direction * callCollate(collate, values[from - 1], values[from]);
    if (overTies ? comparison > 0 : !(comparison < 0)) break;
  }
  return from;
}

Arena.keepLayout(
  () => new IndexComparator([{ key: DEFAULT_KEY, values: [], statistics: new KeyStatistics(DEFAULT_KEY, atIndex) }]),
);
