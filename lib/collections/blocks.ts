// A long list as a list of short ones, as in Python's sortedcontainers: a change moves only one block's entries. A
// Fenwick tree of the blocks' lengths gives positions. The time goes on cache misses, so the blocks hold only numbers,
// each block in a slab of the same two typed arrays. An entry's `place` is its id, which knows its slab.
import type { Entries, Entry } from './entries';
import { FenwickTree } from './fenwick-tree';

/** A longer block takes longer to change, and more blocks longer to index after a split. */
const SLAB = 64;
const LOADED_BLOCK = (3 * SLAB) / 4;
const MIN_BLOCK = SLAB / 8;

/** Before the entry at `offset` in block `index`, or at the block's end. */
export interface Place {
  readonly index: number;
  readonly offset: number;
}

export class Blocks<T> {
  size: number;
  /** By slab, then by offset. */
  ids: Uint32Array;
  /** Each entry's prefix, then its second prefix. */
  private prefixes: Float64Array;
  /** By block. There is always one, and only a sole one may be empty. */
  readonly starts: number[] = [];
  readonly lengths: number[] = [];
  private lastPrefixes: number[] = [NaN];
  /** Undefined since blocks were split or joined. */
  private tree: FenwickTree | undefined = undefined;
  /** By id. */
  private readonly entries: (Entry<T> | undefined)[] = [];
  private readonly slabs: number[] = [];
  /** By slab: its block's index when that was last looked for. */
  private readonly indexes: number[] = [];
  private readonly freeIds: number[] = [];
  private readonly freeStarts: number[] = [];

  /** `items` is by id, and in order at first. Until `fill`, only items may be read. */
  constructor(
    readonly items: (T | undefined)[],
    private readonly order: Entries,
  ) {
    const size = (this.size = items.length);
    const count = Math.max(Math.ceil(size / LOADED_BLOCK), 1);
    const ids = (this.ids = new Uint32Array(count * SLAB));
    this.prefixes = new Float64Array(2 * ids.length);
    for (let index = 0, id = 0; index < count; index++) {
      const length = Math.min(size - id, LOADED_BLOCK);
      for (let offset = 0; offset < length; offset++) ids[index * SLAB + offset] = id++;
      this.starts.push(index * SLAB);
      this.lengths.push(length);
      this.indexes.push(index);
    }
  }

  static of<T>(sorted: readonly Entry<T>[], order: Entries): Blocks<T> {
    return new Blocks<T>(
      sorted.map(({ item }) => item),
      order,
    ).fill((position) => sorted[position]);
  }

  /** Whether most of its memory is left over from a greater size. */
  get isSparse(): boolean {
    return this.freeIds.length > 3 * this.size + SLAB;
  }

  fill(entryAt: (position: number, item: T) => Entry<T>): this {
    const entries = this.items.map((item, id) => entryAt(id, item as T));
    entries.forEach((entry, id) => {
      const slab = Math.floor(id / LOADED_BLOCK);
      entry.place = id;
      this.entries.push(entry);
      this.slabs.push(slab);
      this.writePrefixes(slab * SLAB + (id % LOADED_BLOCK), entry);
    });
    this.lastPrefixes = this.starts.map((_, index) => this.lastPrefixOf(index));
    return this;
  }

  sortedEntries(): Entry<T>[] {
    return this.collect(this.entries, 0, this.size);
  }

  slice(position: number, count: number): T[] {
    return this.collect(this.items, position, count);
  }

  /** The first place whose entry does not precede. `precedes` is asked only where the prefixes do not say. */
  search(prefix: number, second: number, precedes: (entry: Entry<T>) => boolean): Place {
    const { starts, lengths, lastPrefixes, prefixes } = this;
    let index = 0;
    for (let count = starts.length - 1; count > 0;) {
      const half = count >> 1;
      const other = lastPrefixes[index + half];
      let isBefore = +(other < prefix);
      if ((isBefore | +(other > prefix)) === 0)
        isBefore = +this.breakTie(starts[index + half] + lengths[index + half] - 1, prefix, second, precedes);
      // Arithmetic, as a branch here would be mispredicted half the time.
      index += -isBefore & (half + 1);
      count = (count - isBefore) >> 1;
    }
    let slot = starts[index];
    // In a straight line, so that the processor fetches ahead.
    const end = slot + lengths[index];
    while (slot + 4 < end && prefixes[2 * slot + 6] < prefix) slot += 4;
    while (slot < end && prefixes[2 * slot] < prefix) slot++;
    let high = slot;
    while (high < end && !(prefixes[2 * high] > prefix)) high++;
    while (slot < high) {
      const middle = (slot + high) >> 1;
      if (this.breakTie(middle, prefix, second, precedes)) slot = middle + 1;
      else high = middle;
    }
    return { index, offset: slot - starts[index] };
  }

  placeOf(entry: Entry<T>): Place {
    const { starts, indexes, ids } = this;
    const id = entry.place as number;
    const slab = this.slabs[id];
    const start = slab * SLAB;
    let index = indexes[slab];
    if (starts[index] !== start) {
      // A split moves it on a little. A join moves it back, with all that follow: they must not each search in vain.
      indexes[slab] = starts.indexOf(start, index);
      if (indexes[slab] < 0) for (let block = 0; block < starts.length; block++) indexes[starts[block] / SLAB] = block;
      index = indexes[slab];
    }
    let slot = start;
    while (ids[slot] !== id) slot++;
    return { index, offset: slot - start };
  }

