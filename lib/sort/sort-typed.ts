import { runThrough, type Steps } from '../base/steps';
import { copyBytes, type TypedArray } from '../base/typed-arrays';
import { kernel, runNow, startRun } from '../kernel';
import type { NumberOrder, Run } from '../kernel/types';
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
    if (key.order.nan === 'throw') runThrough(refuseNan(plainView(data), key));
    sortNumbers(data, length, key.order, options.threads);
  } else {
    const sorted = sortedTypedCopy(data, options);
    checkUnshrunk(data, length);
    Uint8Array.prototype.set.call(data, sorted as Uint8Array);
  }
}

function sortNumbers(data: TypedArray, length: number, order: NumberOrder, threads: number): void {
  const sorter = kernel();
  // Opening a room and asking whether the memory is shared cost more than sorting 16 numbers.
  if (sorter.sortFew(data, length, order)) return;
  const run = startRun(threads);
  try {
    const steady = run.room.steady(data);
    sorter.sortNow(steady, order, run);
    if (steady !== data) copyBytes(steady, data, steady.length);
  } finally {
    run.room.close();
  }
}

export function sortedTypedCopy(data: TypedArray, { keys, threads }: ResolvedOptions): TypedArray {
  const copy = copyTyped(data, threads);
  return runNow(threads, (run: Run): Steps<TypedArray> => sortedElements(copy, keys, run));
}

/** The elements in order. `copy` is the caller's own, and may be the result. */
export function* sortedElements(copy: TypedArray, keys: readonly ResolvedKey[], run: Run): Steps<TypedArray> {
  const [key] = keys;
  if (!isOwnNumberKey(key)) {
    return yield* pickElements(copy, yield* arrange(yield* readKeys(copy, keys, atIndex, run.room), copy.length, run));
  }
  if (key.order.nan === 'throw') yield* refuseNan(copy, key);
  yield* kernel().sort(copy, key.order, run);
  return copy;
}
