import { inSlices, ITEM_SLICE, runNow, type Steps } from '../base/steps';
import type { TypedArray } from '../base/typed-arrays';
import { kernel } from '../kernel';
import type { Run } from '../kernel/types';
import { isOwnNumberKey, readKeys, refuseNan } from '../keys/key-values';
import { atIndex, type Locate } from '../order/shape';
import type { ResolvedKey, ResolvedOptions } from '../order/types';
import { arrange, arrangeFew, isInOrder, MAX_FEW } from './arrange';
import { copyTyped } from './input';
import { pickElements, pickItems } from './permute';

/** A typed array's elements in order, as a new array of its built-in class. */
export function* sortedElements(data: TypedArray, keys: readonly ResolvedKey[], run: Run): Steps<TypedArray> {
  const copy = yield* copyTyped(data);
  const [key] = keys;
  if (!isOwnNumberKey(key)) {
    return yield* pickElements(copy, yield* arrange(yield* readKeys(copy, keys, atIndex), copy.length, run));
  }
  if (key.order.nan === 'throw') yield* refuseNan(copy, key);
  yield* kernel().sort(copy, key.order, run);
  return copy;
}

/** The items in order, with no holes. `items` is the caller's own copy: it is not changed, but may be the result. */
export function* sortedItems(
  items: unknown[],
  keys: readonly ResolvedKey[],
  run: Run,
  locate: Locate,
): Steps<unknown[]> {
  const keyValues = yield* readKeys(items, keys, locate);
  if (yield* isInOrder(keyValues, items.length)) return items.includes(undefined) ? Array.from(items) : items;
  const { key, values } = keyValues[0];
  if (key.selector !== undefined || !(values instanceof Float64Array)) {
    return yield* pickItems(items, yield* arrange(keyValues, items.length, run));
  }
  // Numbers that are their own keys need no permutation.
  yield* kernel().sort(values, key.order, run);
  const sorted = items.slice();
  yield* inSlices(0, sorted.length, 4 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) sorted[i] = values[i];
  });
  return sorted;
}

export function sortedItemsNow(items: unknown[], options: ResolvedOptions, locate: Locate = atIndex): unknown[] {
  if (items.length > MAX_FEW) return runNow(sortedItems(items, options.keys, options, locate));
  const order = arrangeFew(items, options.keys, locate);
  const sorted = new Array<unknown>(order.length);
  for (let i = 0; i < order.length; i++) sorted[i] = items[order[i]];
  return sorted;
}
