import { bitsOf, lengthOf, plainClass, type TypedArray } from '../../base/typed-arrays';

/** A private copy of shared memory, which could change between one pass and the next. */
export function snapshot(values: TypedArray): TypedArray {
  const copy = new (plainClass(values))(lengthOf(values));
  const bits = bitsOf(copy);
  bits.set(bitsOf(values).subarray(0, bits.length));
  return copy;
}
