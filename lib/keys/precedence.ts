import { Room } from '../base/room';
import { type Collate, collationOf } from '../order/collators';
import { DEFAULT_OPTIONS } from '../order/options';
import type { ResolvedKey } from '../order/types';
import { orderValues } from '../order/values';
import type { Items } from './key-values';

const enum Way {
  Doubles,
  /** Numbers and strings that `<` orders. */
  Operators,
  Collator,
  General,
}

interface ReadKey {
  readonly key: ResolvedKey;
  readonly values: Items;
}

/** The stable order of items whose keys have been read: `orderValues` with its commonest cases in line. */
export class Precedence {
  private readonly way: Way;
  private readonly key: ResolvedKey;
  private readonly values: Items;
  private readonly descending: boolean;
  private readonly collate: Collate | undefined = undefined;
  private readonly next: Precedence | undefined;

  constructor(keys: readonly ReadKey[], first: number = 0) {
    const { key, values } = keys[first];
    const { compare, collation, ignoreCase, descending } = key.order;
    this.key = key;
    this.values = values;
    this.descending = descending;
    this.next = first + 1 < keys.length ? new Precedence(keys, first + 1) : undefined;
    if (!Array.isArray(values)) this.way = values instanceof Float64Array ? Way.Doubles : Way.General;
    else if (compare !== undefined || ignoreCase) this.way = Way.General;
    else if (typeof collation === 'string') this.way = collation === 'utf16' ? Way.Operators : Way.General;
    else {
      this.way = Way.Collator;
      this.collate = collationOf(collation).compare;
    }
  }

  /** Whether item `a` comes before item `b`. Ties go by index. */
  precedes(a: number, b: number): boolean {
    const { way, descending, next } = this;
    if (way === Way.Doubles) {
      const values = this.values as Float64Array;
      const x = values[a];
      const y = values[b];
      if (x < y || x > y) return x < y !== descending;
    } else if (way === Way.Operators) {
      const values = this.values as unknown[];
      const x = values[a];
      const y = values[b];
      if (typeof x === 'string' && typeof y === 'string') {
        // Where the index settles a tie, one comparison is enough.
        if (next === undefined) return (a < b === descending ? x < y : y < x) !== a < b;
        return x === y ? next.precedes(a, b) : x < y !== descending;
      }
      if (typeof x === 'number' && typeof y === 'number' && (x < y || x > y)) return x < y !== descending;
    }
    return this.precedesOtherwise(a, b);
  }

  /** The first item in [from, to) that comes before the one ahead of it, else `to`. */
  findDescent(from: number, to: number): number {
    while (from < to && this.precedes(from - 1, from)) from++;
    return from;
  }

  private precedesOtherwise(a: number, b: number): boolean {
    const { values, next, collate } = this;
    const x = values[a];
    const y = values[b];
    let comparison = 0;
    if (typeof x !== 'string' || typeof y !== 'string') comparison = orderValues(x, y, this.key);
    else if (x === y) comparison = 0;
    else if (collate === undefined) comparison = orderValues(x, y, this.key);
    else comparison = this.descending ? 0 - collate(x, y) : collate(x, y);
    if (comparison < 0 || comparison > 0) return comparison < 0;
    return next === undefined ? a < b : next.precedes(a, b);
  }
}

Room.keepLayout((): object => new Precedence([{ key: DEFAULT_OPTIONS.keys[0], values: [] }]));
