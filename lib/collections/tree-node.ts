import { newRow, type Row } from './entries';

export const CAPACITY = 128;
/** The numbers of a row: its `prefix`, `second` and `sequence`. */
export const WIDTH = 3;

/** Of V8's most general kind from the start: doubles would lose a NaN's sign, and a store that meets many kinds is slow. */
function newList<T>(): T[] {
  const list = new Array<T>(CAPACITY);
  list[0] = undefined as T;
  return list;
}

/** A node of a `BTree`. It holds its rows as columns, since an object for each would cost memory and cache misses. */
export class TreeNode<T> {
  /** The number of rows. */
  end: number = 0;
  readonly items: T[] = newList();
  /** The same Array as `items`, until a row's handle is not its item. */
  handles: unknown[] = this.items;
  /** Made when a row first has values. */
  values: (unknown[] | undefined)[] | undefined = undefined;
  parent: TreeNode<TreeNode<unknown>> | undefined = undefined;
  /** Its row in the parent. */
  place: number = 0;

  constructor(readonly numbers: Float64Array = new Float64Array(WIDTH * CAPACITY)) {}

  rowAt(offset: number): Row<T> {
    const { numbers, items, values, handles } = this;
    const at = WIDTH * offset;
    return newRow(items[offset], numbers[at], numbers[at + 1], numbers[at + 2], values?.[offset], handles[offset]);
  }

  rows(): Row<T>[] {
    return Array.from({ length: this.end }, (_, offset) => this.rowAt(offset));
  }

  writeNumbers(offset: number, row: Row<T>): void {
    this.numbers[WIDTH * offset] = row.prefix;
    this.numbers[WIDTH * offset + 1] = row.second;
    this.numbers[WIDTH * offset + 2] = row.sequence;
  }

  write(offset: number, row: Row<T>): void {
    this.writeNumbers(offset, row);
    this.items[offset] = row.item;
    this.setHandle(offset, row.handle);
    if (row.values || this.values) (this.values ??= newList())[offset] = row.values;
  }

  setHandle(offset: number, handle: unknown): void {
    if (this.handles === this.items && handle === this.items[offset]) return;
    if (this.handles === this.items) this.handles = this.items.slice();
    this.handles[offset] = handle;
  }

  /** Opens a gap at an offset (1), or closes up the row that is there (-1). */
  shift(offset: number, by: 1 | -1): void {
    const { items, handles, values, end } = this;
    const from = by > 0 ? offset : offset + 1;
    this.numbers.copyWithin(WIDTH * (from + by), WIDTH * from, WIDTH * end);
    shiftList(items, offset, end, by);
    if (handles !== items) shiftList(handles, offset, end, by);
    if (values) shiftList(values, offset, end, by);
    this.end += by;
  }

  /** Gives a new node the later half of the rows. */
  split(): TreeNode<T> {
    const right = new TreeNode<T>();
    const half = this.end >> 1;
    for (; half + right.end < this.end; right.end++) right.write(right.end, this.rowAt(half + right.end));
    for (const list of [this.items, this.handles, this.values]) list?.fill(undefined, half);
    this.end = half;
    return right;
  }

  /** The next node on the same level. */
  next(): TreeNode<T> | undefined {
    return (this.parent?.items[this.place + 1] ?? this.parent?.next()?.items[0]) as TreeNode<T> | undefined;
  }
}

function shiftList(list: unknown[], offset: number, end: number, by: 1 | -1): void {
  if (by > 0) for (let i = end; i > offset; i--) list[i] = list[i - 1];
  // A node is never left full, so the last row takes an undefined.
  else for (let i = offset; i < end; i++) list[i] = list[i + 1];
}
