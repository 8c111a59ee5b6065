import { arena } from '../base/arena';
import type { TypedArray, TypedArrayClass } from '../base/typed-arrays';
import { kernel } from './choice';

/** From here an array may hold a whole huge page. */
const MIN_PREPARED_LENGTH: number = 1 << 19;
const MIN_LENT_BYTES: number = 4 << 20;

/** A new array with a buffer of its own, which is about to be filled. */
export function allocateResult<T extends TypedArray>(Class: TypedArrayClass<T>, length: number): T {
  const array = new Class(length);
  if (length >= MIN_PREPARED_LENGTH) kernel().prepare(array);
  return array;
}

/** The same for an array that nothing will use after the running `runNow`, and that no user will see. */
export function allocate<T extends TypedArray>(Class: TypedArrayClass<T>, length: number): T {
  const taken = arena.take(Class, length);
  if (taken) return taken;
  const bytes = length * Class.BYTES_PER_ELEMENT;
  const lent = arena.inCall && bytes >= MIN_LENT_BYTES ? kernel().lend(bytes) : undefined;
  return lent ? new Class(lent, 0, length) : allocateResult(Class, length);
}
