import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';

type CompareIndexes = (a: number, b: number) => number;

/**
 * A stable merge sort of indexes that can pause, for orders known only by comparing. It makes use of runs that are
 * in order already. Whatever `compare` answers, the result is a permutation.
 */
export function* mergeSort(order: Uint32Array, compare: CompareIndexes): Steps {
  const bounds = new Uint32Array(order.length + 2);
  let runs = 0;
  yield* inSlices(1, order.length, ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (compare(order[i - 1], order[i]) > 0) bounds[++runs] = i;
  });
  bounds[++runs] = order.length;

  const merger = new Merger(order, compare);
  for (; runs > 1; runs = Math.ceil(runs / 2)) {
    bounds[runs + 1] = order.length;
    for (let run = 0; run < runs; run += 2) {
      merger.begin(bounds[run], bounds[run + 1], bounds[run + 2]);
      while (!merger.advance()) yield;
      bounds[run / 2 + 1] = bounds[run + 2];
    }
  }
}

/** From this length it pays to search for the part of a run that is in place already. */
const MIN_TRIMMED_RUN: number = 16;

class Merger {
  private readonly held: Uint32Array;
  private left: number = 0;
  private leftEnd: number = 0;
  private right: number = 0;
  private rightEnd: number = 0;
  private allowance: number = ITEM_SLICE;

  constructor(
    private readonly order: Uint32Array,
    private readonly compare: CompareIndexes,
  ) {
    this.held = new Uint32Array(order.length);
  }

  begin(from: number, middle: number, to: number): void {
    const { order, held } = this;
    for (let limit = middle < to ? middle : from; limit - from >= MIN_TRIMMED_RUN; this.allowance--) {
      const probe = Math.floor((from + limit) / 2);
      if (this.compare(order[probe], order[middle]) <= 0) from = probe + 1;
      else limit = probe;
    }
    if (middle === to) from = middle;
    for (let i = from; i < middle; i++) held[i] = order[i];
    this.left = from;
    this.leftEnd = this.right = middle;
    this.rightEnd = to;
  }

  /** Merges until done, as true, or until it is time to pause. */
  advance(): boolean {
    const { order, held, compare, leftEnd, rightEnd } = this;
    let { left, right, allowance } = this;
    let next = left + right - leftEnd;
    for (; left < leftEnd && right < rightEnd && allowance > 0; allowance--) {
      order[next++] = compare(held[left], order[right]) <= 0 ? held[left++] : order[right++];
    }
    this.left = left;
    this.right = right;
    this.allowance = allowance > 0 ? allowance : ITEM_SLICE;
    if (allowance <= 0) return false;
    while (left < leftEnd) order[next++] = held[left++];
    return true;
  }
}
