import { lengthOf } from '../../base/typed-arrays';
import { type NumberColumn, type Tally, UNBOUNDED } from '../types';
import { NumberBits } from './number-bits';

export function between({ values, order }: NumberColumn, low: number, high: number, indexes: Uint32Array): Tally {
  const numbers = new NumberBits(values, order);
  return betweenBy(numbers.compare.bind(numbers), lengthOf(values), low, high, indexes);
}

/** `Kernel.between` for any order of indexes. */
export function betweenBy(
  compare: (a: number, b: number) => number,
  size: number,
  low: number,
  high: number,
  indexes: Uint32Array,
): Tally {
  let below = 0;
  let inside = 0;
  for (let i = 0; i < size; i++) {
    if (low !== UNBOUNDED && (compare(i, low) || i - low) < 0) below++;
    else if ((high === UNBOUNDED || (compare(i, high) || i - high) <= 0) && inside++ < indexes.length)
      indexes[inside - 1] = i;
  }
  return { below, inside };
}
