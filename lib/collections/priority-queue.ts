import type { CompareFunction } from '../base/built-in-sort';
import { checkItemCount, copyItems } from '../base/lists';
import type { Compiled } from '../order/compile';
import { resolveOptionsOrFunction } from '../order/function-options';
import { compiledFor } from '../order/hot-code';
import { DEFAULT_ORDER } from '../order/options';
import { readKey } from '../order/selectors';
import type { KeyOrder } from '../order/types';
import { checkRoomForChange } from './change-room';
import type { Entries, Row } from './entries';
import type { Heap } from './heap';
import type { IdIndex } from './id-index';
import { queueParts } from './late';
import type { NumberQueue } from './number-queue';
import { COLLECTION_OPTION_NAMES, type CollectionOptions } from './options';

const QUEUE_ORDER: KeyOrder = { ...DEFAULT_ORDER, zeros: 'equal', nan: 'throw' };
/** Until its order is hot, a queue asks for generated code once in so many pushes. */
const PUSHES_PER_REQUEST = 1024;

const amongPushed = (sequence: number): string => ` at index ${sequence} of the items pushed`;

/**
 * Pops the first item in order, and equal priorities in the order pushed. Keys are read at the push, and at an `update`.
 * Unlike the other calls it has `zeros: 'equal'` and `nan: 'throw'` as defaults.
 * @example
 * const jobs = new PriorityQueue({ by: ['due', { key: 'weight', descending: true }] });
 * jobs.push({ due: new Date(), weight: 2 });
 * jobs.pop();
 */
export class PriorityQueue<T> implements Iterable<T> {
  private readonly entries: Entries<T>;
  private readonly index: IdIndex<T, Row<T>>;
  /** One of these two holds all the rows. */
  private plain: NumberQueue<T>;
  private heap: Heap<T>;
  private readers: Compiled['readers'] | undefined = undefined;
  private checkedKeys: boolean = false;

  constructor(options?: CollectionOptions<T> | CompareFunction<T>) {
    const order = resolveOptionsOrFunction(options, COLLECTION_OPTION_NAMES, QUEUE_ORDER);
    this.entries = new (queueParts().Entries)(order, amongPushed, 'queue');
    this.index = new (queueParts().IdIndex)(options, amongPushed);
    this.plain = new (queueParts().NumberQueue)(order);
    this.heap = this.newHeap();
  }

  /** A queue of these items, in linear time. */
  static from<T>(items: Iterable<T>, options?: CollectionOptions<T> | CompareFunction<T>): PriorityQueue<T> {
    const queue = new PriorityQueue<T>(options);
    for (const item of copyItems(items, 'items') as T[]) {
      const row = queue.admit(item);
      if (row) {
        row.handle = queue.index.add(row.handle, row);
        queue.general().rows.push(row);
      }
      queue.entries.added++;
    }
    queue.heap = queue.newHeap(queue.heap.rows);
    return queue;
  }

  get size(): number {
    return this.plain.size + this.heap.rows.length;
  }

  /** Adds an item and gives the new size. If it throws, the queue is unchanged. */
  push(item: T): number {
    checkItemCount(this.size + 1, 'a queue');
    const row = this.admit(item);
    if (row) this.pushRow(row);
    this.entries.added++;
    return this.plain.size + this.heap.rows.length;
  }

  /** Removes and gives the first item. Undefined where there is none. */
  pop(): T | undefined {
    if (this.plain.size > 0) return this.plain.pop();
    const { rows } = this.heap;
    if (rows.length === 0) return undefined;
    // Once, at the first pop that has a choice: by then there are items to judge a key by.
    if (!this.checkedKeys && rows.length > 1) {
      this.checkedKeys = true;
      this.entries.warnAboutKeys(rows);
    }
    return this.removeAt(0);
  }

  peek(): T | undefined {
    return this.plain.size > 0 ? this.plain.peek() : this.heap.rows[0]?.item;
  }

  /** The item that has this id, under option `id`. */
  get(id: unknown): T | undefined {
    this.index.checkHasIds();
    return this.find(id)?.item;
  }

