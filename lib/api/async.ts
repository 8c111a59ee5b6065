import { copyDense, copyItems, type Items, withClassOf } from '../base/lists';
import type { Steps } from '../base/steps';
import { isTypedArray, type TypedArray } from '../base/typed-arrays';
import { runInBackground } from '../kernel';
import { copyTyped } from '../kernel/memory';
import type { Context } from '../kernel/types';
import { type OptionsOrComparator, otherOptions } from '../order/function-options';
import { atIndex } from '../order/key-statistics';
import { abortSignal, flag } from '../base/option-checks';
import { OPTION_NAMES } from '../order/options';
import type { AsyncOptions, AsyncSortOptions, CursorOptions, GroupOptions } from '../order/types';
import { sortedElements, sortItems } from '../sort/sort-items';
import { resolveForBulk } from './by-function';
import { argsortItems } from './argsort';
import { GROUPED_OPTION_NAMES, pageOf } from './page';
import type { ItemOf, SortedCopy } from './result-types';
import { selectItems } from './select';
import { sortTransferred } from './transfer';

export const ASYNC_OPTION_NAMES: readonly string[] = [...OPTION_NAMES, 'signal'];
const ARGSORT_OPTION_NAMES: readonly string[] = [...GROUPED_OPTION_NAMES, 'signal'];
const SORT_OPTION_NAMES: readonly string[] = [...ARGSORT_OPTION_NAMES, 'transfer'];

/**
 * `toSorted` without blocking the event loop. The list is copied before the call returns; keys are read later.
 * @example await toSortedAsync(rows, { by: 'price', signal })
 */
export async function toSortedAsync<Data extends Iterable<unknown>>(
  data: Data,
  order?: OptionsOrComparator<ItemOf<Data>, AsyncSortOptions<ItemOf<Data>>>,
): Promise<SortedCopy<Data>> {
  const resolved = resolveForBulk(order, SORT_OPTION_NAMES);
  const options = otherOptions(order);
  const { keys, threads } = resolved;
  const page = pageOf(options, resolved.groupKeys);
  const signal = abortSignal(options?.signal);
  if (flag(options?.transfer, 'transfer', false))
    return sortTransferred(data, resolved, page, signal) as Promise<SortedCopy<Data>>;
  signal?.throwIfAborted();
  if (page) {
    const all = isTypedArray(data) ? copyTyped(data, threads) : copyItems(data);
    const picked = await runInBackground(threads, signal, (context: Context): Steps<Items> =>
      selectItems(all, page, keys, context),
    );
    return (isTypedArray(data) ? withClassOf(data, picked as TypedArray) : picked) as SortedCopy<Data>;
  }
  if (isTypedArray(data)) {
    const copy = copyTyped(data, threads);
    const sorted = await runInBackground(threads, signal, (context: Context): Steps<TypedArray> =>
      sortedElements(copy, keys, context),
    );
    return withClassOf(data, sorted) as SortedCopy<Data>;
  }
  const items = copyDense(data);
  await runInBackground(threads, signal, (context) => sortItems(items, keys, context, atIndex, true));
  return items as SortedCopy<Data>;
}

/**
 * `argsort` without blocking the event loop. The list is copied before the call returns; keys are read later.
 * @example await argsortAsync([30, 10, 20]) // Uint32Array [1, 2, 0]
 */
export async function argsortAsync<Data extends Iterable<unknown>>(
  data: Data,
  order?: OptionsOrComparator<ItemOf<Data>, AsyncOptions<ItemOf<Data>> & CursorOptions & GroupOptions<ItemOf<Data>>>,
): Promise<Uint32Array> {
  const { keys, threads, groupKeys } = resolveForBulk(order, ARGSORT_OPTION_NAMES);
  const options = otherOptions(order);
  const page = pageOf(options, groupKeys);
  const signal = abortSignal(options?.signal);
  signal?.throwIfAborted();
  const items = isTypedArray(data) ? copyTyped(data, threads) : copyItems(data);
  return runInBackground(threads, signal, (context: Context): Steps<Uint32Array> =>
    argsortItems(items, page, keys, context),
  );
}
