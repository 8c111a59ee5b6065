// A queue's rows while their keys are plain numbers and none is sought. The next is the top of a heap or of a sorted
// stack. The stack takes what a sort gives, and each row that precedes its top: one that is popped soon costs nothing.
import { checkStack } from '../base/stack';
import { runNow } from '../kernel';
import type { Order } from '../order/order';
import { newRow, type Row } from './entries';
import { NumberColumns } from './number-columns';

/** Sorting costs a fraction of what a heap takes. It is done once pushes or pops in a row reach these shares of all. */
const FILLED_SHARE = 1 / 2;
const DRAINED_SHARE = 1 / 32;
const MIN_SORTED = 512;

export class NumberQueue<T> {
  size: number = 0;
  /** Each node has four children. */
  private heap: NumberColumns<T>;
  private stack: NumberColumns<T>;
  /** False while rows are only added to the stack, to be sorted together. */
  private isSorted: boolean = true;
  private pushesInARow: number = 0;
  private popsInARow: number = 0;
  /** A key's value times this is its number. 0 where there is no second key. */
  private readonly sign: number;
  private readonly secondSign: number;

  constructor(private readonly order: Order) {
    [this.sign, this.secondSign = 0] = order.keys.map((key) => (key.order.descending ? -1 : 1));
    this.heap = this.newColumns();
    this.stack = this.newColumns();
  }

  /** Takes the keys' values, and a sequence number that is later than any other. */
  push(item: T, a: number, b: number, sequence: number): void {
    const { heap, stack, size } = this;
    const first = this.sign * a;
    const second = this.secondSign === 0 ? sequence : this.secondSign * b;
    const top = stack.size - 1;
    const isSorted = this.isSorted && this.pushesInARow < MIN_SORTED + FILLED_SHARE * size;
    const follows =
      isSorted &&
      top >= 0 &&
      (stack.firsts[top] < first || (stack.firsts[top] === first && stack.seconds[top] <= second));
    const columns = follows ? heap : stack;
    if (columns.size === columns.firsts.length) columns.fit(columns.size + 1);
    if (follows) pushHeap(heap, item, first, second, sequence);
    else stack.append(item, first, second, sequence);
    this.isSorted = isSorted;
    this.size = size + 1;
    this.pushesInARow++;
    this.popsInARow = 0;
  }

  /** Needs a row, as does `pop`. */
  peek(): T {
    return this.stackLeads() ? this.itemAt(this.stack, this.stack.size - 1) : this.itemAt(this.heap, 0);
  }

  pop(): T {
    if (this.size % MIN_SORTED === 0) this.tidy();
    const stackLeads = this.stackLeads();
    const columns = stackLeads ? this.stack : this.heap;
    const last = columns.size - 1;
    const item = this.itemAt(columns, stackLeads ? last : 0);
    if (!stackLeads) replaceTop(columns, last);
    if (columns.items !== undefined) columns.items[last] = undefined;
    columns.size = last;
    this.size--;
    this.popsInARow++;
    return item;
  }

  /** A copy, in no order. */
  toRows(): Row<T>[] {
    const rows: Row<T>[] = [];
    for (const columns of [this.heap, this.stack]) {
      const { firsts, seconds, sequences, size } = columns;
      for (let i = 0; i < size; i++) {
        const item = this.itemAt(columns, i);
        rows.push(newRow(item, firsts[i], seconds[i], sequences[i], undefined, item));
      }
    }
    return rows;
  }

  private itemAt({ items, firsts }: NumberColumns<T>, place: number): T {
    return (items === undefined ? this.sign * firsts[place] : items[place]) as T;
  }

  private stackLeads(): boolean {
    if (!this.isSorted) this.sort();
    this.pushesInARow = 0;
    const { heap, stack } = this;
    const top = stack.size - 1;
    if (top < 0 || heap.size === 0) return top >= 0;
    if (stack.firsts[top] !== heap.firsts[0]) return stack.firsts[top] < heap.firsts[0];
    if (stack.seconds[top] !== heap.seconds[0]) return stack.seconds[top] < heap.seconds[0];
    return stack.sequences[top] < heap.sequences[0];
  }

  private tidy(): void {
    const { heap, stack, size } = this;
    heap.fit(heap.size);
    stack.fit(stack.size);
    if (heap.size > MIN_SORTED + stack.size && this.popsInARow > DRAINED_SHARE * size) this.sort();
  }

  private sort(): void {
    checkStack();
    const heap = this.newColumns();
    const [larger, smaller] = this.heap.size > this.stack.size ? [this.heap, this.stack] : [this.stack, this.heap];
    runNow(this.order.threads, (context) => larger.sortWith(smaller, context));
    this.stack = larger;
    this.heap = heap;
    this.isSorted = true;
  }

  private newColumns(): NumberColumns<T> {
    const { keys } = this.order;
    return new NumberColumns(keys.length > 1, keys[0].selector !== undefined);
  }
}

/** Needs room. */
function pushHeap<T>(heap: NumberColumns<T>, item: T, first: number, second: number, sequence: number): void {
  const { firsts, seconds, sequences, items } = heap;
  let hole = heap.size++;
  for (let parent; hole > 0; hole = parent) {
    parent = (hole - 1) >> 2;
    if (firsts[parent] < first || (firsts[parent] === first && seconds[parent] <= second)) break;
    firsts[hole] = firsts[parent];
    seconds[hole] = seconds[parent];
    if (sequences !== seconds) sequences[hole] = sequences[parent];
    if (items !== undefined) items[hole] = items[parent];
  }
  firsts[hole] = first;
  seconds[hole] = second;
  sequences[hole] = sequence;
  if (items !== undefined) items[hole] = item;
}

/** Puts the last row where it belongs once the top has gone. Until then it stands in for missing children. */
function replaceTop<T>({ firsts, seconds, sequences, items }: NumberColumns<T>, last: number): void {
  for (let hole = 0, next; hole < last; hole = next) {
    const child = 4 * hole + 1;
    next = last;
    if (child < last) {
      const left = lesser(firsts, seconds, sequences, child, child + 1);
      const right = lesser(firsts, seconds, sequences, Math.min(child + 2, last), Math.min(child + 3, last));
      const least = lesser(firsts, seconds, sequences, left, right);
      if (firsts[least] < firsts[last] || lesser(firsts, seconds, sequences, last, least) === least) next = least;
    }
    firsts[hole] = firsts[next];
    seconds[hole] = seconds[next];
    if (sequences !== seconds) sequences[hole] = sequences[next];
    if (items !== undefined) items[hole] = items[next];
  }
}

/** By arithmetic, because a branch on which is less would be mispredicted half the time. */
function lesser(firsts: Float64Array, seconds: Float64Array, sequences: Float64Array, a: number, b: number): number {
  let gap = firsts[b] - firsts[a];
  if (firsts[a] === firsts[b]) gap = seconds[a] === seconds[b] ? sequences[b] - sequences[a] : seconds[b] - seconds[a];
  return a + ((b - a) & -+(gap < 0));
}
