import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { kernel } from '../kernel';
import type { Column, NumberColumn, Run } from '../kernel/types';
import { DEFAULT_ORDER } from '../order/options';
import type { ResolvedKey } from '../order/types';
import { orderValues } from '../order/values';
import { mergeSort } from './merge-sort';

/**
 * For keys with no form in bits: sorts the values by comparing them, and gives each its rank.
 * `identity` is columns that tie exactly for identical values. With it, only one of each is compared, and they start
 * in its order, which is often close to the one wanted.
 */
export function* rankColumn(
  values: readonly unknown[],
  key: ResolvedKey,
  identity: readonly Column[] | undefined,
  run: Run,
): Steps<NumberColumn> {
  const { room } = run;
  const size = values.length;
  const grouped = room.borrow(Uint32Array, size);
  const repeats = room.borrowZeros(Uint8Array, size);
  if (identity) yield* kernel().argsort(identity, grouped, repeats, run);

  let distinct = room.borrow(Uint32Array, size);
  let count = 0;
  yield* inSlices(0, size, ELEMENT_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (repeats[i] === 0) distinct[count++] = identity ? grouped[i] : i;
  });
  distinct = distinct.subarray(0, count);
  const compare = (a: number, b: number): number => orderValues(values[a], values[b], key);
  yield* mergeSort(distinct, compare);

  const ranks = room.borrowZeros(Uint32Array, size);
  yield* inSlices(1, count, ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      ranks[distinct[i]] = compare(distinct[i - 1], distinct[i]) === 0 ? ranks[distinct[i - 1]] : i;
    }
  });
  yield* inSlices(1, size, ELEMENT_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (repeats[i] === 1) ranks[grouped[i]] = ranks[grouped[i - 1]];
  });
  return { values: ranks, order: DEFAULT_ORDER };
}
