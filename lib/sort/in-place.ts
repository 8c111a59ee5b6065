import { runNow } from '../base/steps';
import type { TypedArray } from '../base/typed-arrays';
import { kernel } from '../kernel';
import { isOwnNumberKey, refuseNan } from '../keys/key-values';
import { atIndex } from '../order/shape';
import type { ResolvedOptions } from '../order/types';
import { checkedLength, checkUnshrunk, copyItems, plainView } from './input';
import { sortedElements, sortedItemsNow } from './sorted-copy';

export function sortTypedArray(data: TypedArray, options: ResolvedOptions): void {
  const length = checkedLength(data);
  const key = options.keys[0];
  if (isOwnNumberKey(key)) {
    if (key.order.nan === 'throw') runNow(refuseNan(plainView(data), key));
    runNow(kernel().sort(data, key.order, options));
  } else {
    const sorted = runNow(sortedElements(data, options.keys, options));
    checkUnshrunk(data, length);
    Uint8Array.prototype.set.call(data, sorted as Uint8Array);
  }
}

/** `undefinedLast` treats undefined as the built-in sort does: it goes to the end, and no key is read from it. */
export function sortArray(data: unknown[], options: ResolvedOptions, undefinedLast: boolean): void {
  const items = copyItems(data);
  if (!items.includes(undefined)) return overwrite(data, sortedItemsNow(items, options), items);

  const indexes: number[] = [];
  let present = 0;
  items.forEach((item: unknown, index: number): void => {
    present++;
    if (item !== undefined || !undefinedLast) indexes.push(index);
  });
  const taken = indexes.map((index: number): unknown => items[index]);
  const sorted = sortedItemsNow(taken, options, (index: number): string => atIndex(indexes[index]));
  while (sorted.length < present) sorted.push(undefined);
  overwrite(data, sorted, items);
}

/** Writes the sorted items and leaves holes after them. If the array refuses a write, it is put back as it was. */
function overwrite(data: unknown[], sorted: unknown[], original: unknown[]): void {
  try {
    (typeof sorted[0] === 'number' ? writeNumbers : writeItems)(data, sorted);
    for (let i = sorted.length; i < original.length; i++) delete data[i];
  } catch (cause) {
    for (let i = 0; i < original.length; i++) {
      if (i in original) Reflect.set(data, i, original[i]);
      else Reflect.deleteProperty(data, i);
    }
    if (!(cause instanceof TypeError)) throw cause;
    throw new TypeError(`ordkit: the Array cannot be sorted in place (${cause.message}); use toSorted`, { cause });
  }
}

// Twins, because a store that has seen arrays of objects makes V8 box every array of doubles.
function writeNumbers(data: unknown[], sorted: unknown[]): void {
  for (let i = 0; i < sorted.length; i++) data[i] = sorted[i];
}

function writeItems(data: unknown[], sorted: unknown[]): void {
  for (let i = 0; i < sorted.length; i++) data[i] = sorted[i];
}
