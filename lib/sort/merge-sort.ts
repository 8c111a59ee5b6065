// A natural merge sort of indexes, with Timsort's galloping merge, that can pause. It costs about one comparison an item
// where they are nearly in order. Whatever the comparisons answer, the result is a permutation.
import { Arena } from '../base/arena';
import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import type { IndexComparator } from './index-comparator';

/** After this many items in a row from one side, it searches for the end of the streak. */
const PATIENT_STREAK = 7;
/** From this length the engine's own copy is worth its call. */
const MIN_BULK_MOVE = 48;

/** What a sort may spend before it gives up. */
export interface Budget {
  readonly runs: number;
  readonly comparisons: number;
}

export const UNLIMITED: Budget = { runs: Infinity, comparisons: Infinity };

/** Sorts the indexes that `order` holds. */
export function mergeSort(order: Uint32Array, comparator: IndexComparator, arena: Arena): Steps<unknown> {
  return new MergeSorter(order, comparator, arena).sort(UNLIMITED, false);
}

/** Fills `order` from the items as they stand, and says whether any has moved. Undefined where it gives up. */
export function mergeSortWithin(
  budget: Budget,
  order: Uint32Array,
  comparator: IndexComparator,
  arena: Arena,
): Steps<boolean | undefined> {
  return new MergeSorter(order, comparator, arena).sort(budget, true);
}

class MergeSorter {
  /** Where each run starts. */
  private readonly bounds: number[] = [0];
  private falling: boolean = false;
  private held: Uint32Array;
  private left: number = 0;
  private leftEnd: number = 0;
  private right: number = 0;
  private rightEnd: number = 0;
  private streakLimit: number = PATIENT_STREAK;
  private comparisons: number = 0;

  constructor(
    private readonly order: Uint32Array,
    private readonly comparator: IndexComparator,
    private readonly arena: Arena,
  ) {
    this.held = order;
  }

  /** `asTheyStand` starts from the items, and not from what `order` holds. */
  *sort({ runs: maxRuns, comparisons: maxComparisons }: Budget, asTheyStand: boolean): Steps<boolean | undefined> {
    const { bounds } = this;
    const size = this.order.length;
    if (asTheyStand) this.order[0] = 0;
    const find = (from: number, to: number): boolean => this.findRuns(from, to, maxRuns, asTheyStand);
    if (size > 1 && !(yield* inSlices(1, size, ITEM_SLICE, find))) return undefined;
    if (bounds.length === 1 && !this.falling) return false;
    this.endRun(size);
    if (bounds.length > 2) this.held = this.arena.borrow(Uint32Array, size);

    // Level by level. Another sequence would change the result under a function that never answers 0.
    let nextPause = ITEM_SLICE;
    for (let runs = bounds.length - 1; runs > 1; runs = Math.ceil(runs / 2)) {
      for (let run = 0; run + 1 < runs; run += 2) {
        this.begin(bounds[run], bounds[run + 1], bounds[run + 2]);
        while (!this.advance(Math.min(nextPause, maxComparisons))) {
          if (this.comparisons >= maxComparisons) return undefined;
          nextPause = this.comparisons + ITEM_SLICE;
          yield;
        }
        bounds[run / 2 + 1] = bounds[run + 2];
      }
      bounds[Math.ceil(runs / 2)] = size;
    }
    return true;
  }

  /** Stops, as false, once the runs come at twice the rate that `maxRuns` allows. */
  private findRuns(from: number, to: number, maxRuns: number, asTheyStand: boolean): boolean {
    const { order, comparator } = this;
    for (let i = from; i < to; i++) {
      if (asTheyStand) fillIndexes(order, i, Math.min((i = comparator.endOfRun(i, to, this.falling)) + 1, to));
      else while (i < to && comparator.precedes(order[i - 1], order[i]) !== this.falling) i++;
      if (i < to && this.turnAt(i) > 4 + maxRuns * Math.min((2 * i) / order.length + 1 / 16, 1)) return false;
    }
    return true;
  }

