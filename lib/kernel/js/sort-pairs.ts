import { ELEMENT_SLICE, inSlices, type Steps } from '../../base/steps';
import { HIGH, LOW } from '../../base/typed-arrays';

/** Buckets up to this size are left to an insertion sort. */
const MAX_INSERTION: number = 24;
const MAX_DIGIT_BITS: number = 11;

/**
 * A most-significant-digit radix sort of (high, low) pairs of signed words, side by side in one array.
 * Each pass spreads its digits over the values that are really there, so clustered keys cost no wasted passes.
 */
export class PairSorter {
  /** One table for each level of recursion. */
  private readonly tables: Uint32Array[] = [];

  constructor(
    private readonly pairs: Int32Array,
    private readonly scratch: Int32Array,
    /** Where false, the order is by the high word alone, and stable. */
    private readonly byLowToo: boolean,
  ) {}

  /** Pauses as it goes. Ranges that need no pause take `sortNow`, which has the same plan without a generator's cost. */
  *sort(from: number, to: number, half: number = HIGH, level: number = 0): Steps {
    if (to - from <= ELEMENT_SLICE) return this.sortNow(from, to, half, level);
    const pass = new Pass(this.pairs, half);
    yield* inSlices(from, to, ELEMENT_SLICE, (start: number, end: number): void => pass.measure(start, end));
    if (pass.low === pass.high) {
      if (half === HIGH && this.byLowToo) yield* this.sort(from, to, LOW, level);
      return;
    }
    const ends = pass.plan(to - from, this.table(level));
    yield* inSlices(from, to, ELEMENT_SLICE, (start: number, end: number): void => pass.count(start, end, ends));
    pass.countsToStarts(from, ends);
    yield* inSlices(from, to, ELEMENT_SLICE, (start: number, end: number): void =>
      pass.scatter(start, end, ends, this.scratch),
    );
    yield* inSlices(from, to, ELEMENT_SLICE, (start: number, end: number): void => this.copyBack(start, end));
    for (let bucket = 0, start = from, paused = from; start < to; start = ends[bucket++]) {
      yield* this.sort(start, ends[bucket], half, level + 1);
      if (ends[bucket] - paused < ELEMENT_SLICE / 4) continue;
      paused = ends[bucket];
      yield;
    }
  }

  private sortNow(from: number, to: number, half: number, level: number): void {
    if (to - from > MAX_INSERTION) {
      const pass = new Pass(this.pairs, half);
      pass.measure(from, to);
      if (pass.low === pass.high) {
        if (half === HIGH && this.byLowToo) this.sortNow(from, to, LOW, level);
        return;
      }
      const ends = pass.plan(to - from, this.table(level));
      pass.count(from, to, ends);
      pass.countsToStarts(from, ends);
      pass.scatter(from, to, ends, this.scratch);
      this.copyBack(from, to);
      for (let bucket = 0, start = from; start < to; start = ends[bucket++]) {
        if (ends[bucket] - start > MAX_INSERTION) this.sortNow(start, ends[bucket], half, level + 1);
      }
    }
    this.insertionSort(from, to);
  }

  private table(level: number): Uint32Array {
    return (this.tables[level] ??= new Uint32Array(Math.min(1 << MAX_DIGIT_BITS, this.pairs.length)));
  }

  private copyBack(from: number, to: number): void {
    this.pairs.set(this.scratch.subarray(2 * from, 2 * to), 2 * from);
  }

  private insertionSort(from: number, to: number): void {
    const { pairs, byLowToo } = this;
    const first = 2 * from;
    for (let next = first + 2; next < 2 * to; next += 2) {
      const high = pairs[next + HIGH];
      const low = pairs[next + LOW];
      let slot = next;
      for (; slot > first; slot -= 2) {
        const before = pairs[slot - 2 + HIGH];
        if (before < high || (before === high && (!byLowToo || pairs[slot - 2 + LOW] <= low))) break;
        pairs[slot + HIGH] = before;
        pairs[slot + LOW] = pairs[slot - 2 + LOW];
      }
      pairs[slot + HIGH] = high;
      pairs[slot + LOW] = low;
    }
  }
}

/** One distribution of a range by the digit (word - low) >>> shift. */
class Pass {
  low: number = 0x7fffffff;
  high: number = 1 << 31;
  private shift: number = 0;
  private buckets: number = 0;

  constructor(
    private readonly pairs: Int32Array,
    private readonly half: number,
  ) {}

  measure(from: number, to: number): void {
    const { pairs } = this;
    let { low, high } = this;
    for (let i = 2 * from + this.half; i < 2 * to; i += 2) {
      const word = pairs[i];
      if (word < low) low = word;
      if (word > high) high = word;
    }
    this.low = low;
    this.high = high;
  }

  plan(size: number, table: Uint32Array): Uint32Array {
    const bits = Math.min(32 - Math.clz32(size), MAX_DIGIT_BITS);
    this.shift = Math.max(32 - Math.clz32(this.high - this.low) - bits, 0);
    this.buckets = ((this.high - this.low) >>> this.shift) + 1;
    return table.fill(0, 0, this.buckets);
  }

  count(from: number, to: number, counts: Uint32Array): void {
    const { pairs, low, shift } = this;
    for (let i = 2 * from + this.half; i < 2 * to; i += 2) counts[(pairs[i] - low) >>> shift]++;
  }

  countsToStarts(start: number, counts: Uint32Array): void {
    startsFromCounts(counts, this.buckets, start);
  }

  scatter(from: number, to: number, next: Uint32Array, target: Int32Array): void {
    const { pairs, low, shift, half } = this;
    for (let i = 2 * from; i < 2 * to; i += 2) {
      const slot = 2 * next[(pairs[i + half] - low) >>> shift]++;
      target[slot] = pairs[i];
      target[slot + 1] = pairs[i + 1];
    }
  }
}

export function startsFromCounts(counts: Uint32Array, buckets: number, start: number): void {
  for (let bucket = 0; bucket < buckets; bucket++) {
    const count = counts[bucket];
    counts[bucket] = start;
    start += count;
  }
}
