import { lengthOf } from '../../base/typed-arrays';
import { type NumberColumn, type Tally, UNBOUNDED } from '../types';
import { NumberBits } from './number-bits';

export function between({ values, order }: NumberColumn, low: number, high: number, indexes: Uint32Array): Tally {
  const numbers = new NumberBits(values, order);
  return betweenBy(
    (a: number, b: number): boolean => (numbers.compare(a, b) || a - b) < 0,
    lengthOf(values),
    low,
    high,
    indexes,
  );
}

/** `Kernel.between` for any stable order of indexes. */
export function betweenBy(
  precedes: (a: number, b: number) => boolean,
  size: number,
  low: number,
  high: number,
  indexes: Uint32Array,
): Tally {
  let below = 0;
  let inside = 0;
  for (let i = 0; i < size; i++) {
    if (low !== UNBOUNDED && i !== low && precedes(i, low)) below++;
    else if ((high === UNBOUNDED || i === high || precedes(i, high)) && inside++ < indexes.length)
      indexes[inside - 1] = i;
  }
  return { below, inside };
}
