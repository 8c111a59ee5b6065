import { runNow, type Steps } from '../base/steps';
import type { TypedArray } from '../base/typed-arrays';
import { kernel } from '../kernel';
import type { Run } from '../kernel/types';
import { isOwnNumberKey, readKeys, refuseNan } from '../keys/key-values';
import { atIndex } from '../order/shape';
import type { ResolvedKey, ResolvedOptions } from '../order/types';
import { arrange } from './arrange';
import { checkedLength, checkUnshrunk, copyTyped, plainView } from './input';
import { pickElements } from './permute';

export function sortTypedArray(data: TypedArray, options: ResolvedOptions): void {
  const length = checkedLength(data);
  const key = options.keys[0];
  if (isOwnNumberKey(key)) {
    if (key.order.nan === 'throw') runNow(refuseNan(plainView(data), key));
    kernel().sortNow(data, key.order, options);
  } else {
    const sorted = runNow(sortedElements(copyTyped(data), options.keys, options));
    checkUnshrunk(data, length);
    Uint8Array.prototype.set.call(data, sorted as Uint8Array);
  }
}

/** The elements in order. `copy` is the caller's own, and may be the result. */
export function* sortedElements(copy: TypedArray, keys: readonly ResolvedKey[], run: Run): Steps<TypedArray> {
  const [key] = keys;
  if (!isOwnNumberKey(key)) {
    return yield* pickElements(copy, yield* arrange(yield* readKeys(copy, keys, atIndex), copy.length, run));
  }
  if (key.order.nan === 'throw') yield* refuseNan(copy, key);
  yield* kernel().sort(copy, key.order, run);
  return copy;
}
