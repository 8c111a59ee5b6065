import { newRow, type Row } from './entries';

export const CAPACITY = 128;
/** The numbers of a row: its `prefix`, `second` and `sequence`. */
export const WIDTH = 3;

/** Of V8's most general kind from the start: doubles would lose a NaN's sign, and a store that meets many kinds is slow. */
function newList<T>(length: number): T[] {
  const list = new Array<T>(length || 1);
  list[0] = undefined as T;
  list.length = length;
  return list;
}

/** A node of a `BTree`. It holds its rows as columns, since an object for each would cost memory and cache misses. */
export class TreeNode<T> {
  readonly items: T[];
  /** The same Array as `items`, until a row's handle is not its item. */
  handles: unknown[];
  /** Made when a row first has values. */
  values: (unknown[] | undefined)[] | undefined = undefined;
  parent: TreeNode<TreeNode<unknown>> | undefined = undefined;
  /** Its row in the parent. */
  place: number = 0;

  constructor(
    /** The number of rows. */
    public end: number,
    readonly numbers: Float64Array = new Float64Array(WIDTH * CAPACITY),
  ) {
    this.handles = this.items = newList(end);
  }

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
    if (row.values || this.values) (this.values ??= newList(this.end))[offset] = row.values;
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
    shiftList(items, offset, by);
    if (handles !== items) shiftList(handles, offset, by);
    if (values) shiftList(values, offset, by);
    this.end += by;
  }

  /** Gives a new node the later half of the rows. */
  split(): TreeNode<T> {
    const half = this.end >> 1;
    const right = new TreeNode<T>(this.end - half);
    for (let offset = 0; offset < right.end; offset++) right.write(offset, this.rowAt(half + offset));
    for (const list of [this.items, this.handles, this.values]) list?.splice(half);
    this.end = half;
    return right;
  }

  /** The next node on the same level. */
  next(): TreeNode<T> | undefined {
    return (this.parent?.items[this.place + 1] ?? this.parent?.next()?.items[0]) as TreeNode<T> | undefined;
  }
}

/** Not by `splice`, which makes an Array at each call. */
function shiftList(list: unknown[], offset: number, by: 1 | -1): void {
  if (by > 0) {
    for (let i = list.push(undefined) - 1; i > offset; i--) list[i] = list[i - 1];
    list[offset] = undefined;
  } else {
    for (let i = offset + 1; i < list.length; i++) list[i - 1] = list[i];
    list.pop();
  }
}
