// The choice of algorithm, and every threshold for it. Each keyed call is `readKeys`, then `sortIndices` or `sortPage`,
// then `take` or `permute`. The decisions, in order:
//
//   1. Numbers that are their own keys need no indexes: the kernel sorts the values.
//   2. A short page of a long list is cut out by Floyd–Rivest selection, and only that is sorted. For a page by
//      value, one pass first drops the items on the wrong side of it. For a page of each group, the items are
//      sorted into groups, and each group keeps a cutoff.
//   3. A natural merge sort takes a tiny list, and any that is nearly in order or in reverse. It gives up once it costs
//      more than the kernel would.
//   4. Any other becomes columns whose bits sort as the keys do, for the kernel's radix sort. A comparator that has been
//      recognised finds its own keys, which come back here.
//   5. Where the columns were only a guess, as for a collator, the merge sort finishes the order.
//
// A short list under a hot order skips all this: see short-sort.ts.
import { builtInSort } from '../base/built-in-sort';
import { arraysInheritIndexes } from '../base/prototypes';
import type { Steps } from '../base/steps';
import { isColumn, type SortKey, toColumns } from '../columns';
import { allocateResult, kernel } from '../kernel';
import type { Context } from '../kernel/types';
import type { KeyValues } from '../order/key-statistics';
import { isOwnNumberKey } from '../order/selectors';
import type { ResolvedKey } from '../order/types';
import { holdsStrings, mostlyRepeat, rankDistinct } from './cardinality';
import { indexesBetween } from './cursor';
import { cutGroups, findGroups, selectInGroups, sortGroups } from './groups';
import { IndexComparator } from './index-comparator';
import { type Budget, countUp, mergeSort, mergeSortWithin, UNLIMITED } from './merge-sort';
import { keyOfRanks, markTies, ranksInto } from './ranks';
import { isByPlace, type Page, selectPage } from './select';
import { subsetOf } from './subset';
import { take } from './take';

/** Up to here the merge sort ends before columns could be made and the kernel called. */
const MAX_SMALL = 12;
/** Fewer numbers are sorted sooner than they can be copied to a typed array and back. */
const MIN_BY_VALUE = 41;
/** The kernel and its columns cost about this many comparisons an item, so merges may spend no more. */
const MERGE_COMPARISONS_PER_ITEM = 2;
/** What a run costs in each merge that it joins. */
const COMPARISONS_PER_RUN = 8;
/** A shorter list is sorted whole sooner than a sample of it can be drawn, sorted and used. */
const MIN_SELECTED_SIZE = 1024;
/** Selection saves little on a page that is a larger share of the list. */
const MAX_SELECTED_SHARE = 1 / 4;
/** From here strings lie outside the cache, and it costs more to compare repeats than to look them up. */
const MIN_DEDUPED_SIZE = 16384;
/** A larger Map stalls an async call each time that it grows. */
const MAX_DISTINCT = 1 << 18;
/** An item that makes a group's page moves up to this many others. For a longer page, every group is sorted. */
const MAX_CUT_OFF_PAGE = 128;
/** A bound on the entries that a usual key's columns take in the Array of arguments for the kernel. */
const ARGUMENTS_PER_KEY = 16;

/** Whether to look for a list of numbers, which the kernel can sort by value. */
export function sortsByValue(key: ResolvedKey, size: number): boolean {
  return size >= MIN_BY_VALUE && isOwnNumberKey(key);
}

