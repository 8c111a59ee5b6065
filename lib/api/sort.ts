import type { CompareFunction } from '../base/built-in-sort';
import { mustBe } from '../base/describe';
import { checkedLength, copyDense, copyItems, withClassOf } from '../base/lists';
import { isTypedArray, type TypedArray } from '../base/typed-arrays';
import { copyTyped } from '../kernel/memory';
import { kindOf } from '../order/kinds';
import { knownComparators } from '../order/known-comparators';
import { resolveOptions, resolveOptionsBy } from '../order/options';
import { callsUser } from '../order/selectors';
import type { Order } from '../order/order';
import type { CursorOptions, GroupOptions, Key, Options } from '../order/types';
import { shortSorted } from '../sort/short-sort';
import { restore, sortedItems } from '../sort/sort-items';
import { shortcutFor, sortArrayBy, sortedCopyBy, sortTypedBy } from './by-function';
import { callOwnSort } from './own-sort';
import { GROUPED_OPTION_NAMES, pageOf } from './page';
import type { ItemOf, SortedCopy } from './result-types';
import { select } from './select';
import { sortArray } from './sort-array';
import { sortedTypedCopy, sortTypedArray } from './sort-typed';

/**
 * Sorts an Array or a typed array in place, stably, and returns it. If it throws, the data is as it was.
 * With a function it gives exactly what `data.sort(fn)` gives, quickly where its source names its keys.
 * @example sort(new Float64Array([3, NaN, 1])) // [1, 3, NaN]
 * @example sort(users, { by: ['team', { key: 'score', descending: true }] })
 */
export function sort<Data extends unknown[] | TypedArray>(
  data: Data,
  order?: Options<ItemOf<Data>> | CompareFunction<Exclude<ItemOf<Data>, undefined>>,
): Data {
  if (!isTypedArray(data)) {
    if (!Array.isArray(data)) throw new TypeError(mustBe('data', 'an Array or a typed array', data));
    if (Object.isFrozen(data)) throw new TypeError('ordkit: a frozen Array cannot be sorted in place; use toSorted');
  }
  if (typeof order === 'function') sortWithFunction(data, order as CompareFunction<unknown>);
  else sortInPlace(data, resolveOptions(order), false);
  return data;
}

/**
 * A sorted copy of any iterable: a typed array of the same class, else an Array.
 * @example toSorted(new Set(['b10', 'b9']), { collation: 'natural' }) // ['b9', 'b10']
 */
export function toSorted<Data extends Iterable<unknown>>(
  data: Data,
  order?:
    | (Options<ItemOf<Data>> & CursorOptions & GroupOptions<ItemOf<Data>>)
    | CompareFunction<Exclude<ItemOf<Data>, undefined>>,
): SortedCopy<Data> {
  if (typeof order !== 'function')
    return sortedCopy(data, resolveOptions(order, GROUPED_OPTION_NAMES), order) as SortedCopy<Data>;
  const compare = order as CompareFunction;
  const copy = isTypedArray(data) ? copyTyped(data) : copyDense(data);
  const sorted = sortByKnown(copy, compare) ? copy : sortedCopyBy(copy, compare, shortcutFor(compare, copy.length));
  return (isTypedArray(data) ? withClassOf(data, sorted as TypedArray) : sorted) as SortedCopy<Data>;
}

/**
 * A copy sorted by one key or several.
 * @example sortBy(users, 'age', { descending: true })
 */
export function sortBy<Data extends Iterable<unknown>>(
  data: Data,
  by: Key<ItemOf<Data>> | readonly Key<ItemOf<Data>>[],
  options?: Options<ItemOf<Data>> & CursorOptions & GroupOptions<ItemOf<Data>>,
): SortedCopy<Data> {
  return sortedCopy(data, resolveOptionsBy(by, options, GROUPED_OPTION_NAMES), options) as SortedCopy<Data>;
}

function sortedCopy(data: unknown, options: Order, given: CursorOptions | undefined): unknown[] | TypedArray {
  const page = pageOf(given, options.groupKeys);
  if (page) return select(data, page, options);
  return (
    shortSorted(data, options) ??
    (isTypedArray(data) ? withClassOf(data, sortedTypedCopy(data, options)) : sortedItems(copyDense(data), options))
  );
}

function sortInPlace(data: unknown[] | TypedArray, options: Order, undefinedLast: boolean): void {
  if (Array.isArray(data)) sortArray(data, options, undefinedLast);
  else sortTypedArray(data, options);
}

function sortWithFunction(data: unknown[] | TypedArray, compare: CompareFunction<unknown>): void {
  const size = Array.isArray(data) ? data.length : checkedLength(data);
  if (callOwnSort(data, compare) || sortByKnown(data, compare)) return;
  if (Array.isArray(data)) sortArrayBy(data, compare, shortcutFor(compare, size));
  else sortTypedBy(data, compare, shortcutFor(compare, size));
}

/** Sorts where the function is one of ordkit's own, and says whether it did. */
export function sortByKnown(data: unknown[] | TypedArray, compare: CompareFunction): boolean {
  const descriptions = knownComparators.get(compare);
  if (!descriptions) return false;
  for (const known of descriptions) {
    if (known.kind !== undefined && known.kind !== kindOf(firstDefined(data))) continue;
    const original = Array.isArray(data) && known.order.keys.some(callsUser) ? copyItems(data) : undefined;
    try {
      sortInPlace(data, known.order, true);
      return true;
    } catch {
      // A bulk call checks more than the pairs that the built-in would compare, so only the built-in can say whether
      // this is an error, and which. It must meet the items as they were before any key function ran.
      if (original) restore(data as unknown[], original);
    }
  }
  return false;
}

function firstDefined(data: unknown[] | TypedArray): unknown {
  return Array.isArray(data) ? data.find((item) => item !== undefined) : data[0];
}
