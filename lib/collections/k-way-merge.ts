import type { Order } from '../order/order';
import { Entries, type Row } from './entries';
import { Heap } from './heap';

export { inheritOrders } from '../order/comparable';

/** A heap of the next item of each source, for every merge of JavaScript values. A row's sequence number is its source. */
export class KWayMerge<T> {
  private readonly entries: Entries<T>;
  private readonly heap: Heap<T>;
  private readonly taken: number[];
  private checkedKeys: boolean = false;

  constructor(sources: number, order: Order) {
    this.taken = new Array<number>(sources).fill(0);
    this.entries = new Entries(order, (at) => ` at index ${Math.floor(at / sources)} of source ${at % sources}`);
    this.heap = new Heap(this.entries, 1);
  }

  get isDone(): boolean {
    return this.heap.rows.length === 0;
  }

  /** The least item. */
  get item(): T {
    return this.heap.rows[0].item;
  }

  /** The least item's source. */
  get source(): number {
    return this.heap.rows[0].sequence | 0;
  }

  /** Takes a source's first step. */
  start(source: number, step: IteratorResult<T>): void {
    if (!step.done) this.heap.push(this.read(source, step.value));
  }

  /** Takes the next step of the least item's source. */
  advance(step: IteratorResult<T>): void {
    const { entries, heap, source } = this;
    const row = step.done ? undefined : this.read(source, step.value);
    if (!this.checkedKeys) entries.warnAboutKeys(heap.rows.concat(row ?? []));
    this.checkedKeys = true;
    if (!row) return heap.removeAt(0);
    if (!entries.precedes(row, heap.rows[0])) return heap.replaceTop(row);
    const index = this.taken[source] - 1;
    throw new RangeError(
      `ordkit: source ${source} is out of order: its item at index ${index} belongs before the one at index ${index - 1}`,
    );
  }

  /** These three are for values that have been read and prepared. */
  add(source: number, item: T, values: unknown[]): void {
    this.heap.push(this.entries.rowOf(item, values, source));
  }

  replaceLeast(item: T, values: unknown[]): void {
    this.heap.replaceTop(this.entries.rowOf(item, values, this.source));
  }

  removeLeast(): void {
    this.heap.removeAt(0);
  }

  private read(source: number, item: T): Row<T> {
    const { entries, taken } = this;
    const index = taken[source]++ * taken.length + source;
    return entries.rowOf(item, entries.accept(entries.order.read(item), index), source);
  }
}