  /** For an item that goes against the run. Gives the number of runs. */
  private turnAt(place: number): number {
    const { bounds } = this;
    if (place === bounds[bounds.length - 1] + 1) this.falling = true;
    else this.endRun(place);
    return bounds.length;
  }

  private endRun(end: number): void {
    const { order, bounds } = this;
    for (let low = bounds[bounds.length - 1], high = end - 1; this.falling && low < high; low++, high--) {
      const item = order[low];
      order[low] = order[high];
      order[high] = item;
    }
    this.falling = false;
    bounds.push(end);
  }

  /** Sets aside the part of the left run that is not in place already, searching back from its end. */
  private begin(from: number, middle: number, to: number): void {
    const { order, held, comparator } = this;
    const item = order[middle];
    let high = middle;
    for (let step = 1; high - step >= from; step *= 2) {
      this.comparisons++;
      if (comparator.precedes(order[high - step], item)) from = high - step + 1;
      else high -= step;
    }
    from = this.bisect(order, from, high, item);
    move(order, from, middle, held, from);
    this.left = from;
    this.leftEnd = this.right = middle;
    this.rightEnd = to;
    if (from < middle) order[from] = order[this.right++];
  }

  /** Merges until done, as true, or until the count of comparisons reaches the limit. */
  private advance(limit: number): boolean {
    const { order, held, comparator, leftEnd, rightEnd } = this;
    let { left, right } = this;
    let next = left + right - leftEnd;
    let fromLeft = 0;
    let fromRight = 0;
    for (; left < leftEnd && right < rightEnd && this.comparisons < limit; this.comparisons++) {
      if (fromLeft >= this.streakLimit) {
        const end = this.gallop(held, left, leftEnd, order[right]);
        next = move(held, left, end, order, next);
        left = end;
        order[next++] = order[right++];
        fromLeft = 0;
      } else if (fromRight >= this.streakLimit) {
        const end = this.gallop(order, right, rightEnd, held[left]);
        next = move(order, right, end, order, next);
        right = end;
        order[next++] = held[left++];
        fromRight = 0;
      } else if (comparator.precedes(held[left], order[right])) {
        order[next++] = held[left++];
        fromLeft++;
        fromRight = 0;
      } else {
        order[next++] = order[right++];
        fromRight++;
        fromLeft = 0;
      }
    }
    this.left = left;
    this.right = right;
    if (this.comparisons >= limit) return false;
    move(held, left, leftEnd, order, next);
    return true;
  }

  /** The end of the items from `from` that come before this one. The better it pays, the sooner it is tried again. */
  private gallop(list: Uint32Array, from: number, to: number, item: number): number {
    const start = from;
    for (let step = 1; from + step <= to; step *= 2) {
      this.comparisons++;
      if (this.comparator.precedes(list[from + step - 1], item)) from += step;
      else to = from + step - 1;
    }
    const end = this.bisect(list, from, to, item);
    this.streakLimit =
      end - start > 3 ? Math.max(this.streakLimit - 2, 1) : Math.min(this.streakLimit + 2, PATIENT_STREAK);
    return end;
  }

  private bisect(list: Uint32Array, from: number, to: number, item: number): number {
    for (; from < to; this.comparisons++) {
      const middle = from + ((to - from) >>> 1);
      if (this.comparator.precedes(list[middle], item)) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}

/** Makes the first indexes 0, 1, 2, … */
export function countUp(order: Uint32Array, count: number = order.length): Steps<unknown> {
  return inSlices(0, count, ELEMENT_SLICE, (from, to) => fillIndexes(order, from, to));
}

function fillIndexes(order: Uint32Array, from: number, to: number): void {
  for (let i = from; i < to; i++) order[i] = i;
}

/** Gives the place in the target after the copy. Within one array, `at` must not be past `from`. */
function move(source: Uint32Array, from: number, to: number, target: Uint32Array, at: number): number {
  if (to - from < MIN_BULK_MOVE) for (let i = from; i < to; i++) target[at + i - from] = source[i];
  else if (source === target) target.copyWithin(at, from, to);
  else target.set(source.subarray(from, to), at);
  return at + to - from;
}

Arena.keepLayout((arena) => new MergeSorter(new Uint32Array(0), {} as IndexComparator, arena));
