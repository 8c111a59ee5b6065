import { runInSlices } from '../base/scheduler';
import { isTypedArray } from '../base/typed-arrays';
import type { Run } from '../kernel/types';
import { abortSignal, OPTION_NAMES, resolveOptions } from '../order/options';
import { atIndex } from '../order/shape';
import type { AsyncOptions, ResolvedKey } from '../order/types';
import { argsortItems } from './argsort';
import { copyDense, copyItems, copyTyped, withClassOf } from './input';
import type { ItemOf, SortedCopy } from './result-types';
import { sortItems } from './sort-array';
import { sortedElements } from './sort-typed';

export const ASYNC_OPTION_NAMES: readonly string[] = [...OPTION_NAMES, 'signal'];

/**
 * `toSorted` without blocking the event loop. The list is copied before the call returns; keys are read later.
 * @example await toSortedAsync(rows, { by: 'price', signal })
 */
export async function toSortedAsync<Data extends Iterable<unknown>>(
  data: Data,
  options?: AsyncOptions<ItemOf<Data>>,
): Promise<SortedCopy<Data>> {
  const [keys, run, signal] = resolveAsync(options);
  if (isTypedArray(data)) {
    return withClassOf(data, await runInSlices(sortedElements(copyTyped(data), keys, run), signal)) as SortedCopy<Data>;
  }
  const items = copyDense(data);
  await runInSlices(sortItems(items, keys, run, atIndex), signal);
  return items as SortedCopy<Data>;
}

/** `argsort` without blocking the event loop. The list is copied before the call returns; keys are read later. */
export async function argsortAsync<Data extends Iterable<unknown>>(
  data: Data,
  options?: AsyncOptions<ItemOf<Data>>,
): Promise<Uint32Array> {
  const [keys, run, signal] = resolveAsync(options);
  return runInSlices(argsortItems(isTypedArray(data) ? copyTyped(data) : copyItems(data), keys, run), signal);
}

function resolveAsync(
  options: { signal?: unknown } | undefined,
): [readonly ResolvedKey[], Run, AbortSignal | undefined] {
  const { keys, threads } = resolveOptions(options, ASYNC_OPTION_NAMES);
  const signal = abortSignal(options?.signal);
  signal?.throwIfAborted();
  return [keys, { threads, background: { signal } }, signal];
}
