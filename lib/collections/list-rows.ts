// A SortedList's rows and their index. Each change is whole or not made, though `compare` throws or the stack ends.
import type { Items } from '../base/lists';
import { mapExactly } from '../base/map-exactly';
import { checkStack } from '../base/stack';
import type { Bound } from '../order/bound';
import { fromList } from '../order/order';
import type { ResolvedKey, Validity } from '../order/types';
import { BTree, type Leaf, relabel } from './b-tree';
import { checkRoomForChange } from './change-room';
import { directed, type Entries, type Row } from './entries';
import type { IdIndex } from './id-index';
import { inOrderAdded, sortRows } from './sort-entries';
import { CAPACITY } from './tree-node';

/** So many searches share the work of indexing a list, so that none stalls. */
const SEARCHES_TO_INDEX = 32;

export class ListRows<T> {
  readonly tree: BTree<T>;
  /** After `load`, writes the keys into the leaves. A list that is only read by position never needs them. */
  private writeKeys: (() => void) | undefined = undefined;
  /** The leaves that the index lacks as yet. A leaf is indexed before it changes. */
  private readonly unindexed: Set<Leaf<T>> = new Set();

  constructor(
    private readonly entries: Entries<T>,
    private readonly index: IdIndex<T, Leaf<T>>,
  ) {
    this.tree = new BTree((leaf) => {
      for (let offset = 0; index.homes && offset < leaf.end; offset++) index.homes.set(leaf.handles[offset], leaf);
    });
  }

  /** `order` sorts the items, and `columns` has their keys' values in that order. */
  load(items: readonly T[], order: Uint32Array, columns: Items[], ids: unknown[] | undefined): void {
    const { entries, index, tree } = this;
    // Not until the rows have their handles.
    index.homes = undefined;
    tree.load(items.length, ({ items: held, end }, start) => {
      for (let offset = 0; offset < end; offset++) held[offset] = items[order[start + offset]];
    });
    index.clear();
    const [firsts, seconds = firsts] = columns;
    const rowAt = (position: number, item: T): Row<T> => {
      const values = mapExactly(columns, (column) => column[position]);
      return entries.rowOf(item, entries.accept(values, order[position]), order[position]);
    };
    this.writeKeys = (): void => {
      let position = 0;
      for (const leaf of tree.leaves()) {
        for (let offset = 0; offset < leaf.end; offset++, position++) {
          const item = leaf.items[offset];
          const sequence = order[position];
          const plain = entries.plainRow(item, firsts[position], seconds[position], sequence);
          if (plain) leaf.writeNumbers(offset, plain);
          else leaf.write(offset, rowAt(position, item));
          if (!ids) continue;
          index.checkNew(ids[sequence], sequence);
          leaf.setHandle(offset, index.add(ids[sequence], leaf));
        }
        relabel(leaf);
      }
    };
    if (ids) this.ensureKeys();
  }

  clear(): void {
    this.writeKeys = undefined;
    this.unindexed.clear();
    this.tree.load(0, () => {});
    this.index.clear();
  }

  has(id: unknown): boolean {
    this.indexFor(id);
    return this.index.homeOf(this.index.earliest(id)) !== undefined;
  }

  /** The leaf of an id's earliest row. The tree's `offset` is its place there. */
  find(id: unknown): Leaf<T> | undefined {
    this.indexFor(id);
    return this.leafOf(this.index.earliest(id));
  }

  /** The number of rows whose comparison with the bound is below `least`. */
  countBefore(bound: Bound, least: 0 | 1): number {
    const { entries, tree } = this;
    this.ensureKeys();
    const [value] = bound.values;
    const prefix = entries.holdsNumbers && typeof value === 'number' ? directed(value, entries.first) : NaN;
    const precedes = (row: Row<T>): boolean => bound.compare(entries.valuesOf(row), fromList) < least;
    const leaf = this.whileComparing(() => tree.search(prefix, NaN, precedes));
    return tree.positionOf(leaf, tree.offset);
  }

  add(item: T, id: unknown, values: unknown[]): void {
    const { entries, index, tree } = this;
    this.ensureKeys();
    index.checkNew(id, entries.added);
    const row = entries.admit(item, values, tree.size === 0);
    try {
      // Two items are the fewest to judge a key by.
      if (entries.added === 1) entries.warnAboutKeys([row, ...this.all()]);
      let leaf;
      while (!(leaf = this.leafFor(row))) this.sortAgain();
      this.indexLeaf(leaf);
      checkRoomForChange(leaf.end === CAPACITY - 1 ? 'split' : 'add');
      row.handle = index.add(id, leaf);
      tree.insert(leaf, tree.offset, row);
    } catch (error) {
      entries.undo();
      throw error;
    }
    entries.added++;
    // An index with aliases must be complete, or it could be begun afresh in the middle of their move.
    if (row.handle !== id) this.indexRest();
  }

  /** Takes out an id's earliest row. Says whether there was one. */
  remove(id: unknown): boolean {
    const { index, tree } = this;
    checkRoomForChange('remove');
    let leaf = this.find(id);
    if (!leaf) return false;
    if (tree.isSparse) {
      this.reload(this.all());
      leaf = this.find(id) as Leaf<T>;
    }
    index.delete(leaf.handles[tree.offset]);
    tree.remove(leaf, tree.offset);
    return true;
  }