  /**
   * Reads an item's keys again and moves it, in logarithmic time. Under option `id` it replaces the item that has its
   * id. Says whether it was there.
   */
  update(item: T): boolean {
    const { entries, index } = this;
    entries.checkIdle();
    const id = index.idOf(item);
    if (!this.find(id)) return false;
    // A key function may change the queue, so the rows are found after it has run.
    const values = entries.order.read(item);
    let old = this.find(id) ? index.all(id).map((handle) => index.homeOf(handle) as Row<T>) : [];
    // A Map takes 0 and -0 for one item, but their keys differ.
    if (item === 0) old = old.filter((row) => row.item !== 0 || Object.is(row.item, item));
    if (old.length === 0) return true;
    checkRoomForChange('replace');
    entries.accept(values, old[0].sequence);
    const rows = old.map(({ sequence }) => entries.rowOf(item, values, sequence));
    rows.forEach((row, i) => (row.handle = old[i].handle));
    try {
      this.heap.replace(old, rows);
    } catch (error) {
      entries.undo();
      throw error;
    }
    for (const row of rows) index.homes?.set(row.handle, row);
    return true;
  }

  /** Takes an item out, in logarithmic time: the earliest, if it was pushed twice. Says whether it was there. */
  remove(item: T): boolean {
    const row = this.find(this.index.idOf(item));
    if (row) this.removeAt(row.place);
    return row !== undefined;
  }

  clear(): void {
    this.entries.checkIdle();
    [this.plain, this.heap] = [new (queueParts().NumberQueue)<T>(this.entries.order), this.newHeap()];
    this.index.clear();
  }

  /** The items as they stand now, in the order that they would be popped. The queue keeps them. */
  [Symbol.iterator](): IterableIterator<T> {
    const rows = queueParts().sortRows(this.plain.toRows().concat(this.heap.rows), this.entries);
    return rows.map(({ item }) => item).values();
  }

  private newHeap(rows?: Row<T>[]): Heap<T> {
    const heap = new (queueParts().Heap)(this.entries, this.entries.first.order.custom ? 1 : 2, rows);
    if (this.index.selector !== undefined) heap.trackPlaces();
    return heap;
  }

  /** The heap that takes any row, once the plain rows have moved to it. */
  private general(): Heap<T> {
    if (this.plain.size > 0)
      [this.heap, this.plain] = [this.newHeap(this.plain.toRows()), new (queueParts().NumberQueue)(this.entries.order)];
    return this.heap;
  }

  /** An id's earliest row. */
  private find(id: unknown): Row<T> | undefined {
    const { index } = this;
    if (!index.homes) {
      this.general().trackPlaces();
      const rows = queueParts().inOrderAdded(this.heap.rows.slice(), this.entries.order.threads);
      index.build(() => rows.forEach((row) => (row.handle = index.add(row.item, row))));
    }
    return index.homeOf(index.earliest(id));
  }

  /** Reads a new item. Gives its row, with its id for a handle, unless the queue of plain numbers has taken it. */
  private admit(item: T): Row<T> | undefined {
    const { entries, index, readers } = this;
    const { first, second } = entries;
    if (!entries.holdsNumbers || index.homes)
      return this.admitValues(item, index.idOf(item, entries.added), entries.order.read(item));
    const a = readers ? readers[0](item, first.selector) : readKey(item, first.selector);
    const b = second && (readers ? readers[1](item, second.selector) : readKey(item, second.selector));
    if (!readers && first.selector !== undefined && entries.added % PUSHES_PER_REQUEST === 0)
      this.readers = compiledFor(entries.order, item, PUSHES_PER_REQUEST)?.readers;
    if (this.heap.rows.length > 0 || index.homes || !entries.arePlain(a, b))
      return this.admitValues(item, item, second ? queueParts().exactly(a, b) : queueParts().exactly(a));
    return void this.plain.push(item, a as number, b as number, entries.added);
  }

  /** The same with every check. The first number is how the keys become known to hold numbers. */
  private admitValues(item: T, id: unknown, values: unknown[]): Row<T> | undefined {
    const { entries, index } = this;
    entries.checkIdle();
    index.checkNew(id, entries.added);
    const row = entries.admit(item, values, this.size === 0);
    row.handle = id;
    if (row.values || this.heap.rows.length > 0 || index.homes) return row;
    return void this.plain.push(item, values[0] as number, values[1] as number, entries.added);
  }

  private pushRow(row: Row<T>): void {
    const { index } = this;
    try {
      if (index.homes) checkRoomForChange('push');
      this.general().push(row);
    } catch (error) {
      this.entries.undo();
      throw error;
    }
    if (index.homes) row.handle = index.add(row.handle, row);
  }

  private removeAt(place: number): T {
    const { heap, index } = this;
    const { item, handle } = heap.rows[place];
    this.entries.checkIdle();
    if (index.homes) checkRoomForChange('pop');
    heap.removeAt(place);
    if (index.homes) index.delete(handle);
    return item;
  }
}
