// The last step of a keyed call: moving the items.
import type { Arena } from '../base/arena';
import { NO_BYTES, NO_INDEXES } from '../base/bytes';
import { copyItems, firstOf, isPlainArray, type Items } from '../base/lists';
import { isInt32 } from '../base/numbers';
import { arraysInheritIndexes, newArray } from '../base/prototypes';
import { DONE, ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { bitsOf, bytesOf, plainClass, type TypedArray, viewAs } from '../base/typed-arrays';
import { services } from '../kernel/addon-choice';
import { allocateResult } from '../kernel/memory';
import type { Context } from '../kernel/types';

const MOVE_SLICE = 4 * ITEM_SLICE;
/** Up to here the items stay in the cache, in whatever order they are read. */
const MAX_GATHERED = 1 << 16;
/** An item that moves no further than this from its place, or from its mirror image, stays near in the cache. */
const NEAR = 2048;
/** From here the addon, which asks for memory ahead, repays its call. */
const MIN_NATIVE_TAKE = 1024;
const PROBES = 8;

/** Fills places [from, to) of the target, and gives `to`, or the place of an index that is out of range. */
type Gather<List> = (items: List, indexes: Uint32Array, target: List, from: number, to: number) => number;

// V8 converts an Array to the most general kind of element that the same line has seen, which would box its numbers.
// prettier-ignore
const [gatherIntegers, gatherDoubles, gatherAny, gatherWords, gatherLongs]: Gather<unknown[]>[] = [
  (items, indexes, target, i, to) => { for (let index; i < to && (index = indexes[i]) < items.length; i++) target[i] = items[index]; return i; },
  (items, indexes, target, i, to) => { for (let index; i < to && (index = indexes[i]) < items.length; i++) target[i] = items[index]; return i; },
  (items, indexes, target, i, to) => { for (let index; i < to && (index = indexes[i]) < items.length; i++) target[i] = items[index]; return i; },
  (items, indexes, target, i, to) => { for (let index; i < to && (index = indexes[i]) < items.length; i++) target[i] = items[index]; return i; },
  (items, indexes, target, i, to) => { for (let index; i < to && (index = indexes[i]) < items.length; i++) target[i] = items[index]; return i; },
];

/** items[indexes[0]], items[indexes[1]], … A typed array's come in the arena if one is given, and keep their bits. */
export function* take<List extends Items>(items: List, indexes: Uint32Array, arena?: Arena): Steps<List> {
  const size = indexes.length;
  let source: unknown = items;
  let taken: unknown;
  let target: unknown;
  let gather;
  if (Array.isArray(items)) {
    const first = firstOf(items);
    gather = isInt32(first) ? gatherIntegers : typeof first === 'number' ? gatherDoubles : gatherAny;
    // A slice has the items' own kind of element.
    taken = target =
      size <= items.length && !arraysInheritIndexes(size) && isPlainArray(items)
        ? Array.prototype.slice.call(items, 0, size)
        : newArray(size);
  } else {
    const Class = plainClass(items as TypedArray);
    const result = (taken = arena ? arena.borrow(Class, size) : allocateResult(Class, size));
    const isWide = Class.BYTES_PER_ELEMENT === 8;
    [source, target] = [items as TypedArray, result].map((list) =>
      isWide ? viewAs(BigInt64Array, list, list.length) : bitsOf(list),
    );
    gather = isWide ? gatherLongs : gatherWords;
    const takes = size >= MIN_NATIVE_TAKE ? services()?.takes : undefined;
    const [chunks, out] = takes ? [[bytesOf(items as TypedArray)], bytesOf(result)] : [[], NO_BYTES];
    // After a bad index the loop below finds which it is.
    if (
      takes &&
      (yield* inSlices(0, size, ELEMENT_SLICE, (from, to) =>
        takes.values(1, chunks, NO_INDEXES, indexes, NO_BYTES, from, to, Class.BYTES_PER_ELEMENT, out),
      ))
    )
      return result as List;
  }
  yield* inSlices(0, size, MOVE_SLICE, (from, to) => {
    const place = gather(source as unknown[], indexes, target as unknown[], from, to);
    if (place < to) throw outOfRange(place, String(indexes[place]), items.length);
  });
  return taken as List;
}

/** Copies the first items. */
export function writeInto(target: unknown[], items: unknown[], count: number): void {
  (typeof firstOf(items) === 'number' ? copyNumbers : copySlice)(items, target, 0, count);
}

export function outOfRange(place: number, index: string, size: number): RangeError {
  return new RangeError(`ordkit: the index at place ${place} is ${index}, but the data has ${size} items`);
}

/** Puts an Array that no user has seen in this order, which it uses up. */
export function permute(items: unknown[], order: Uint32Array, context: Context): Steps<unknown> {
  // The ways that need no copy cannot pause.
  if (order.length > NEAR && (context.background || !movesLittle(order)))
    return permuteThroughCopy(items, order, context.arena);
  if (isReversal(order)) items.reverse();
  else followCycles(items, order);
  return DONE;
}

/** Makes target[i] = items[order[i]], for an order of all the items. */
export function permuteInto(target: unknown[], items: unknown[], order: Uint32Array, arena: Arena): Steps<unknown> {
  if (order.length > MAX_GATHERED && !movesLittle(order)) return scatter(target, items, order, arena);
  return inSlices(0, order.length, MOVE_SLICE, (from, to) => gatherAny(items, order, target, from, to));
}

/** What `take` gives, for an order of all the items. */
export function* permutedCopy(items: Items, order: Uint32Array, arena: Arena): Steps<Items> {
  if (!Array.isArray(items)) return yield* take(items, order);
  const copy = items.slice();
  yield* permuteInto(copy, items, order, arena);
  return copy;
}

/** Each item's place in the order. */
export function* placesOf(order: Uint32Array, arena: Arena): Steps<Uint32Array> {
  const places = arena.borrow(Uint32Array, order.length);
  yield* inSlices(0, order.length, 2 * MOVE_SLICE, (from, to) => invert(order, places, from, to));
  return places;
}

export function* workingCopy(items: unknown[], arena: Arena): Steps<unknown[]> {
  const spare = arena.borrowArray(items.length);
  if (!spare) return arena.adopt(copyItems(items));
  yield* inSlices(0, items.length, MOVE_SLICE, (from, to) => copySlice(items, spare, from, to));
  return spare;
}

function* permuteThroughCopy(items: unknown[], order: Uint32Array, arena: Arena): Steps {
  yield* permuteInto(items, yield* workingCopy(items, arena), order, arena);
}

/** Each store makes the garbage collector look at the item's page, so it is much faster to take the items in turn. */
function* scatter(target: unknown[], items: unknown[], order: Uint32Array, arena: Arena): Steps {
  const places = yield* placesOf(order, arena);
  yield* inSlices(0, order.length, MOVE_SLICE, (from, to) => scatterSlice(items, places, target, from, to));
}

function copySlice(items: unknown[], target: unknown[], from: number, to: number): void {
  for (let i = from; i < to; i++) target[i] = items[i];
}

/** Its twin, so that V8 boxes no numbers. */
function copyNumbers(items: unknown[], target: unknown[], from: number, to: number): void {
  for (let i = from; i < to; i++) target[i] = items[i];
}

function invert(order: Uint32Array, places: Uint32Array, from: number, to: number): void {
  for (let i = from; i < to; i++) places[order[i]] = i;
}

function scatterSlice(items: unknown[], places: Uint32Array, target: unknown[], from: number, to: number): void {
  for (let i = from; i < to; i++) target[places[i]] = items[i];
}

function isReversal(order: Uint32Array): boolean {
  let place = 0;
  while (place < order.length && order[place] === order.length - 1 - place) place++;
  return place === order.length;
}

function movesLittle(order: Uint32Array): boolean {
  let far = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const place = Math.floor(((probe + 0.5) * order.length) / PROBES);
    if (Math.min(Math.abs(order[place] - place), Math.abs(order[place] + place - order.length)) > NEAR) far++;
  }
  return far <= PROBES / 4;
}

/** It needs no copy, and leaves alone the items that stay. */
function followCycles(items: unknown[], order: Uint32Array): void {
  for (let start = 0; start < order.length; start++) {
    let next = order[start];
    if (next === start) continue;
    const held = items[start];
    let hole = start;
    for (; next !== start; next = order[hole]) {
      items[hole] = items[next];
      order[hole] = hole;
      hole = next;
    }
    items[hole] = held;
    order[hole] = hole;
  }
}