/** The indexes at a page's places in the order, in working memory. */
export function* sortPage(keys: readonly SortKey[], size: number, page: Page, context: Context): Steps<Uint32Array> {
  if (page.groupKeys) return yield* sortPageOfGroups(keys, page.groupKeys, size, page, context);
  if (!isByPlace(page)) {
    const indexes = yield* indexesBetween(keys as KeyValues[], size, page.after, page.before, context.arena);
    return yield* sortPageAmong(keys as KeyValues[], indexes, page, page.after === undefined, context);
  }
  const [from, to] = [Math.min(page.from, size), Math.min(page.to, size)];
  if (from === to) return context.arena.borrow(Uint32Array, 0);
  if (
    size >= MIN_SELECTED_SIZE &&
    to - from <= MAX_SELECTED_SHARE * size &&
    canCompare(keys) &&
    arraysWork(keys, size)
  ) {
    const selected = yield* selectPage(keys, size, { from, to }, context, sortIndices);
    if (selected) return selected;
  }
  const order = context.arena.borrow(Uint32Array, size);
  yield* sortIndices(keys, order, context);
  return order.subarray(from, to);
}

/** The indexes of a page, or of all the items, in an array of their own. */
export function* indexesOf(
  keys: readonly SortKey[],
  size: number,
  page: Page | undefined,
  context: Context,
): Steps<Uint32Array> {
  if (page) return (yield* sortPage(keys, size, page, context)).slice();
  const order = allocateResult(Uint32Array, size);
  yield* sortIndices(keys, order, context);
  return order;
}

function* sortPageOfGroups(
  keys: readonly SortKey[],
  groupKeys: number,
  size: number,
  page: Page,
  context: Context,
): Steps<Uint32Array> {
  if (page.from >= page.to) return context.arena.borrow(Uint32Array, 0);
  const groups = yield* findGroups(keys.slice(0, groupKeys), size, context, sortIndices);
  const by = keys.slice(groupKeys);
  if (page.to <= MAX_CUT_OFF_PAGE && by.length > 0 && canCompare(by) && by.every(comparesQuickly))
    return yield* selectInGroups(groups, by, page, context.arena);
  yield* sortGroups(groups, by, context, sortIndices);
  return yield* cutGroups(groups, page);
}

/** A page of the items at these rising indexes. Its places may count back from their end. */
export function* sortPageAmong(
  keys: readonly KeyValues[],
  indexes: Uint32Array,
  { from, to }: Page,
  fromEnd: boolean,
  context: Context,
): Steps<Uint32Array> {
  const subset: KeyValues[] = [];
  for (const key of keys) subset.push(yield* subsetOf(key, indexes, context.arena));
  const count = indexes.length;
  const page = fromEnd ? { from: Math.max(count - to, 0), to: Math.max(count - from, 0) } : { from, to };
  return yield* take(indexes, yield* sortPage(subset, count, page, context), context.arena);
}

/**
 * Fills `order` with the items' indexes in order. It gives false where it has seen that no item moves.
 * Where `ties` is given, `ties[i]` becomes 1 if place i ties with the one before.
 */
export function* sortIndices(
  keys: readonly SortKey[],
  order: Uint32Array,
  context: Context,
  ties?: Uint8Array,
): Steps<boolean> {
  if (!canCompare(keys)) return yield* sortByColumns(keys, order, context, ties);
  const size = order.length;
  const comparator = new IndexComparator(keys);
  let moved: boolean | undefined;
  if (!arraysWork(keys, size)) moved = yield* sortWithoutArrays(order, comparator);
  else if (size <= MAX_SMALL) moved = yield* mergeSortWithin(UNLIMITED, order, comparator, context.arena);
  // The kernel gets through integers that are in order sooner than they can be compared here.
  else if (Array.isArray(keys[0].values) || comparator.doubles)
    moved = yield* mergeSortWithin(mergeBudget(size), order, comparator, context.arena);
  if (moved === undefined) return yield* sortByColumns(keys, order, context, ties);
  if (ties) yield* markTies(order, comparator, ties);
  return moved;
}

/** Whether sorting would move nothing. */
export function* isInOrder(keys: readonly KeyValues[], size: number, context: Context): Steps<boolean> {
  if (canCompare(keys)) return new IndexComparator(keys).endOfRun(1, size, false) >= size;
  const order = context.arena.borrow(Uint32Array, size);
  yield* sortByColumns(keys, order, context);
  return order.every((index, place) => index === place);
}