  /** Gives all an id's rows this item and these keys. */
  update(id: unknown, item: T, values: unknown[]): void {
    checkRoomForChange('update');
    this.indexFor(id);
    let handles = this.index.all(id);
    // A Map takes 0 and -0 for one item, but their keys differ.
    if (item === 0 && id === 0)
      handles = handles.filter((handle) => Object.is(this.leafOf(handle)?.items[this.tree.offset], item));
    const leaf = handles.length > 0 && this.leafOf(handles[0]);
    if (!leaf) return;
    this.entries.accept(values, leaf.rowAt(this.tree.offset).sequence);
    try {
      if (this.tree.isSparse) this.reload(this.all());
      while (!this.move(handles, item, values)) this.sortAgain();
    } catch (error) {
      this.entries.undo();
      throw error;
    }
  }

  /**
   * All the rows leave before any search, as under a comparator a changed item is no guide. False, and they are back,
   * where the list must be sorted again first.
   */
  private move(handles: unknown[], item: T, values: unknown[]): boolean {
    const { tree, entries } = this;
    const old = handles.map((handle) => this.takeOut(handle));
    let placed = 0;
    try {
      for (; placed < old.length; placed++) {
        const row = entries.rowOf(item, values, old[placed].sequence);
        row.handle = handles[placed];
        const leaf = this.leafFor(row);
        if (!leaf) return false;
        this.putIn(leaf, row);
      }
      return true;
    } finally {
      if (placed < old.length) {
        for (const handle of handles.slice(0, placed)) this.takeOut(handle);
        for (const row of old.reverse()) this.putIn(tree.leafAt(row.place), row);
      }
    }
  }

  private takeOut(handle: unknown): Row<T> {
    const { tree } = this;
    const leaf = this.leafOf(handle) as Leaf<T>;
    const row = leaf.rowAt(tree.offset);
    row.place = tree.positionOf(leaf, tree.offset);
    tree.remove(leaf, tree.offset);
    return row;
  }

  private putIn(leaf: Leaf<T>, row: Row<T>): void {
    this.indexLeaf(leaf);
    this.index.homes?.set(row.handle, leaf);
    this.tree.insert(leaf, this.tree.offset, row);
  }

  private leafOf(handle: unknown): Leaf<T> | undefined {
    const leaf = this.index.homeOf(handle);
    if (leaf) this.tree.offset = leaf.handles.indexOf(handle);
    return leaf;
  }

  /** Undefined where the search has shown that the list must be sorted again. */
  private leafFor(row: Row<T>): Leaf<T> | undefined {
    const { tree, entries } = this;
    const leaf = tree.search(row.prefix, row.second, (other) => entries.precedesByValues(other, row));
    return !entries.holdsNumbers && entries.order.keys.some(hasNewValidity) ? undefined : leaf;
  }

  private ensureKeys(): void {
    this.writeKeys?.();
    this.writeKeys = undefined;
  }

  /** Indexes the next part of the list, and every leaf that holds this id. */
  private indexFor(id: unknown): void {
    const { index, unindexed, tree } = this;
    if (!index.homes) {
      this.ensureKeys();
      unindexed.clear();
      index.build(() => tree.leaves().forEach((leaf) => unindexed.add(leaf)));
    }
    if (unindexed.size === 0) return;
    // The change that follows may index more.
    checkStack();
    let share = tree.leafCount / SEARCHES_TO_INDEX;
    for (const leaf of unindexed) if (share-- > 0 || leaf.items.includes(id as T)) this.indexLeaf(leaf);
  }

  private indexLeaf(leaf: Leaf<T>): void {
    const { index, unindexed } = this;
    if (unindexed.size === 0 || !unindexed.has(leaf)) return;
    if (leaf.items.every((item) => index.add(item, leaf) === item)) return void unindexed.delete(leaf);
    // An item is repeated, and its copies must be indexed in the order added.
    unindexed.clear();
    index.build(() => {
      const places = this.tree
        .leaves()
        .flatMap((leaf) => leaf.rows().map(({ sequence }, offset) => ({ leaf, offset, sequence })));
      for (const { leaf, offset } of inOrderAdded(places, this.entries.order.threads))
        leaf.setHandle(offset, index.add(leaf.items[offset], leaf));
    });
  }

  private indexRest(): void {
    for (const leaf of this.unindexed) this.indexLeaf(leaf);
  }

  private all(): Row<T>[] {
    this.indexRest();
    return this.tree.leaves().flatMap((leaf) => leaf.rows());
  }

  private reload(rows: readonly Row<T>[]): void {
    checkStack();
    this.tree.load(rows.length, (leaf, start) => {
      for (let offset = 0; offset < leaf.end; offset++) leaf.write(offset, rows[start + offset]);
    });
  }

  /** Values that had to tie, as it was unknown which of them `compare` holds invalid, can now be told apart. */
  private sortAgain(): void {
    const { entries } = this;
    this.reload(this.whileComparing(() => sortRows(this.all(), entries)));
    for (const { order } of entries.order.keys.filter(hasNewValidity)) (order.validity as Validity).wanted = false;
  }

  private whileComparing<Result>(work: () => Result): Result {
    const { entries } = this;
    const { comparing } = entries;
    entries.comparing = true;
    try {
      return work();
    } finally {
      entries.comparing = comparing;
    }
  }
}

function hasNewValidity({ order: { validity } }: ResolvedKey): boolean {
  return validity !== undefined && validity.wanted && validity.pair !== undefined;
}
