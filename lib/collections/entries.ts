// Turns items into rows, and orders rows.
import { writePrefixes } from '../columns/string-prefixes';
import { roundedDecimal } from '../order/decimals';
import { KeyStatistics, type Locate } from '../order/key-statistics';
import { warnAboutKey } from '../order/key-warnings';
import { kindOf, timeOf } from '../order/kinds';
import { Order } from '../order/order';
import { orderByFunction } from '../order/own-order';
import { preparedKey, prepareValue } from '../order/prepared';
import type { Comparison, ResolvedKey, KeyOrder } from '../order/types';

/** An item with its keys' prepared values. Of two that tie, the one with the lower `sequence` comes first. */
export interface Entry<T> {
  readonly item: T;
  readonly values: unknown[];
  readonly sequence: number;
}

/** An entry with two numbers that settle most comparisons. Heaps and trees copy those into typed arrays. */
export interface Row<T> extends Omit<Entry<T>, 'values'> {
  /** Orders the first key's values wherever two differ in it. NaN says nothing. */
  readonly prefix: number;
  /** The next key's prefix, or with one key the sequence number. NaN unless `prefix` is the whole of its key. */
  readonly second: number;
  /** Undefined where the two numbers are the whole of the keys. */
  readonly values: unknown[] | undefined;
  /** What an `IdIndex` knows it by. */
  handle: unknown;
  /** Its place in a heap that tracks places, or the position that it had in a list. */
  place: number;
}

export function newRow<T>(
  item: T,
  prefix: number,
  second: number,
  sequence: number,
  values: unknown[] | undefined,
  handle: unknown,
): Row<T> {
  return { item, prefix, second, sequence, values, handle, place: 0 };
}

export class Entries<T> {
  /** The next sequence number. */
  added: number = 0;
  /** Whether a user's `compare` may be running. */
  comparing: boolean = false;
  private statistics: KeyStatistics[] = [];
  /** Whether every key is known to take numbers, which then need no check. */
  holdsNumbers: boolean = false;
  private readonly newlyKnown: KeyStatistics[] = [];
  private readonly prepared: Order;
  readonly first: ResolvedKey;
  readonly second: ResolvedKey | undefined;
  /** Whether a row's numbers can be the whole of its keys. */
  private readonly mayBePlain: boolean;

  /** `owner` is for messages. */
  constructor(
    readonly order: Order,
    private readonly locate: Locate,
    private readonly owner: string = 'merge',
  ) {
    const { keys } = order;
    this.prepared = new Order(keys.map(preparedKey));
    this.first = keys[0];
    this.second = keys.at(1);
    this.mayBePlain = keys.length <= 2 && !keys.some((key) => key.order.custom);
  }

  checkIdle(action: string = 'change'): void {
    if (this.comparing)
      throw new TypeError(`ordkit: a 'compare' function cannot ${action} the ${this.owner} that it orders`);
  }

  /** Whether a row of these values needs only numbers. */
  arePlain(a: unknown, b: unknown): boolean {
    const { first, second } = this;
    return this.holdsNumbers && isPlainNumber(a, first.order) && (!second || isPlainNumber(b, second.order));
  }

  /** The row of a new item. A collection that is empty takes any kind. */
  admit(item: T, values: unknown[], isEmpty: boolean): Row<T> {
    if (isEmpty && !this.arePlain(values[0], this.second && values[1])) {
      this.statistics = [];
      this.holdsNumbers = false;
    }
    return this.rowOf(item, this.accept(values, this.added), this.added);
  }

  /** Prepares values in place. Throws, and changes nothing, unless they are of the same kinds as those before. */
  accept(values: unknown[], index: number): unknown[] {
    const { statistics, newlyKnown } = this;
    const { keys } = this.order;
    if (newlyKnown.length > 0) newlyKnown.length = 0;
    if (this.arePlain(values[0], this.second && values[1])) return values;
    try {
      for (let i = 0; i < keys.length; i++) {
        (statistics[i] ??= new KeyStatistics(keys[i], this.locate, newlyKnown)).observe(values[i], index);
        values[i] = prepareValue(values[i], keys[i].order);
      }
    } catch (error) {
      this.undo();
      throw error;
    }
    if (newlyKnown.length > 0)
      this.holdsNumbers = this.mayBePlain && keys.every((_, i) => statistics[i].kind === 'number');
    return values;
  }

  /** Forgets the kinds that the last item was the first to have. */
  undo(): void {
    for (const statistics of this.newlyKnown) statistics.kind = 'missing';
    if (this.newlyKnown.length > 0) this.holdsNumbers = false;
  }