function* sortByColumns(
  given: readonly SortKey[],
  order: Uint32Array,
  context: Context,
  ties?: Uint8Array,
): Steps<boolean> {
  const size = order.length;
  const keys = [...given];
  const [first] = keys;
  // A later key may be needed for few items or none.
  if (!isColumn(first) && first.key.order.shortcut && first.statistics.count === size) {
    const firstTies = keys.length === 1 ? ties : context.arena.borrow(Uint8Array, size);
    if (yield* first.key.order.shortcut(first.values as unknown[], order, firstTies, context as never)) {
      if (keys.length === 1) return true;
      keys[0] = keyOfRanks(ranksInto(context.arena.borrow(Uint32Array, size), order, firstTies as Uint8Array));
    }
  }
  for (let i = 0; size >= MIN_DEDUPED_SIZE && i < keys.length; i++) {
    const key = keys[i];
    if (holdsStrings(key) && isCompared(key) && mostlyRepeat(key.values))
      keys[i] = yield* rankDistinct(key, Math.min(size >> 1, MAX_DISTINCT), context, sortIndices);
  }
  const { columns, exact } = yield* toColumns(keys, context.arena);
  yield* kernel().argsort(columns, order, ties, context);
  if (exact) return true;

  const comparable: KeyValues[] = [];
  for (const key of keys) comparable.push(isComparable(key) ? key : yield* rankedKey(key, size, context));
  const comparator = new IndexComparator(comparable, true);
  yield* mergeSort(order, comparator, context.arena);
  if (ties) yield* markTies(order, comparator, ties);
  return true;
}

function canCompare(keys: readonly SortKey[]): keys is readonly KeyValues[] {
  for (let i = 0; i < keys.length; i++) if (!isComparable(keys[i])) return false;
  return true;
}

/** Reading a NaN as a number can change its bits, so only the kernel can order a typed array by them. */
function isComparable(key: SortKey): key is KeyValues {
  return !isColumn(key) && (key.key.order.nan !== 'ieee' || Array.isArray(key.values) || !isOwnNumberKey(key.key));
}

/** Reading a 64-bit integer makes a BigInt, which costs more than the kernel's whole sort. */
function comparesQuickly({ values }: KeyValues): boolean {
  return Array.isArray(values) || typeof values[0] !== 'bigint';
}

function isCompared({ key: { order } }: KeyValues): boolean {
  return order.compare !== undefined || typeof order.collation === 'object';
}

/** False where a program has given all Arrays an element, whose setter would swallow writes to working Arrays. */
function arraysWork(keys: readonly SortKey[], size: number): boolean {
  return !arraysInheritIndexes(size + keys.length * ARGUMENTS_PER_KEY);
}

function* sortWithoutArrays(order: Uint32Array, comparator: IndexComparator): Steps<boolean> {
  yield* countUp(order);
  builtInSort(order, (a, b) => (comparator.precedes(a as number, b as number) ? -1 : 1));
  return true;
}

/** Runs are merged in pairs, so each joins about log2(runs) merges. An estimate may be out by a factor of two. */
function mergeBudget(size: number): Budget {
  const comparisons = MERGE_COMPARISONS_PER_ITEM * size;
  const levels = Math.max(Math.log2(size) - 5, 2);
  return { runs: comparisons / COMPARISONS_PER_RUN / levels, comparisons: 2 * comparisons };
}

/** A key that can be compared, for an order that only the kernel knows. */
function* rankedKey(key: SortKey, size: number, context: Context): Steps<KeyValues> {
  const { arena } = context;
  const [order, ties] = [arena.borrow(Uint32Array, size), arena.borrow(Uint8Array, size)];
  yield* sortByColumns([key], order, context, ties);
  return keyOfRanks(ranksInto(arena.borrow(Uint32Array, size), order, ties));
}
