import { type Items, withClassOf } from '../base/lists';
import type { Steps } from '../base/steps';
import { isTypedArray } from '../base/typed-arrays';
import { runNow } from '../kernel/context';
import type { Context } from '../kernel/types';
import type { OptionsOrComparator } from '../order/function-options';
import { OPTION_NAMES } from '../order/options';
import type { Order } from '../order/order';
import type { GroupOptions, Options, ResolvedKey } from '../order/types';
import { sortPage } from '../sort/plan';
import { checkLength, readKeys } from '../sort/read-keys';
import { isByPlace, type Page } from '../sort/select';
import { shortSorted } from '../sort/short-sort';
import { take } from '../sort/take';
import { resolveForBulk } from './by-function';
import { readableItems } from './input';
import { checkedCount } from './page';
import type { ItemOf, SortedCopy } from './result-types';

const TOP_OPTION_NAMES: readonly string[] = [...OPTION_NAMES, 'per'];

/**
 * The first `k` items in order, without sorting the rest. With `per`, the first `k` of each group.
 * @example topK(players, 10, { by: 'score', descending: true })
 */
export function topK<Data extends Iterable<unknown>>(
  data: Data,
  k: number,
  options?: OptionsOrComparator<ItemOf<Data>, Options<ItemOf<Data>> & GroupOptions<ItemOf<Data>>>,
): SortedCopy<Data> {
  const to = checkedCount(k, 'k');
  const order = resolveForBulk(options, TOP_OPTION_NAMES);
  return select(data, { from: 0, to, groupKeys: order.groupKeys }, order) as SortedCopy<Data>;
}

/**
 * The item that sorting would put at index `n`, in linear time. Undefined past the end.
 * @example nth(times, times.length >> 1) // the median
 */
export function nth<Data extends Iterable<unknown>>(
  data: Data,
  n: number,
  options?: OptionsOrComparator<ItemOf<Data>>,
): ItemOf<Data> | undefined {
  return select(data, { from: checkedCount(n, 'n'), to: n + 1 }, resolveForBulk(options))[0] as
    ItemOf<Data> | undefined;
}

/** A page of the sorted data: a typed array of the same class, else an Array. */
export function select(data: unknown, page: Page, order: Order): Items {
  const { keys, threads } = order;
  const items = readableItems(data, keys);
  const size = items.length;
  const sorted = isByPlace(page) && !page.groupKeys && shortSorted(items, order);
  checkLength(items, size);
  if (sorted) return sorted.slice(page.from, page.to);
  const picked = runNow(threads, (context) => selectItems(items, page, keys, context));
  return isTypedArray(data) ? withClassOf(data, picked as never) : picked;
}

export function* selectItems(items: Items, page: Page, keys: readonly ResolvedKey[], context: Context): Steps<Items> {
  return yield* take(items, yield* sortPage(yield* readKeys(items, keys, context.arena), items.length, page, context));
}