  /** For a position from 0 to the size. */
  placeAt(position: number): Place {
    return this.indexed().find(position);
  }

  positionOf({ index, offset }: Place): number {
    return this.indexed().sumBefore(index) + offset;
  }

  entryAfter({ index, offset }: Place): Entry<T> | undefined {
    if (offset + 1 < this.lengths[index]) return this.entryIn(this.starts[index] + offset + 1);
    return index + 1 < this.starts.length ? this.entryIn(this.starts[index + 1]) : undefined;
  }

  insert({ index, offset }: Place, entry: Entry<T>): void {
    const start = this.starts[index];
    const id = (entry.place = this.freeIds.pop() ?? this.items.length);
    this.items[id] = entry.item;
    this.entries[id] = entry;
    this.slabs[id] = Math.floor(start / SLAB);
    this.shift(start + offset + 1, start + offset, this.lengths[index] - offset);
    this.ids[start + offset] = id;
    this.writePrefixes(start + offset, entry);
    this.resize(index, 1);
  }

  remove({ index, offset }: Place): void {
    const slot = this.starts[index] + offset;
    const id = this.ids[slot];
    this.items[id] = this.entries[id] = undefined;
    this.freeIds.push(id);
    this.shift(slot, slot + 1, this.lengths[index] - offset - 1);
    this.resize(index, -1);
  }

  private writePrefixes(slot: number, entry: Entry<T>): void {
    this.prefixes[2 * slot] = entry.prefix;
    this.prefixes[2 * slot + 1] = this.order.secondPrefix(entry);
  }

  /** Where the first prefixes do not say. */
  private breakTie(slot: number, prefix: number, second: number, precedes: (entry: Entry<T>) => boolean): boolean {
    const other = this.prefixes[2 * slot] === prefix ? this.prefixes[2 * slot + 1] : NaN;
    return other < second || (!(other > second) && precedes(this.entryIn(slot)));
  }

  private entryIn(slot: number): Entry<T> {
    return this.entries[this.ids[slot]] as Entry<T>;
  }

  private collect<Value>(byId: readonly (Value | undefined)[], position: number, count: number): Value[] {
    if (count <= 0) return [];
    const { ids, starts, lengths } = this;
    const taken = new Array<Value>(count);
    let { index, offset } = this.placeAt(position);
    for (let i = 0; i < count; index++, offset = 0) {
      const end = Math.min(i + lengths[index] - offset, count);
      for (let slot = starts[index] + offset; i < end;) taken[i++] = byId[ids[slot++]] as Value;
    }
    return taken;
  }

  private shift(to: number, from: number, count: number): void {
    this.ids.copyWithin(to, from, from + count);
    this.prefixes.copyWithin(2 * to, 2 * from, 2 * (from + count));
  }

  private resize(index: number, change: number): void {
    const { lengths, tree } = this;
    const length = (lengths[index] += change);
    this.size += change;
    if (length === SLAB) return this.split(index);
    if (length < MIN_BLOCK && change < 0 && lengths.length > 1) return this.join(Math.min(index, lengths.length - 2));
    this.lastPrefixes[index] = this.lastPrefixOf(index);
    tree?.add(index, change);
  }

  private split(index: number): void {
    const start = this.freeStarts.pop() ?? this.newSlab();
    this.indexes[start / SLAB] = index + 1;
    this.starts.splice(index + 1, 0, start);
    this.lengths.splice(index + 1, 0, 0);
    this.lastPrefixes.splice(index + 1, 0, NaN);
    this.share(index, SLAB / 2);
  }

  /** Makes one block of this one and the next, or two halves. */
  private join(index: number): void {
    const both = this.lengths[index] + this.lengths[index + 1];
    this.share(index, both > LOADED_BLOCK ? both >> 1 : both);
    if (both > LOADED_BLOCK) return;
    this.freeStarts.push(...this.starts.splice(index + 1, 1));
    this.lengths.splice(index + 1, 1);
    this.lastPrefixes.splice(index + 1, 1);
  }

  /** Moves entries between a block and the next, until the first has this length. */
  private share(index: number, length: number): void {
    const { starts, lengths } = this;
    const [left, right] = [starts[index], starts[index + 1]];
    const moved = lengths[index] - length;
    if (moved > 0) {
      this.shift(right + moved, right, lengths[index + 1]);
      this.shift(right, left + length, moved);
    } else {
      this.shift(left + lengths[index], right, -moved);
      this.shift(right, right - moved, lengths[index + 1] + moved);
    }
    lengths[index] = length;
    lengths[index + 1] += moved;
    for (const block of [index, index + 1]) {
      const start = starts[block];
      for (let slot = start; slot < start + lengths[block]; slot++)
        this.slabs[this.ids[slot]] = Math.floor(start / SLAB);
      this.lastPrefixes[block] = this.lastPrefixOf(block);
    }
    this.tree = undefined;
  }

  private newSlab(): number {
    const start = this.indexes.length * SLAB;
    if (start === this.ids.length) {
      const { ids, prefixes } = this;
      const slots = Math.ceil(1.5 * this.indexes.length) * SLAB;
      (this.ids = new Uint32Array(slots)).set(ids);
      (this.prefixes = new Float64Array(2 * slots)).set(prefixes);
    }
    return start;
  }

  private lastPrefixOf(index: number): number {
    const length = this.lengths[index];
    return length > 0 ? this.prefixes[2 * (this.starts[index] + length - 1)] : NaN;
  }

  private indexed(): FenwickTree {
    return (this.tree ??= new FenwickTree(this.lengths));
  }
}
