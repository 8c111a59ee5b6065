import type { Items } from '../base/lists';
import type { Steps } from '../base/steps';
import { allocateResult, runNow } from '../kernel';
import type { Context } from '../kernel/types';
import { type OptionsOrComparator, otherOptions } from '../order/function-options';
import { choice } from '../base/option-checks';
import { OPTION_NAMES } from '../order/options';
import type { Order } from '../order/order';
import type { GroupOptions, Options, ResolvedKey } from '../order/types';
import { findGroups, type Groups, sortGroups } from '../sort/groups';
import { isInOrder, sortIndices } from '../sort/plan';
import { ranksInto } from '../sort/ranks';
import { readKeys } from '../sort/read-keys';
import { resolveForBulk } from './by-function';
import { readableItems } from './input';
import type { ItemOf } from './result-types';

const TIES = ['min', 'max', 'dense', 'ordinal', 'average'] as const;
const RANK_OPTION_NAMES: readonly string[] = [...OPTION_NAMES, 'ties', 'per'];

type Ties = (typeof TIES)[number];

/**
 * For each item, how many come before it, or with `per` before it in its group. Items that tie share the lowest rank, unless `ties` says otherwise.
 * @example rank([30, 10, 30, 20]) // Uint32Array [2, 0, 2, 1]
 * @example rank([30, 10, 30, 20], { ties: 'average' }) // Float64Array [2.5, 0, 2.5, 1]
 */
export function rank<Data extends Iterable<unknown>, Method extends Ties = 'min'>(
  data: Data,
  options?: OptionsOrComparator<
    ItemOf<Data>,
    Options<ItemOf<Data>> & GroupOptions<ItemOf<Data>> & { ties?: Method | undefined }
  >,
): Method extends 'average' ? Float64Array : Uint32Array {
  const order = resolveForBulk(options, RANK_OPTION_NAMES);
  const method = choice(otherOptions(options)?.ties, 'ties', TIES, 'min');
  const items = readableItems(data, order.keys);
  return runNow(order.threads, (context) => rankItems(items, order, method, context)) as never;
}

/**
 * Whether sorting would leave the data as it is.
 * @example isSorted([3, 2, 2], { descending: true }) // true
 */
export function isSorted<Data extends Iterable<unknown>>(
  data: Data,
  options?: OptionsOrComparator<ItemOf<Data>>,
): boolean {
  const { keys, threads } = resolveForBulk(options);
  const items = readableItems(data, keys);
  return runNow(threads, (context) => checkOrder(items, keys, context));
}

function* rankItems(
  items: Items,
  { keys, groupKeys }: Order,
  method: Ties,
  context: Context,
): Steps<Uint32Array | Float64Array> {
  const size = items.length;
  const { arena } = context;
  const values = yield* readKeys(items, keys, arena);
  const ties = arena.borrow(Uint8Array, size);
  const groups = groupKeys > 0 ? yield* findGroups(values.slice(0, groupKeys), size, context, sortIndices) : undefined;
  const order = groups?.order ?? arena.borrow(Uint32Array, size);
  if (groups) yield* sortGroups(groups, values.slice(groupKeys), context, sortIndices, ties);
  else yield* sortIndices(values, order, context, ties);
  if (method === 'min' && !groups) return ranksInto(allocateResult(Uint32Array, size), order, ties);
  const ranks = method === 'average' ? allocateResult(Float64Array, size) : allocateResult(Uint32Array, size);
  return otherRanksInto(ranks, order, ties, groups, method);
}

function otherRanksInto<Ranks extends Uint32Array | Float64Array>(
  ranks: Ranks,
  order: Uint32Array,
  ties: Uint8Array,
  groups: Groups | undefined,
  method: Ties,
): Ranks {
  for (let first = 0, last = 0, start = 0, dense = 0; first < order.length; first = ++last, dense++) {
    if (groups?.continues[first] === 0) [start, dense] = [first, 0];
    while (method !== 'ordinal' && last + 1 < order.length && ties[last + 1] === 1) last++;
    const place = method === 'min' ? first : method === 'average' ? (first + last) / 2 : last;
    const rank = method === 'dense' ? dense : place - start;
    for (let i = first; i <= last; i++) ranks[order[i]] = rank;
  }
  return ranks;
}

function* checkOrder(items: Items, by: readonly ResolvedKey[], context: Context): Steps<boolean> {
  return yield* isInOrder(yield* readKeys(items, by, context.arena), items.length, context);
}
