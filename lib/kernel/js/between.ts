import { lengthOf } from '../../base/typed-arrays';
import { type NumberColumn, type Tally, UNBOUNDED } from '../types';
import { NumberBits } from './number-bits';

export function between({ values, order }: NumberColumn, low: number, high: number, indexes: Uint32Array): Tally {
  const numbers = new NumberBits(values, order);
  const precedes = (a: number, b: number): boolean => (numbers.compare(a, b) || a - b) < 0;
  const tally: Tally = { below: 0, inside: 0 };
  betweenBy(precedes, 0, lengthOf(values), low, high, indexes, tally);
  return tally;
}

/** `Kernel.between` for any stable order of indexes. It adds items [from, to) to the tally. */
export function betweenBy(
  precedes: (a: number, b: number) => boolean,
  from: number,
  to: number,
  low: number,
  high: number,
  indexes: Uint32Array,
  tally: Tally,
): void {
  let { below, inside } = tally;
  for (let i = from; i < to; i++) {
    if (low !== UNBOUNDED && i !== low && precedes(i, low)) below++;
    else if ((high === UNBOUNDED || i === high || precedes(i, high)) && inside++ < indexes.length)
      indexes[inside - 1] = i;
  }
  tally.below = below;
  tally.inside = inside;
}
