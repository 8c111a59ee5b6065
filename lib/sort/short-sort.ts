// Short lists under a hot order, for which the general path's set-up would cost more than the sort.
import { firstOf, type Items } from '../base/lists';
import { arraysInheritIndexes } from '../base/prototypes';
import { charCodeAt, stringLength } from '../base/text';
import { HIGH, LOW } from '../base/typed-arrays';
import { kernel } from '../kernel/choice';
import { runNow } from '../kernel/context';
import { collationOf } from '../order/collators';
import type { ShortSortParts } from '../order/compile';
import { DEFAULT_ORDER } from '../order/default-order';
import { compiledFor, HAS_HOT_CODE } from '../order/hot-code';
import type { Order } from '../order/order';
import type { ResolvedKey } from '../order/types';
import { orderValues } from '../order/values';
import { indexesOf, sortsByValue } from './plan';
import { checkedKeys } from './read-keys';

/** The capacity in order/compile.ts, and as many indexes as a byte holds. */
export const MAX_SHORT = 256;
const INDEX_MASK = 0xff;
const MAX_SHARED = 200;

/** The words that the kernel sorts, and a view of them for each length: one costs as much to make as ten do to sort. */
const doubles: Float64Array = /* @__PURE__ */ new Float64Array(MAX_SHORT);
const halves: Int32Array = /* @__PURE__ */ (() => new Int32Array(doubles.buffer))();
const views: Map<number, BigInt64Array> = new Map();

/**
 * A sorted copy of an Array, with each hole read as undefined, or else the indexes in order. Undefined, and no key has
 * been read, where the caller must take the general path.
 */
export function shortSorted(data: unknown, order: Order): unknown[] | undefined;
export function shortSorted(data: unknown, order: Order, wantsIndexes: true): Uint32Array | undefined;
export function shortSorted(data: unknown, order: Order, wantsIndexes: boolean = false): Items | undefined {
  if (!HAS_HOT_CODE || !Array.isArray(data)) return undefined;
  // Read once, since a getter may make the Array longer than the code has room for.
  const size = data.length;
  if (size > MAX_SHORT || size === 0) return undefined;
  const first = firstOf(data);
  if (typeof first === 'number' && sortsByValue(order.keys[0], size)) return undefined;
  const compiled = compiledFor(order, first, size);
  if (compiled === undefined || arraysInheritIndexes(size)) return undefined;
  return compiled.sort(data, size, order, PARTS, wantsIndexes);
}

const PARTS: ShortSortParts = {
  comparerOf(key: ResolvedKey, values: unknown[] | undefined, items: unknown[]): (a: never, b: never) => number {
    if (values) {
      checkedKeys(items, [key], [values]);
      return (a, b) => orderValues(a, b, key);
    }
    const { compare } = collationOf(key.order.collation as Intl.Collator);
    return key.order.descending ? (a, b) => -compare(a, b) : compare;
  },

  sortColumns(items: unknown[], { keys, threads }: Order, columns: Items[]): Uint32Array {
    const checked = checkedKeys(items, keys, columns);
    return runNow(threads, (context) => indexesOf(checked, items.length, undefined, context));
  },

  sharedStart(a: string, b: string, c: string): string {
    const most = Math.min(stringLength(a), stringLength(b), stringLength(c), MAX_SHARED);
    for (let at = 0; at < most; at++) {
      const unit = charCodeAt.call(a, at);
      if (unit !== charCodeAt.call(b, at) || unit !== charCodeAt.call(c, at)) return at === 0 ? '' : a.slice(0, at);
    }
    // Three that are the same show that strings repeat, and not how the others start.
    return a === b && a === c ? '' : a.slice(0, most);
  },

  // Each prefix, with its item's index in the lowest byte, goes through a network that has no branch to mispredict.
  group(prefixes: Float64Array, indexes: Uint32Array, ends: Uint32Array, from: number, to: number): boolean {
    const size = to - from;
    for (let i = 0; i < size; i++) {
      doubles[i] = prefixes[from + i];
      // As signed integers, negative doubles rise once their other bits are flipped.
      const sign = halves[2 * i + HIGH] >> 31;
      halves[2 * i + HIGH] ^= sign >>> 1;
      halves[2 * i + LOW] = ((halves[2 * i + LOW] ^ sign) & ~INDEX_MASK) | indexes[from + i];
    }
    let view = views.get(size);
    if (!view) views.set(size, (view = new BigInt64Array(doubles.buffer, 0, size)));
    if (!kernel().sortFew(view, size, DEFAULT_ORDER)) return false;
    for (let i = size - 1, end = size, nextHigh = 0, nextLow = 0; i >= 0; i--) {
      const high = halves[2 * i + HIGH];
      const low = halves[2 * i + LOW];
      if (high !== nextHigh || (low ^ nextLow) >>> 8 !== 0) end = i + 1;
      indexes[from + i] = low & INDEX_MASK;
      ends[from + i] = from + end;
      nextHigh = high;
      nextLow = low;
    }
    return true;
  },
};
