import type { Steps } from '../base/steps';
import { allocateResult, runNow } from '../kernel';
import type { Run } from '../kernel/types';
import { type Items, readKeys } from '../keys/key-values';
import { resolveOptions } from '../order/options';
import { atIndex } from '../order/shape';
import type { Options, ResolvedKey } from '../order/types';
import { arrange, arrangeInto, countInOrder, ranksInto } from './arrange';
import { needsBits, readableItems } from './input';
import type { ItemOf } from './result-types';

/**
 * For each item, how many come before it. Ties share the lowest rank.
 * @example rank([30, 10, 30, 20]) // Uint32Array [2, 0, 2, 1]
 */
export function rank<Data extends Iterable<unknown>>(data: Data, options?: Options<ItemOf<Data>>): Uint32Array {
  const { keys, threads } = resolveOptions(options);
  const items = readableItems(data, keys);
  return runNow(threads, (run: Run): Steps<Uint32Array> => rankItems(items, keys, run));
}

/**
 * Whether sorting would leave the data as it is.
 * @example isSorted([3, 2, 2], { descending: true }) // true
 */
export function isSorted<Data extends Iterable<unknown>>(data: Data, options?: Options<ItemOf<Data>>): boolean {
  const { keys, threads } = resolveOptions(options);
  const items = readableItems(data, keys);
  return runNow(threads, (run: Run): Steps<boolean> => checkOrder(items, keys, run));
}

function* rankItems(items: Items, by: readonly ResolvedKey[], run: Run): Steps<Uint32Array> {
  const size = items.length;
  const keys = yield* readKeys(items, by, atIndex, run.room);
  const ties = run.room.borrow(Uint8Array, size);
  const order = yield* arrangeInto(run.room.borrow(Uint32Array, size), keys, run, ties);
  return ranksInto(allocateResult(Uint32Array, size), order, ties);
}

function* checkOrder(items: Items, by: readonly ResolvedKey[], run: Run): Steps<boolean> {
  const size = items.length;
  const keys = yield* readKeys(items, by, atIndex, run.room);
  return needsBits(items, by[0])
    ? (yield* arrange(keys, size, run)).every((index: number, place: number): boolean => index === place)
    : (yield* countInOrder(keys, size)) === size;
}
