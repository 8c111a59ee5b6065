import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import { bitsOf, plainClass, type TypedArray } from '../base/typed-arrays';
import { allocate } from '../kernel';

/** A new Array of items[order[0]], items[order[1]], … */
export function* pickItems(items: unknown[], order: Uint32Array): Steps<unknown[]> {
  // A slice has the right kind of store from the start, and stays fast at lengths where new Array(n) does not.
  const picked = items.slice(0, order.length);
  yield* inSlices(0, order.length, 4 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) picked[i] = items[order[i]];
  });
  return picked;
}

/** The same for a typed array. It moves bits, so that every NaN stays as it is. */
export function* pickElements(elements: TypedArray, order: Uint32Array): Steps<TypedArray> {
  const picked = allocate(plainClass(elements), order.length);
  const source = bitsOf(elements);
  const target = bitsOf(picked);
  const parts = picked.BYTES_PER_ELEMENT === 8 ? 2 : 1;
  yield* inSlices(0, order.length, 4 * ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) {
      for (let part = 0; part < parts; part++) target[parts * i + part] = source[parts * order[i] + part];
    }
  });
  return picked;
}