  /** Undefined unless the row needs only numbers. */
  plainRow(item: T, a: unknown, b: unknown, sequence: number): Row<T> | undefined {
    const { first, second } = this;
    if (!this.arePlain(a, b)) return undefined;
    const next = second ? directed(b as number, second) : sequence;
    return newRow(item, directed(a as number, first), next, sequence, undefined, item);
  }

  /** Takes accepted values. */
  rowOf(item: T, values: unknown[], sequence: number): Row<T> {
    const { first, second } = this;
    const plain = this.plainRow(item, values[0], second && values[1], sequence);
    if (plain) return plain;
    const isWhole = writePrefix(values[0], first);
    const prefix = directed(PREFIX[0], first);
    if (isWhole && second) writePrefix(values[1], second);
    return newRow(
      item,
      prefix,
      !isWhole ? NaN : second ? directed(PREFIX[0], second) : sequence,
      sequence,
      values,
      item,
    );
  }

  valuesOf(row: Row<T>): unknown[] {
    if (row.values) return row.values;
    const a = directed(row.prefix, this.first);
    return this.second ? exactly(a, directed(row.second, this.second)) : exactly(a);
  }

  precedes(a: Row<T>, b: Row<T>): boolean {
    const gap = a.prefix === b.prefix ? a.second - b.second : a.prefix - b.prefix;
    return Math.abs(gap) > 0 ? gap < 0 : this.precedesByValues(a, b);
  }

  precedesByValues(a: Row<T>, b: Row<T>): boolean {
    this.comparing = true;
    try {
      return (this.compareValues(this.valuesOf(a), this.valuesOf(b)) || a.sequence - b.sequence) < 0;
    } finally {
      this.comparing = false;
    }
  }

  private compareValues(a: unknown[], b: unknown[]): Comparison {
    const { first, second } = this;
    const { compare, listing } = first.order;
    // Under a lone comparator, values that are there have no kind or band to work out.
    if (compare && !second && !listing && isPresent(a[0]) && isPresent(b[0]))
      return orderByFunction(a[0], b[0], compare, first);
    return this.prepared.compareValues(a, b);
  }

  /** For rows enough to judge the keys by. */
  warnAboutKeys(rows: readonly Row<T>[]): void {
    this.order.keys.forEach((key, i) => {
      if (this.valuesOf(rows[0])[i] !== undefined) return;
      const items = rows.map(({ item }) => item);
      const column = rows.map((row) => this.valuesOf(row)[i]);
      warnAboutKey(items, key, column);
    });
  }

  /** The same keys, as keys of the entries or rows themselves. */
  entryKeys(): ResolvedKey[] {
    return this.prepared.keys.map((key, i) => ({
      ...key,
      selector: (row: unknown): unknown => this.valuesOf(row as Row<T>)[i],
    }));
  }
}

/** Unlike a literal, never an Array of doubles, which would lose a NaN's sign. */
export function exactly(...values: unknown[]): unknown[] {
  return values;
}

function isPresent(value: unknown): boolean {
  return value !== undefined && value !== null;
}

function isPlainNumber(value: unknown, order: KeyOrder): value is number {
  return typeof value === 'number' && value === value && (value !== 0 || order.zeros === 'equal' || 1 / value > 0);
}

export function directed(value: number, { order }: ResolvedKey): number {
  return order.descending ? -value : value;
}

const PREFIX: Float64Array = /* @__PURE__ */ new Float64Array(1);

/** Leaves a value's prefix in `PREFIX`, and says whether that is the whole of the value. */
function writePrefix(value: unknown, key: ResolvedKey): boolean {
  const { order, path } = key;
  const mayMix = order.mixed === 'by-kind' || path !== undefined;
  const kind = order.custom || (mayMix && typeof value !== 'number') ? 'unordered' : kindOf(value);
  if (kind === 'string' && (order.collation === 'utf16' || order.collation === 'codepoint'))
    return writePrefixes([value as string], PREFIX, 0, 1);
  if (kind === 'tuple') writePrefix((value as unknown[])[0], key);
  else if (kind === 'string' && order.collation === 'decimal') PREFIX[0] = roundedDecimal(value as string);
  else PREFIX[0] = kind === 'number' ? (value as number) : kind === 'Date' ? timeOf(value) : NaN;
  return (kind === 'number' || kind === 'Date') && isPlainNumber(PREFIX[0], order);
}
