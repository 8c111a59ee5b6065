import type { CompareFunction } from '../base/built-in-sort';
import { checkItemCount, copyDense, type Items } from '../base/lists';
import { mapExactly } from '../base/map-exactly';
import type { Steps } from '../base/steps';
import { runNow } from '../kernel/context';
import { allocateResult } from '../kernel/memory';
import type { Context } from '../kernel/types';
import { Bound } from '../order/bound';
import { resolveOptionsOrFunction } from '../order/function-options';
import { checkNames, flag } from '../base/option-checks';
import { withOwnValidity } from '../order/options';
import { Order } from '../order/order';
import { prepareValue } from '../order/prepared';
import { sortIndices } from '../sort/plan';
import { readKeys } from '../sort/read-keys';
import { take } from '../sort/take';
import type { BTree, Leaf } from './b-tree';
import type { Entries } from './entries';
import type { IdIndex } from './id-index';
import { listParts } from './late';
import type { ListRows } from './list-rows';
import { COLLECTION_OPTION_NAMES, type CollectionOptions } from './options';

/**
 * The bounds of a part of a SortedList. Each is what `lowerBound` takes.
 * @example const range: ListRange = { gte: ['red'], lte: ['red'], reverse: true }
 */
export interface ListRange {
  gt?: unknown;
  gte?: unknown;
  lt?: unknown;
  lte?: unknown;
  reverse?: boolean | undefined;
}

const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');
const RANGE_NAMES: readonly string[] = ['gt', 'gte', 'lt', 'lte', 'reverse'];

const amongAdded = (sequence: number): string => ` at index ${sequence} of the items added`;

/**
 * Items that stay in order as they come, go and change. Ties stay in the order added. Keys are read at `add` and `update`.
 * @example
 * const board = SortedList.from(players, { by: 'score', descending: true });
 * ann.score += 10;
 * board.update(ann);
 * board.indexOf(ann);
 */
export class SortedList<T> implements Iterable<T> {
  private readonly takesItems: boolean;
  private readonly entries: Entries<T>;
  private readonly index: IdIndex<T, Leaf<T>>;
  private readonly rows: ListRows<T>;
  private readonly tree: BTree<T>;
  private printing: boolean = false;

  constructor(options?: CollectionOptions<T> | CompareFunction<T>) {
    const resolved = resolveOptionsOrFunction(options, COLLECTION_OPTION_NAMES);
    // A comparator's keys are shared by all who use it, and each list must see for itself when to sort again.
    const keys = resolved.keys.map((key) => ({ ...key, order: withOwnValidity(key.order) }));
    this.takesItems = typeof options === 'function';
    this.entries = new (listParts().Entries)(new Order(keys, resolved.threads), amongAdded, 'list');
    this.index = new (listParts().IdIndex)(options, amongAdded);
    this.rows = new (listParts().ListRows)(this.entries, this.index);
    this.tree = this.rows.tree;
  }

  /** A list of these items, in the time of one sort. */
  static from<T>(items: Iterable<T>, options?: CollectionOptions<T> | CompareFunction<T>): SortedList<T> {
    const list = new SortedList<T>(options);
    const given = copyDense(items, 'items') as T[];
    runNow(list.entries.order.threads, (context) => list.load(given, context));
    return list;
  }

  get size(): number {
    return this.tree.size;
  }

  /** Gives the new size. */
  add(item: T): number {
    const { entries, index, tree } = this;
    checkItemCount(tree.size + 1, 'a SortedList');
    const id = index.idOf(item, entries.added);
    const values = entries.order.read(item);
    entries.checkIdle();
    this.rows.add(item, id, values);
    return tree.size;
  }

  /** Takes an item out: the earliest, if it was added twice. Says whether it was there. */
  remove(item: T): boolean {
    this.entries.checkIdle();
    return this.rows.remove(this.index.idOf(item));
  }

  /**
   * Reads an item's keys again and moves it, after it has been changed. Under option `id` it replaces the item that has
   * its id. Says whether it was there.
   */
  update(item: T): boolean {
    const { entries, index } = this;
    entries.checkIdle();
    const id = index.idOf(item);
    if (!this.rows.has(id)) return false;
    this.rows.update(id, item, entries.order.read(item));
    return true;
  }

  has(item: T): boolean {
    return this.rows.has(this.index.idOf(item));
  }

  /** The item that has this id, under option `id`. */
  get(id: unknown): T | undefined {
    this.index.checkHasIds();
    this.entries.checkIdle('call get on');
    return this.rows.find(id)?.items[this.tree.offset];
  }

