// The function's own word on an order. Ties must agree too: an item whose key is NaN ties with both its neighbours.
import type { CompareFunction } from '../base/built-in-sort';
import type { Items } from '../base/lists';
import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { signOf } from '../order/numbers';

/** Pairs of neighbours that are tried both ways round. A boolean answer, or one that minds only one side, shows there. */
const SAMPLED_PAIRS = 4;
/** An ill-formed value, such as 'undefined' among digits, lands at an end, where a later key may suit its one neighbour by chance. */
const FAR_PAIRS = 12;

/** Whether the function puts `a` before `b`, or has them tie, whichever way round it is asked. */
export function answers(compare: CompareFunction, a: unknown, b: unknown, tie: boolean): boolean {
  return signOf(+compare(b, a)) === +!tie && signOf(+compare(a, b)) === 0 - +!tie;
}

/**
 * The place of an item that the function does not put as `ties` has it against the one before, or -1. Beyond a sample,
 * it is asked about each pair of neighbours in this many `directions`.
 */
export function* findDisagreement(
  sorted: Items,
  ties: Uint8Array,
  compare: CompareFunction,
  directions: 0 | 1 | 2,
): Steps<number> {
  const last = sorted.length - 1;
  for (let pair = 0; pair < SAMPLED_PAIRS; pair++) {
    const place = 1 + Math.floor((pair * (last - 1)) / (SAMPLED_PAIRS - 1));
    if (!answers(compare, sorted[place - 1], sorted[place], ties[place] === 1)) return place;
  }
  let place = 1;
  const agrees = (from: number, to: number): boolean =>
    (place = passNeighbours(sorted, ties, compare, directions === 2, from, to)) === to;
  if (directions > 0 && !(yield* inSlices(1, sorted.length, ITEM_SLICE, agrees))) return place;
  for (let pair = 1; directions > 0 && pair < FAR_PAIRS; pair++) {
    const item = sorted[Math.floor((pair * last) / FAR_PAIRS)];
    if (+compare(item, sorted[0]) < 0) return 1;
    if (+compare(sorted[last], item) < 0) return last;
  }
  return -1;
}

function passNeighbours(
  sorted: Items,
  ties: Uint8Array,
  compare: CompareFunction,
  bothWays: boolean,
  place: number,
  to: number,
): number {
  for (; place < to; place++) {
    const answer = +compare(sorted[place], sorted[place - 1]);
    if (answer < 0 || answer > 0 === (ties[place] === 1)) break;
    if (bothWays && signOf(+compare(sorted[place - 1], sorted[place])) !== ties[place] - 1) break;
  }
  return place;
}
