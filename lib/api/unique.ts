import { copyDense, type Items, withClassOf } from '../base/lists';
import type { Steps } from '../base/steps';
import { isTypedArray, type TypedArray } from '../base/typed-arrays';
import { runNow } from '../kernel/context';
import { copyTyped } from '../kernel/memory';
import type { Context } from '../kernel/types';
import type { OptionsOrComparator } from '../order/function-options';
import type { ResolvedKey } from '../order/types';
import { readNumberList, writeNumberList } from '../sort/number-list';
import { sortIndices, sortsByValue } from '../sort/plan';
import { readKeys } from '../sort/read-keys';
import { sortedElements } from '../sort/sort-items';
import { permute, take } from '../sort/take';
import { resolveForBulk } from './by-function';
import type { ItemOf, SortedCopy } from './result-types';

const STRETCH = 1024;

/**
 * `toSorted`, keeping only the first of each group of items that tie.
 * @example unique(['b', 'A', 'a'], { ignoreCase: true }) // ['A', 'b']
 */
export function unique<Data extends Iterable<unknown>>(
  data: Data,
  options?: OptionsOrComparator<ItemOf<Data>>,
): SortedCopy<Data> {
  const { keys, threads } = resolveForBulk(options);
  const items = isTypedArray(data) ? copyTyped(data, threads) : copyDense(data);
  const kept = runNow(threads, (context) => uniqueItems(items, keys, context));
  return (isTypedArray(data) ? withClassOf(data, kept as TypedArray) : kept) as SortedCopy<Data>;
}

function* uniqueItems(items: Items, keys: readonly ResolvedKey[], context: Context): Steps<Items> {
  const { arena } = context;
  const [key] = keys;
  if (sortsByValue(key, items.length) && key.order.nan !== 'ieee') {
    const zerosTie = key.order.zeros === 'equal';
    if (!Array.isArray(items)) {
      const count = dropRepeats(yield* sortedElements(items, keys, context), zerosTie);
      return count < items.length ? copyTyped(items.subarray(0, count)) : items;
    }
    const numbers = yield* readNumberList(items, arena);
    if (numbers) {
      items.length = dropRepeats(yield* sortedElements(numbers, keys, context), zerosTie);
      yield* writeNumberList(numbers.subarray(0, items.length), items);
      return items;
    }
  }
  const [order, ties] = [arena.borrow(Uint32Array, items.length), arena.borrow(Uint8Array, items.length)];
  yield* sortIndices(yield* readKeys(items, keys, arena), order, context, ties);
  const count = keepFirsts(order, ties);
  if (count < items.length || !Array.isArray(items)) return yield* take(items, order.subarray(0, count));
  yield* permute(items, order, context);
  return items;
}

function keepFirsts(order: Uint32Array, ties: Uint8Array): number {
  let count = 0;
  for (let place = 0; place < order.length; place++) {
    order[count] = order[place];
    count += 1 - ties[place];
  }
  return count;
}

/** Moves the first of each group of sorted numbers to the front, and counts them. */
function dropRepeats(sorted: TypedArray, zerosTie: boolean): number {
  let count = 1;
  for (let from = 1; from < sorted.length; from += STRETCH) {
    const to = Math.min(from + STRETCH, sorted.length);
    // Zeros and NaNs have options to mind. A stretch whose ends have one sign holds neither.
    const isPlain =
      sorted instanceof Float64Array &&
      to === from + STRETCH &&
      Math.sign(sorted[from]) * Math.sign(sorted[to - 1]) > 0;
    count = isPlain ? dropPlainRepeats(sorted, from, to, count) : dropAnyRepeats(sorted, from, to, count, zerosTie);
  }
  return count;
}

function dropAnyRepeats(sorted: TypedArray, from: number, to: number, count: number, zerosTie: boolean): number {
  for (let i = from; i < to; i++) {
    const last = sorted[count - 1];
    const next = sorted[i];
    if (last === next ? next !== 0 || zerosTie || Object.is(last, next) : last !== last && next !== next) continue;
    // Reading a NaN as a number can change its bits.
    if (next === next) sorted[count++] = next;
    else sorted.copyWithin(count++, i, i + 1);
  }
  return count;
}

/** With no branch, and four at a time: some processors let no load pass a store whose address is still unknown. */
function dropPlainRepeats(sorted: Float64Array, from: number, to: number, count: number): number {
  let last = +sorted[count - 1];
  for (let i = from; i < to; i += 4) {
    const a = sorted[i];
    const b = sorted[i + 1];
    const c = sorted[i + 2];
    const d = sorted[i + 3];
    sorted[count] = a;
    sorted[(count += +(a !== last))] = b;
    sorted[(count += +(b !== a))] = c;
    sorted[(count += +(c !== b))] = d;
    count += +(d !== c);
    last = d;
  }
  return count;
}
