import { runNow, type Steps } from '../base/steps';
import { allocate, allocateResult } from '../kernel';
import { type Items, readKeys, releaseKeys } from '../keys/key-values';
import { resolveOptions } from '../order/options';
import { atIndex } from '../order/shape';
import type { Options, ResolvedOptions } from '../order/types';
import { arrange, arrangeInto, isInOrder } from './arrange';
import { needsBits, readableItems } from './input';
import type { ItemOf } from './result-types';

/**
 * For each item, how many come before it. Ties share the lowest rank.
 * @example rank([30, 10, 30, 20]) // Uint32Array [2, 0, 2, 1]
 */
export function rank<Data extends Iterable<unknown>>(data: Data, options?: Options<ItemOf<Data>>): Uint32Array {
  const resolved = resolveOptions(options);
  return runNow(rankItems(readableItems(data, resolved.keys), resolved));
}

/** Whether sorting would leave the data as it is. */
export function isSorted<Data extends Iterable<unknown>>(data: Data, options?: Options<ItemOf<Data>>): boolean {
  const resolved = resolveOptions(options);
  return runNow(checkOrder(readableItems(data, resolved.keys), resolved));
}

function* rankItems(items: Items, options: ResolvedOptions): Steps<Uint32Array> {
  const size = items.length;
  const keys = yield* readKeys(items, options.keys, atIndex);
  const ties = allocate(Uint8Array, size);
  const order = yield* arrangeInto(allocate(Uint32Array, size), keys, options, ties);
  releaseKeys(keys);
  return ranksFrom(order, ties);
}

function ranksFrom(order: Uint32Array, ties: Uint8Array): Uint32Array {
  const ranks = allocateResult(Uint32Array, order.length);
  for (let place = 0, first = 0; place < order.length; place++) {
    if (ties[place] === 0) first = place;
    ranks[order[place]] = first;
  }
  return ranks;
}

function* checkOrder(items: Items, options: ResolvedOptions): Steps<boolean> {
  const size = items.length;
  const keys = yield* readKeys(items, options.keys, atIndex);
  const inOrder = needsBits(items, options.keys[0])
    ? (yield* arrange(keys, size, options)).every((index: number, place: number): boolean => index === place)
    : yield* isInOrder(keys, size);
  releaseKeys(keys);
  return inOrder;
}
