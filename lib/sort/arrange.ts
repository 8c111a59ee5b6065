import { builtInSort } from '../base/built-in-sort';
import { arraysInheritIndexes } from '../base/prototypes';
import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { kernel } from '../kernel';
import type { Column, Run } from '../kernel/types';
import { toColumns } from '../keys/columns';
import { type KeyValues, orderItems } from '../keys/key-values';
import { mergeSort, mergeSortIfEasy } from '../keys/merge-sort';
import { Precedence } from '../keys/precedence';
import { DEFAULT_OPTIONS } from '../order/options';
import { atIndex, Shape } from '../order/shape';
import { needsBits } from './input';

const PROBES: number = 8;

/** Fills `order` with the items' indexes. Where `ties` is given, `ties[i]` becomes 1 if place i ties with the last. */
export function* arrangeInto(
  order: Uint32Array,
  keys: readonly KeyValues[],
  run: Run,
  ties?: Uint8Array,
): Steps<Uint32Array> {
  if (arraysInheritIndexes()) return yield* arrangeWithoutArrays(order, keys, ties);
  const { columns, exact } = yield* toColumns(keys, run.room);
  yield* kernel().argsort(columns, order, ties, run);
  if (!exact) yield* finishByComparing(order, keys, run, ties);
  return order;
}

/** The items' indexes in order, in working memory. */
export function arrange(keys: readonly KeyValues[], size: number, run: Run): Steps<Uint32Array> {
  return arrangeInto(run.room.borrow(Uint32Array, size), keys, run);
}

/** The same where the first `inOrder` items ascend, and the rest may nearly do so. Comparing is then the cheaper way. */
export function arrangeRest(keys: readonly KeyValues[], size: number, inOrder: number, run: Run): Steps<Uint32Array> {
  const precedence = new Precedence(keys);
  return looksShuffled(precedence, size, inOrder)
    ? arrange(keys, size, run)
    : arrangeOrdered(keys, precedence, size, inOrder, run);
}

/** Whether pairs from here and there go both ways. It takes five comparisons, on average, to say so. */
function looksShuffled(precedence: Precedence, size: number, inOrder: number): boolean {
  if (inOrder >= PROBES || size <= PROBES) return false;
  let rising = 0;
  for (let probe = 1; probe <= PROBES; probe++) {
    const item = Math.floor((probe * size) / (PROBES + 1));
    if (precedence.precedes(item - 1, item)) rising++;
    if (rising >= 2 && probe - rising >= 2) return true;
  }
  return false;
}

function* arrangeOrdered(
  keys: readonly KeyValues[],
  precedence: Precedence,
  size: number,
  inOrder: number,
  run: Run,
): Steps<Uint32Array> {
  const order = run.room.borrow(Uint32Array, size);
  const done = !arraysInheritIndexes() && (yield* mergeSortIfEasy(order, inOrder, precedence, run.room));
  return done ? order : yield* arrangeInto(order, keys, run);
}

/** How many items from the first are in order. */
export function* countInOrder(keys: readonly KeyValues[], size: number): Steps<number> {
  const precedence = new Precedence(keys);
  let count = 0;
  yield* inSlices(
    1,
    size,
    ITEM_SLICE,
    (from: number, to: number): boolean => (count = precedence.findDescent(from, to)) === to,
  );
  return Math.min(count, size);
}

export function ranksInto(ranks: Uint32Array, order: Uint32Array, ties: Uint8Array): Uint32Array {
  for (let place = 0, first = 0; place < order.length; place++) {
    if (ties[place] === 0) first = place;
    ranks[order[place]] = first;
  }
  return ranks;
}

function* finishByComparing(order: Uint32Array, given: readonly KeyValues[], run: Run, ties?: Uint8Array): Steps {
  const keys: KeyValues[] = [];
  for (const key of given)
    keys.push(
      needsBits(key.values, key.key)
        ? yield* rankedKey((yield* toColumns([key], run.room)).columns, order.length, run)
        : key,
    );
  yield* mergeSort(order, new Precedence(keys, true), run.room);
  if (ties) yield* markTies(order, keys, ties);
}

function* arrangeWithoutArrays(order: Uint32Array, keys: readonly KeyValues[], ties?: Uint8Array): Steps<Uint32Array> {
  const precedence = new Precedence(keys);
  for (let i = 0; i < order.length; i++) order[i] = i;
  builtInSort(order, (a: unknown, b: unknown): number => (precedence.precedes(a as number, b as number) ? -1 : 1));
  if (ties) yield* markTies(order, keys, ties);
  return order;
}

function* markTies(order: Uint32Array, keys: readonly KeyValues[], ties: Uint8Array): Steps {
  ties[0] = 0;
  yield* inSlices(1, order.length, ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) ties[i] = orderItems(keys, order[i - 1], order[i]) === 0 ? 1 : 0;
  });
}

/** A key that can be compared, for an order that only the kernel knows. */
export function* rankedKey(columns: readonly Column[], size: number, run: Run): Steps<KeyValues> {
  const { room } = run;
  const [order, ties] = [room.borrow(Uint32Array, size), room.borrow(Uint8Array, size)];
  yield* kernel().argsort(columns, order, ties, run);
  const [key] = DEFAULT_OPTIONS.keys;
  return { key, values: ranksInto(room.borrow(Uint32Array, size), order, ties), shape: new Shape(key, atIndex) };
}
