import type { CompareFunction } from '../base/built-in-sort';
import { mustBe } from '../base/describe';
import { copyItems, type Items, itemsOf, plainView } from '../base/lists';
import type { Steps } from '../base/steps';
import { isTypedArray } from '../base/typed-arrays';
import { runNow } from '../kernel';
import { copyTyped } from '../kernel/memory';
import type { Context } from '../kernel/types';
import { type OptionsOrComparator, otherOptions } from '../order/function-options';
import type { KeyValues } from '../order/key-statistics';
import { checkNames } from '../base/option-checks';
import { withOwnValidity } from '../order/options';
import { isOwnNumberKey } from '../order/selectors';
import type { Order } from '../order/order';
import type { CursorOptions, GroupOptions, Options, ResolvedKey } from '../order/types';
import { indexesOf } from '../sort/plan';
import { checkLength, readKeys } from '../sort/read-keys';
import type { Page } from '../sort/select';
import { shortSorted } from '../sort/short-sort';
import { resolveForBulk } from './by-function';
import { readableItems } from './input';
import { GROUPED_OPTION_NAMES, PAGE_NAMES, PAGED_OPTION_NAMES, pageOf } from './page';
import type { ItemOf } from './result-types';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each column has a type of its own
type ColumnOrder = Options<never> | CompareFunction<any>;

/**
 * The indexes that would put the data in order. Ties keep their order.
 * @example argsort([30, 10, 20]) // Uint32Array [1, 2, 0]
 */
export function argsort<Data extends Iterable<unknown>>(
  data: Data,
  options?: OptionsOrComparator<ItemOf<Data>, Options<ItemOf<Data>> & CursorOptions & GroupOptions<ItemOf<Data>>>,
): Uint32Array {
  const resolved = resolveForBulk(options, GROUPED_OPTION_NAMES);
  const page = pageOf(otherOptions(options), resolved.groupKeys);
  const items = readableItems(data, resolved.keys);
  const size = items.length;
  const indexes = !page && shortSorted(items, resolved, true);
  checkLength(items, size);
  if (indexes) return indexes;
  return runNow(resolved.threads, (context) => argsortItems(items, page, resolved.keys, context));
}

/**
 * The indexes that would put rows in order, from columns of equal length with the most significant first.
 * With a list of options, `offset` and `limit` come third.
 * @example lexsort([teams, scores], [{}, { descending: true }])
 */
export function lexsort(
  columns: Iterable<Iterable<unknown>>,
  options?: ColumnOrder | (Options<never> & CursorOptions) | readonly (ColumnOrder | undefined)[],
  pageOptions?: CursorOptions,
): Uint32Array {
  const given = copyItems(columns, 'columns');
  if (given.length === 0) throw new TypeError('ordkit: lexsort needs at least one column');
  const each = optionsForEach(options, given.length);
  const page = pageOf(
    pageOptions !== undefined ? checkNames(pageOptions, PAGE_NAMES) : otherOptions(options as CursorOptions),
  );
  // Other columns' iterators and key functions could change a typed array, so they all run before any is read.
  const lists = Array.from(given, (column, index) =>
    isTypedArray(column) ? column : itemsOf(column, `column ${index}`),
  );
  const runsUserCode = each.some(({ keys }) => !isOwnNumberKey(keys[0]));
  const items = lists.map((list) => (Array.isArray(list) ? list : runsUserCode ? copyTyped(list) : plainView(list)));
  const threads = each.reduce((least, one) => Math.min(least, one.threads), Infinity);
  return runNow(threads, (context) => argsortColumns(items, each, page, context));
}

function* argsortColumns(
  columns: readonly Items[],
  each: readonly Order[],
  page: Page | undefined,
  context: Context,
): Steps<Uint32Array> {
  const size = columns[0].length;
  const keyValues: KeyValues[] = [];
  for (const [position, column] of columns.entries()) {
    if (column.length !== size) {
      throw new RangeError(`ordkit: column ${position} has ${column.length} items, but column 0 has ${size}`);
    }
    const keys = each[position].keys.map((key) => ({
      ...key,
      order: withOwnValidity(key.order),
      position,
    }));
    keyValues.push(...(yield* readKeys(column, keys, context.arena)));
  }
  return yield* indexesOf(keyValues, size, page, context);
}

export function* argsortItems(
  items: Items,
  page: Page | undefined,
  keys: readonly ResolvedKey[],
  context: Context,
): Steps<Uint32Array> {
  return yield* indexesOf(yield* readKeys(items, keys, context.arena), items.length, page, context);
}

function optionsForEach(options: unknown, columns: number): Order[] {
  if (!Array.isArray(options)) return new Array<Order>(columns).fill(resolveForBulk(options, PAGED_OPTION_NAMES));
  if (options.length !== columns) {
    throw new TypeError(mustBe('the number of options', `the number of columns, ${columns}`, options.length));
  }
  return Array.from(options, (one) => resolveForBulk(one));
}
