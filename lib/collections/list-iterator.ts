import type { Blocks } from './blocks';
import type { EntryList } from './entry-list';

/** Where the engine has it, it lends `map`, `take` and the like. */
const BuiltInIterator = /* @__PURE__ */ (() => (globalThis as { Iterator?: new () => object }).Iterator ?? class {})();

/** A class, because a generator takes several times as long for each item. */
export class ListIterator<T> extends BuiltInIterator implements IterableIterator<T> {
  private readonly blocks: Blocks<T>;
  private readonly changes: number;
  private index: number;
  /** In the blocks' `ids`: the next to read, and the one past this block. */
  private slot: number;
  private end: number;

  /** It gives `count` items from a position, and goes backwards where `step` is -1. */
  constructor(
    private readonly list: EntryList<T>,
    position: number,
    private count: number,
    private readonly step: 1 | -1,
  ) {
    super();
    const blocks = (this.blocks = list.blocks);
    this.changes = list.changes;
    const { index, offset } = blocks.placeAt(count > 0 ? position : 0);
    this.index = index;
    this.slot = blocks.starts[index] + offset;
    this.end = blocks.starts[index] + (step > 0 ? blocks.lengths[index] : -1);
  }

  next(): IteratorResult<T> {
    let value: T | undefined;
    const done = this.count <= 0;
    if (this.list.changes !== this.changes && this.count >= 0)
      throw new TypeError('ordkit: the SortedList changed during its iteration; loop over a slice() of it');
    this.count--;
    if (!done) {
      if (this.slot === this.end) this.enterNextBlock();
      value = this.blocks.items[this.blocks.ids[this.slot]];
      this.slot += this.step;
    }
    return { value, done } as IteratorResult<T>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  private enterNextBlock(): void {
    const start = this.blocks.starts[(this.index += this.step)];
    const length = this.blocks.lengths[this.index];
    this.slot = this.step > 0 ? start : start + length - 1;
    this.end = this.slot + this.step * length;
  }
}
