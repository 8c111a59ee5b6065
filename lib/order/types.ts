import type { Signal } from '../base/signal';
import type { Steps } from '../base/steps';
import type { Listing } from './listing';
import type { Path } from './path-types';

/**
 * How the values of one key are ordered. `Value` is what `compare` receives.
 * @example const newestFirst: Order = { descending: true, nulls: 'last' }
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the values of a key are not tracked by the types
export interface OrderOptions<Value = any> {
  /** Greatest first. Ties keep their order all the same. Default: false. */
  descending?: boolean | undefined;
  /** Where NaN and invalid Dates go, in either direction. `'ieee'` orders by bits. Default: `'last'`. */
  nan?: 'last' | 'first' | 'throw' | 'ieee' | undefined;
  /** Where `null` and `undefined` go, in either direction. Default: `'last'`. */
  nulls?: 'last' | 'first' | 'throw' | undefined;
  /** Whether -0 comes before +0 or ties with it. Default: `'signed'`. */
  zeros?: 'signed' | 'equal' | undefined;
  /** The order of strings. Default: `'utf16'`, as `<` has it. `'decimal'` and `'version'` go by the value spelt. */
  collation?: 'utf16' | 'codepoint' | 'natural' | 'decimal' | 'version' | Intl.Collator | undefined;
  /** Compares strings in lower case, which under a collator is that of its language. Default: false. */
  ignoreCase?: boolean | undefined;
  /** Your own order for the key's values. It never sees `null` or `undefined`. */
  compare?: ((a: Value, b: Value) => number) | undefined;
  /** Whether a key may hold several kinds: booleans, numbers with BigInts, Dates, strings, bytes, tuples. Default: `'throw'`. */
  mixed?: 'throw' | 'by-kind' | undefined;
  /** These values come first, as listed. Others follow in their own order. */
  order?: readonly unknown[] | undefined;
}

/** A property of any member of a union, a path such as `'user.name'`, or a function of the item. */
export type Selector<T> =
  keyof T | (T extends unknown ? keyof NonNullable<T> : never) | Path<T> | ((item: T) => unknown);

/**
 * What to order by: a property, a function, or either with an order of its own.
 * @example const keys: Key<User>[] = ['team', { key: 'score', descending: true }]
 */
export type Key<T> = Selector<T> | ({ key: Selector<T> } & OrderOptions);

/**
 * The keys to order items by, and the order of each key that gives none of its own.
 * @example const options: Options<User> = { by: 'name', collation: 'natural' }
 */
export interface Options<T> extends OrderOptions {
  /** One key, or several with the most significant first. Default: the item itself. */
  by?: Key<T> | readonly Key<T>[] | undefined;
  /** The most threads that the call may use. Default: `backend().threads`. */
  threads?: number | undefined;
}

/**
 * Groups of items, within each of which `offset`, `limit` and ranks count.
 * @example const byTeam: GroupOptions<User> = { per: 'team' }
 */
export interface GroupOptions<T> {
  /** Items that tie under this key, or these, are a group. Groups come in its order, which no top-level option changes. */
  per?: Key<T> | readonly Key<T>[] | undefined;
}

/**
 * A slice of the sorted result, which is found without sorting the rest.
 * @example const thirdPage: PageOptions = { offset: 40, limit: 20 }
 */
export interface PageOptions {
  /** How many items of the result to skip. Default: 0. */
  offset?: number | undefined;
  /** The most items to give. Only those are sorted. Default: all. */
  limit?: number | undefined;
}

/**
 * A page that lies next to some keys' values, given as `lowerBound` takes them.
 * @example const nextPage: CursorOptions = { after: ['Bo', 17], limit: 20 }
 */
export interface CursorOptions extends PageOptions {
  /** Only items that come after these values. */
  after?: unknown;
  /** Only items that come before these values. Without `after`, `offset` and `limit` count back from them. */
  before?: unknown;
}

/**
 * The options of a call that can be aborted.
 * @example const options: AsyncOptions<User> = { by: 'age', signal: AbortSignal.timeout(5000) }
 */
export interface AsyncOptions<T> extends Options<T> {
  /** Stops the work, and rejects with the signal's reason. */
  signal?: Signal | undefined;
}

/**
 * The options of `toSortedAsync`.
 * @example const options: AsyncSortOptions<number> = { transfer: true }
 */
export interface AsyncSortOptions<T> extends AsyncOptions<T>, CursorOptions, GroupOptions<T> {
  /**
   * Detaches the buffer of a typed array that spans all of it, and sorts that memory with no copy. If the sort then
   * fails or is aborted, the error's `data` holds the elements and its `cause` is the reason. Default: false.
   */
  transfer?: boolean | undefined;
}

export type Comparison = -1 | 0 | 1;
/**
 * A function of two items that gives exactly -1, 0 or 1.
 * @example const byAge: Comparator<User> = comparator({ by: 'age' })
 */
export type Comparator<T> = (a: T, b: T) => Comparison;

type Settled = {
  readonly [Name in Exclude<keyof OrderOptions, 'compare' | 'mixed' | 'order'>]-?: NonNullable<OrderOptions[Name]>;
};

/** One key's options, checked and with their defaults. */
export interface KeyOrder extends Settled {
  readonly compare: ((a: unknown, b: unknown) => number) | undefined;
  /** Undefined where it was not given, and then a path only warns. */
  readonly mixed: OrderOptions['mixed'];
  readonly listing: Listing | undefined;
  /** Whether there is a `compare` or a listing, so that even numbers are not in their own order. */
  readonly custom: boolean;
  /** False where `nan` is only the call's default. */
  readonly nanIsGiven: boolean;
  /** Where a comparator has been recognised: another way to the order of its values, none of which is missing. */
  readonly shortcut: SortShortcut | undefined;
  /** One key's own, where there is a `compare`. See own-order.ts. */
  readonly validity: Validity | undefined;
}

/** It fills `order`, and `ties` if that is given, or else gives false. `context` is the kernel's. */
export type SortShortcut = (
  values: unknown[],
  order: Uint32Array,
  ties: Uint8Array | undefined,
  context: never,
) => Steps<boolean>;

export interface Validity {
  /** Two values for which `compare` has answered a number. */
  pair: [unknown, unknown] | undefined;
  /** Whether a comparison has had to do without them. */
  wanted: boolean;
}

export interface ResolvedKey {
  /** Undefined where the item is its own key. */
  readonly selector: PropertyKey | ((item: unknown) => unknown) | undefined;
  /** Where the selector reads a path. */
  readonly path: string | undefined;
  readonly order: KeyOrder;
  /** Its place among several keys or columns, for messages. */
  readonly position: number | undefined;
}