  clear(): void {
    this.entries.checkIdle();
    this.rows.clear();
  }

  /** As an Array's: a negative index counts from the end. */
  at(index: number): T | undefined {
    let position = Math.trunc(index) || 0;
    if (position < 0) position += this.size;
    if (position < 0 || position >= this.size) return undefined;
    return this.tree.leafAt(position).items[this.tree.offset];
  }

  /** The item's position, or -1: that of the earliest, if it was added twice. */
  indexOf(item: T): number {
    // An item that is being moved has no place.
    this.entries.checkIdle('call indexOf on');
    const leaf = this.rows.find(this.index.idOf(item));
    return leaf ? this.tree.positionOf(leaf, this.tree.offset) : -1;
  }

  /** As an Array's. */
  slice(start: number = 0, end: number = Infinity): T[] {
    const from = clampIndex(start, this.size);
    const taken = new Array<T>(Math.max(clampIndex(end, this.size) - from, 0));
    let leaf: Leaf<T> | undefined = this.tree.leafAt(from);
    for (let i = 0, { offset } = this.tree; leaf && i < taken.length; leaf = leaf.next(), offset = 0) {
      const { items, end } = leaf;
      for (const stop = Math.min(end, offset + taken.length - i); offset < stop;) taken[i++] = items[offset++];
    }
    return taken;
  }

  /** The first position at which `key` could be added. It takes what the function `lowerBound` does. */
  lowerBound(key: unknown): number {
    return this.rows.countBefore(Bound.of(key, this.entries.order, this.takesItems), 0);
  }

  /** The last such position. */
  upperBound(key: unknown): number {
    return this.rows.countBefore(Bound.of(key, this.entries.order, this.takesItems), 1);
  }

  /** The items within the bounds, lazily. `gt` and `gte` are towards the list's start, whatever its direction. */
  range(bounds: ListRange = {}): IterableIterator<T> {
    const { gt, gte, lt, lte, reverse } = checkNames(bounds, RANGE_NAMES);
    const from = Math.max(gt === undefined ? 0 : this.upperBound(gt), gte === undefined ? 0 : this.lowerBound(gte));
    const to = Math.min(
      lt === undefined ? this.size : this.lowerBound(lt),
      lte === undefined ? this.size : this.upperBound(lte),
    );
    const backwards = flag(reverse, 'reverse', false);
    return new (listParts().ListIterator)(
      this.tree,
      backwards ? to - 1 : from,
      Math.max(to - from, 0),
      backwards ? -1 : 1,
    );
  }

  /** After a change to the list, its next step throws. */
  [Symbol.iterator](): IterableIterator<T> {
    return new (listParts().ListIterator)(this.tree, 0, this.size, 1);
  }

  toJSON(): T[] {
    return this.slice();
  }

  /** For `console.log`, which would otherwise show the tree. */
  [INSPECT](
    depth: number,
    options: { maxArrayLength?: number | null },
    inspect: (value: unknown, options: object) => string,
  ): string {
    // An item may refer to its list, and a new call of `inspect` does not know what the outer one has seen.
    if (depth < 0 || this.printing) return '[SortedList]';
    const shown = Object.assign(this.slice(0, options.maxArrayLength ?? Infinity), { length: this.size });
    this.printing = true;
    try {
      return `SortedList(${this.size}) ${inspect(shown, { ...options, depth })}`;
    } finally {
      this.printing = false;
    }
  }

  private *load(items: T[], context: Context): Steps {
    const { entries, index } = this;
    const ids = index.selector === undefined ? undefined : mapExactly(items, (item, i) => index.idOf(item, i));
    const order = allocateResult(Uint32Array, items.length);
    const keys = yield* readKeys(items, entries.order.keys, context.arena);
    yield* sortIndices(keys, order, context);
    const columns: Items[] = [];
    for (const { key, values, statistics } of keys) {
      const column = yield* take(values, order);
      // Objects could change before their rows are written.
      const mayChange = Array.isArray(column) && statistics.kind !== 'string';
      const copy = (value: unknown): unknown => (typeof value === 'object' ? prepareValue(value, key.order) : value);
      columns.push(mayChange ? mapExactly(column, copy) : column);
    }
    this.rows.load(items, order, columns, ids);
    entries.added = items.length;
  }
}

function clampIndex(index: number, size: number): number {
  const whole = Math.trunc(index) || 0;
  return whole < 0 ? Math.max(size + whole, 0) : Math.min(whole, size);
}
