import { arena } from '../base/arena';
import type { TypedArray, TypedArrayClass } from '../base/typed-arrays';
import { kernel } from './choice';

/** From here an array may hold a whole huge page. */
const MIN_PREPARED_LENGTH: number = 1 << 19;

/** A new array with a buffer of its own, which is about to be filled. */
export function allocateResult<T extends TypedArray>(Class: TypedArrayClass<T>, length: number): T {
  const array = new Class(length);
  if (length >= MIN_PREPARED_LENGTH) kernel().prepare(array);
  return array;
}

/** The same for an array that nothing will use after the running `runNow`, and that no user will see. */
export function allocate<T extends TypedArray>(Class: TypedArrayClass<T>, length: number): T {
  return arena.take(Class, length) ?? allocateResult(Class, length);
}
