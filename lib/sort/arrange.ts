import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { kernel } from '../kernel';
import type { Column, Run } from '../kernel/types';
import { toColumns } from '../keys/columns';
import { type KeyValues, orderItems } from '../keys/key-values';

/** Fills `order` with the items' indexes. Where `ties` is given, `ties[i]` becomes 1 if place i ties with the last. */
export function* arrangeInto(
  order: Uint32Array,
  keys: readonly KeyValues[],
  run: Run,
  ties?: Uint8Array,
): Steps<Uint32Array> {
  const columns: Column[] = [];
  for (const key of keys) columns.push(...(yield* toColumns(key, run)));
  yield* kernel().argsort(columns, order, ties, run);
  return order;
}

/** The items' indexes in order, in working memory. */
export function arrange(keys: readonly KeyValues[], size: number, run: Run): Steps<Uint32Array> {
  return arrangeInto(run.room.borrow(Uint32Array, size), keys, run);
}

/** Stops at the first pair out of order, so it costs unsorted data next to nothing. */
export function isInOrder(keys: readonly KeyValues[], size: number): Steps<boolean> {
  const { values, key } = keys[0];
  const { descending, compare, collation, ignoreCase } = key.order;
  const skip = !Array.isArray(values)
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
