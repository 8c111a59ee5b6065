import { arraysInheritIndexes } from '../base/prototypes';
import type { Room } from '../base/room';
import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { bitsOf, type IntArray, plainClass, type TypedArray } from '../base/typed-arrays';
import { allocateResult } from '../kernel';
import { copyItems } from './input';

/** Up to here the items stay in the cache, in whatever order they are read. */
const MAX_GATHERED: number = 1 << 16;

/** Makes target[i] = items[order[i]]. */
export function* permuteItems(items: unknown[], order: Uint32Array, target: unknown[], room: Room): Steps {
  if (order.length <= MAX_GATHERED) return void gather(items, order, target);
  // Each store makes the garbage collector look at the item's page, so it is much faster to take the items in turn.
  const places = room.borrow(Uint32Array, order.length);
  yield* inSlices(0, order.length, 8 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) places[order[i]] = i;
  });
  yield* inSlices(0, order.length, 4 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) target[places[i]] = items[i];
  });
}

export function gather(items: unknown[], order: ArrayLike<number>, target: unknown[]): unknown[] {
  for (let i = 0; i < order.length; i++) target[i] = items[order[i]];
  return target;
}

export function* copyInto(items: unknown[], target: unknown[]): Steps {
  yield* inSlices(0, items.length, 4 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) target[i] = items[i];
  });
}

export function* workingCopy(items: unknown[], room: Room): Steps<unknown[]> {
  const spare = room.borrowArray(items.length);
  if (spare) yield* copyInto(items, spare);
  return spare ?? room.adopt(copyItems(items));
}

/** items[indexes[0]], items[indexes[1]], … */
export function* pick(items: unknown[] | TypedArray, indexes: Uint32Array, room?: Room): Steps<unknown[] | TypedArray> {
  if (!Array.isArray(items)) return yield* pickElements(items, indexes, room);
  if (arraysInheritIndexes()) return Array.from(indexes, (index: number): unknown => items[index]);
  const picked: unknown[] = [];
  yield* inSlices(0, indexes.length, 4 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) picked.push(items[indexes[i]]);
  });
  return picked;
}

/**
 * elements[order[0]], elements[order[1]], … in the room if one is given, else in a new array.
 * It moves bits, so that every NaN stays as it is.
 */
export function* pickElements(elements: TypedArray, order: Uint32Array, room?: Room): Steps<TypedArray> {
  const Class = plainClass(elements);
  const picked = room ? room.borrow(Class, order.length) : allocateResult(Class, order.length);
  const move = picked.BYTES_PER_ELEMENT === 8 ? movePairs : moveSingles;
  yield* inSlices(0, order.length, 4 * ITEM_SLICE, move.bind(undefined, bitsOf(elements), order, bitsOf(picked)));
  return picked;
}

function moveSingles(source: IntArray, order: Uint32Array, target: IntArray, from: number, to: number): void {
  for (let i = from; i < to; i++) target[i] = source[order[i]];
}

function movePairs(source: IntArray, order: Uint32Array, target: IntArray, from: number, to: number): void {
  for (let i = from; i < to; i++) {
    const start = 2 * order[i];
    target[2 * i] = source[start];
    target[2 * i + 1] = source[start + 1];
  }
}
