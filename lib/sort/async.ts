import type { Steps } from '../base/steps';
import { isTypedArray, type TypedArray } from '../base/typed-arrays';
import { runInBackground } from '../kernel';
import type { Run } from '../kernel/types';
import { abortSignal, flag, OPTION_NAMES, resolveOptions } from '../order/options';
import { atIndex } from '../order/shape';
import type { AsyncOptions, AsyncSortOptions } from '../order/types';
import { argsortItems } from './argsort';
import { copyDense, copyItems, copyTyped, withClassOf } from './input';
import type { ItemOf, SortedCopy } from './result-types';
import { sortItems } from './sort-array';
import { sortedElements } from './sort-typed';
import { sortTransferred } from './transfer';

export const ASYNC_OPTION_NAMES: readonly string[] = [...OPTION_NAMES, 'signal'];
const SORT_OPTION_NAMES: readonly string[] = [...ASYNC_OPTION_NAMES, 'transfer'];

/**
 * `toSorted` without blocking the event loop. The list is copied before the call returns; keys are read later.
 * @example await toSortedAsync(rows, { by: 'price', signal })
 */
export async function toSortedAsync<Data extends Iterable<unknown>>(
  data: Data,
  options?: AsyncSortOptions<ItemOf<Data>>,
): Promise<SortedCopy<Data>> {
  const resolved = resolveOptions(options, SORT_OPTION_NAMES);
  const { keys, threads } = resolved;
  const signal = abortSignal(options?.signal);
  if (flag(options?.transfer, 'transfer', false))
    return sortTransferred(data, resolved, signal) as Promise<SortedCopy<Data>>;
  signal?.throwIfAborted();
  if (isTypedArray(data)) {
    const copy = copyTyped(data, threads);
    const sorted = await runInBackground(threads, signal, (run: Run): Steps<TypedArray> =>
      sortedElements(copy, keys, run),
    );
    return withClassOf(data, sorted) as SortedCopy<Data>;
  }
  const items = copyDense(data);
  await runInBackground(threads, signal, (run: Run): Steps => sortItems(items, keys, run, atIndex, true));
  return items as SortedCopy<Data>;
}

/** `argsort` without blocking the event loop. The list is copied before the call returns; keys are read later. */
export async function argsortAsync<Data extends Iterable<unknown>>(
  data: Data,
  options?: AsyncOptions<ItemOf<Data>>,
): Promise<Uint32Array> {
  const { keys, threads } = resolveOptions(options, ASYNC_OPTION_NAMES);
  const signal = abortSignal(options?.signal);
  signal?.throwIfAborted();
  const items = isTypedArray(data) ? copyTyped(data, threads) : copyItems(data);
  return runInBackground(threads, signal, (run: Run): Steps<Uint32Array> => argsortItems(items, keys, run));
}
