import type { Steps } from '../base/steps';
import { allocateResult, kernel } from '../kernel';
import type { Context, NumberOrder } from '../kernel/types';
import { permuteInto, take } from '../sort/take';

const MIN_CAPACITY = 8;
const NONE: Float64Array = /* @__PURE__ */ new Float64Array(0);
const DESCENDING: NumberOrder = { descending: true, nan: 'last', zeros: 'equal' };

/** Rows that have only numbers and items, as columns, which the kernel can sort as they lie. */
export class NumberColumns<T> {
  size: number = 0;
  firsts: Float64Array = NONE;
  /** With one key, the same array as `sequences`. */
  seconds: Float64Array = NONE;
  sequences: Float64Array = NONE;
  /** None where each item is its own key, since V8 would box them. Never of doubles, for the same code runs on all. */
  items: (T | undefined)[] | undefined;

  constructor(
    private readonly hasSeconds: boolean,
    hasItems: boolean,
  ) {
    this.items = hasItems ? [undefined] : undefined;
  }

  /** Makes room for this many rows, and gives up the room that is far from being needed. */
  fit(count: number): void {
    const { length } = this.firsts;
    if (count > length || length > 64 * (count + MIN_CAPACITY))
      this.resize(Math.max(2 * this.size, count, MIN_CAPACITY));
  }

  /** Needs room. */
  append(item: T, first: number, second: number, sequence: number): void {
    const { firsts, seconds, sequences, items, size } = this;
    firsts[size] = first;
    seconds[size] = second;
    sequences[size] = sequence;
    // A store that may also grow the Array is slower than either.
    if (size === items?.length) items.push(item);
    else if (items !== undefined) items[size] = item;
    this.size = size + 1;
  }

  /** Takes the other's rows too, and puts the last in order first. All move now, while cache misses can overlap. */
  *sortWith(other: NumberColumns<T>, context: Context): Steps {
    const size = this.size + other.size;
    this.fit(size);
    const others = other.columns(other.size);
    const columns = this.columns(size);
    columns.forEach((column, i) => column.set(others[i], this.size));
    // Items that are their own keys and tie are alike, so they can be numbered afresh.
    if (!this.items && !hasBothZeros(columns[0])) {
      yield* kernel().sort(columns[0], DESCENDING, context);
      for (let place = 0; place < size; place++) columns[1][place] = size - 1 - place;
      this.size = size;
      return;
    }
    const order = context.arena.borrow(Uint32Array, size);
    const keys = columns.map((values) => ({ values, order: DESCENDING }));
    yield* kernel().argsort(keys, order, undefined, context);
    const sorted: Float64Array[] = [];
    for (const column of columns) sorted.push(yield* take(column, order, context.arena));
    if (this.items && other.items) {
      const { items } = this;
      for (let i = 0; i < other.size; i++) items[this.size + i] = other.items[i];
      const permuted = items.slice(0, size);
      yield* permuteInto(permuted, items, order, context.arena);
      this.items = permuted;
    }
    // In place, as fresh memory costs more than a copy.
    sorted.forEach((values, i) => columns[i].set(values));
    this.size = size;
  }

  private resize(capacity: number): void {
    const columns = this.columns(this.size).map((column) => {
      const resized = allocateResult(Float64Array, capacity);
      resized.set(column);
      return resized;
    });
    this.firsts = columns[0];
    this.seconds = columns[1];
    this.sequences = columns[columns.length - 1];
    if (this.items && this.items.length > capacity) this.items.length = capacity;
  }

  private columns(length: number): Float64Array[] {
    const columns = this.hasSeconds ? [this.firsts, this.seconds, this.sequences] : [this.firsts, this.sequences];
    return columns.map((column) => column.subarray(0, length));
  }
}

function hasBothZeros(numbers: Float64Array): boolean {
  let signs = 0;
  for (let i = 0; i < numbers.length; i++) if (numbers[i] === 0) signs |= 1 / numbers[i] > 0 ? 1 : 2;
  return signs === 3;
}
