import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { allocate, kernel } from '../kernel';
import type { Column, Run } from '../kernel/types';
import { toColumns } from '../keys/columns';
import { type Items, type KeyValues, orderItems, readFewKeys } from '../keys/key-values';
import type { Locate } from '../order/shape';
import type { ResolvedKey } from '../order/types';

/** Up to this many items, comparing pairs is faster than building columns, and the addon is not called. */
export const MAX_FEW: number = 40;

/** The items' indexes in order. Where `ties` is given, `ties[i]` becomes 1 if place i ties with the one before. */
export function* arrange(
  keys: readonly KeyValues[],
  size: number,
  run: Run,
  ties?: Uint8Array,
): Steps<Uint32Array<ArrayBuffer>> {
  const columns: Column[] = [];
  for (const key of keys) columns.push(...(yield* toColumns(key, run)));
  const order = allocate(Uint32Array, size) as Uint32Array<ArrayBuffer>;
  yield* kernel().argsort(columns, order, ties, run);
  return order;
}

/** The same for a handful of items: a binary insertion sort that starts after those already in order. */
export function arrangeFew(items: Items, keys: readonly ResolvedKey[], locate: Locate): number[] {
  const values = new Array<KeyValues>(keys.length);
  for (let i = 0; i < keys.length; i++) values[i] = readFewKeys(items, keys[i], locate);
  const order = new Array<number>(items.length);
  let inOrder = true;
  for (let item = 0; item < order.length; item++) {
    inOrder &&= item === 0 || orderItems(values, item - 1, item) <= 0;
    let slot = inOrder ? item : 0;
    for (let limit = item; slot < limit;) {
      const middle = (slot + limit) >> 1;
      if (orderItems(values, order[middle], item) <= 0) slot = middle + 1;
      else limit = middle;
    }
    for (let i = item; i > slot; i--) order[i] = order[i - 1];
    order[slot] = item;
  }
  return order;
}

/** Stops at the first pair out of order, so it costs unsorted data next to nothing. */
export function isInOrder(keys: readonly KeyValues[], size: number): Steps<boolean> {
  const { values, key } = keys[0];
  const { descending, compare, collation, ignoreCase } = key.order;
  const skip =
    values instanceof Float64Array
      ? skipOrderedNumbers
      : keys[0].shape.kind === 'string' && compare === undefined && collation === 'utf16' && !ignoreCase
        ? skipOrderedStrings
        : undefined;
  const tiesPass = keys.length === 1;
  return inSlices(1, size, ITEM_SLICE, (from: number, to: number): boolean => {
    for (let i = from; i < to; i++) {
      if (skip) i = skip(values as never, i, to, descending, tiesPass);
      if (i < to && orderItems(keys, i - 1, i) > 0) return false;
    }
    return true;
  });
}

// These two pass over the pairs that the bare operators settle, and give the first that needs the full comparison.

function skipOrderedNumbers(values: Float64Array, i: number, to: number, down: boolean, tiesPass: boolean): number {
  for (; i < to; i++) {
    const before = values[i - 1];
    const after = values[i];
    if (!(down ? before > after : before < after) && !(tiesPass && before === after && after !== 0)) break;
  }
  return i;
}

function skipOrderedStrings(values: unknown[], i: number, to: number, down: boolean, tiesPass: boolean): number {
  for (; i < to; i++) {
    const lesser = values[down ? i : i - 1];
    const greater = values[down ? i - 1 : i];
    if (typeof lesser !== 'string' || typeof greater !== 'string') break;
    if (!(tiesPass ? lesser <= greater : lesser < greater)) break;
  }
  return i;
}
